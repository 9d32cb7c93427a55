"""What a protocol says, apart from how a format lays it out.

Messages are translated on the way out. Each template draws every kind of block.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from enum import StrEnum

from bench.reporting.charts import Chart


class Tone(StrEnum):
    PLAIN = "plain"
    GOOD = "good"
    BAD = "bad"
    DOUBT = "doubt"


@dataclass(frozen=True)
class Cell:
    text: str
    note: str = ""
    """In small type, on a line of its own."""
    tone: Tone = Tone.PLAIN


Row = Sequence[str | Cell]


@dataclass(frozen=True)
class Column:
    heading: str
    share: float = 1
    """Of the table's width."""
    numeric: bool = False


@dataclass(frozen=True)
class Table:
    columns: Sequence[Column]
    rows: Sequence[Row]


@dataclass(frozen=True)
class Facts:
    pairs: Sequence[tuple[str, str]]
    abreast: int = 1


@dataclass(frozen=True)
class Paragraphs:
    lines: Sequence[str]


@dataclass(frozen=True)
class Banner:
    word: str
    tone: Tone
    lines: Sequence[str]


@dataclass(frozen=True)
class Caution:
    """What a reader must not miss."""

    text: str


@dataclass(frozen=True)
class Figure:
    chart: Chart


@dataclass(frozen=True)
class Signatures:
    verdict: tuple[str, str]
    signers: Sequence[tuple[str, str, str]]
    """Each role, with a name and a date if they are known."""
    captions: tuple[str, str, str]
    """Under the lines for the name, the signature and the date."""


@dataclass(frozen=True)
class Label:
    title: str
    pairs: Sequence[tuple[str, str]]
    serials: str
    stamp: str
    """Empty if the lot has not had every check that its standard requires."""
    disposition: str


@dataclass(frozen=True)
class Labels:
    labels: Sequence[Label]


Block = Table | Facts | Paragraphs | Banner | Caution | Figure | Signatures | Labels


@dataclass(frozen=True)
class Section:
    """One with no blocks is left out."""

    heading: str
    blocks: Sequence[Block]
    new_page: bool = False


@dataclass(frozen=True)
class Masthead:
    logo: str
    """As a data URI."""
    name: str
    lines: Sequence[str]


@dataclass(frozen=True)
class Approval:
    """Some countries put it at the head of the first page."""

    heading: str
    role: str
    name: str
    date: str


@dataclass(frozen=True)
class Protocol:
    masthead: Masthead
    approval: Approval
    end: str
    title: str
    number: str
    subject: str
    sections: Sequence[Section]
    footer: Sequence[str]
    paging: str
    """With a # for the number of a page, and another for the count of them."""
    watermark: str = ""
    warning: str = ""
    """Both go on every page of a simulated protocol."""
