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
    signers: Sequence[tuple[str, str]]
    """Each role, with a name if it is known."""
    captions: tuple[str, str, str]
    """Under the lines for the name, the signature and the date."""


@dataclass(frozen=True)
class Label:
    title: str
    pairs: Sequence[tuple[str, str]]
    serials: str
    stamp: str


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
class Protocol:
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
