"""Tables and headings on standard output."""

import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from acceptance import Verdict
from acceptance.wording import _
from bench.cli.speech import spoken
from bench.output.figures import verdict_text

_WIDTH_IN_A_FILE = 160
_COLOURS = {Verdict.PASS: "green", Verdict.FAIL: "red"}
_VERBATIM_COLUMNS = (_("Serial"), _("Lot"), _("Belts"), _("Operator"), _("Station"))


def console() -> Console:
    """It takes no text for markup, since a serial may look like some."""
    width = None if sys.stdout.isatty() else _WIDTH_IN_A_FILE
    return Console(width=width, markup=False, highlight=False, emoji=False)


def say(*lines: str | Text, style: str = "") -> None:
    screen = console()
    for line in lines:
        screen.print(_spoken(line), style=style, soft_wrap=True)


def table(headings: Sequence[str], rows: Iterable[Sequence[str | Text]]) -> None:
    grid = Table(box=box.SIMPLE_HEAD, pad_edge=False)
    for heading in headings:
        grid.add_column(spoken(heading), overflow="fold")
    for row in rows:
        cells = zip(headings, row, strict=False)
        grid.add_row(*(cell if at in _VERBATIM_COLUMNS else _spoken(cell) for at, cell in cells))
    console().print(grid)


def badge(verdict: Verdict, text: str | None = None) -> Text:
    return Text(text or verdict_text(verdict), style=f"bold {_COLOURS.get(verdict, 'yellow')}")


def _spoken(text: str | Text) -> str | Text:
    if isinstance(text, str):
        return spoken(text)
    edges = sorted({edge for span in text.spans for edge in (span.start, span.end)})
    whole = Text(style=text.style)
    for piece in text.divide(edges):
        styled = Text(spoken(piece.plain))
        for span in piece.spans:
            styled.stylize(span.style)
        whole.append(styled)
    return whole
