"""Tables and headings on standard output."""

import sys
from collections.abc import Iterable, Sequence

from rich.console import Console
from rich.text import Text

from acceptance import Verdict
from bench.cli.columns import laid_out
from bench.cli.language import spoken
from bench.reporting.figures import verdict_text

_WIDTH_IN_A_FILE = 80
_COLOURS = {Verdict.PASS: "green", Verdict.FAIL: "red"}


def console() -> Console:
    """It takes no text for markup, since a serial may look like some."""
    width = None if sys.stdout.isatty() else _WIDTH_IN_A_FILE
    return Console(width=width, markup=False, highlight=False, emoji=False)


def say(*lines: str | Text, style: str = "") -> None:
    screen = console()
    for line in lines:
        screen.print(_spoken(line), style=style, soft_wrap=True)


def table(
    headings: Sequence[str],
    rows: Iterable[Sequence[str | Text]],
    above: Sequence[int] = (),
    below: Sequence[int] = (),
) -> None:
    """In a table that is too wide, some columns may leave it.

    Those in `above` become a title over the rows that share them, and those in `below` a line
    under each row.
    """
    screen = console()
    cells = [[_text(cell) for cell in row] for row in (headings, *rows)]
    screen.print(Text("\n").join(laid_out(cells, screen, above, below)), soft_wrap=True)


def badge(verdict: Verdict, text: str | None = None) -> Text:
    return styled(text or verdict_text(verdict), f"bold {_COLOURS.get(verdict, 'yellow')}")


def styled(text: str, style: str = "") -> Text:
    return Text(spoken(text), style=style)


def _spoken(text: str | Text) -> str | Text:
    return spoken(text) if isinstance(text, str) else text


def _text(cell: str | Text) -> Text:
    return styled(cell) if isinstance(cell, str) else cell
