"""Tables and headings on standard output."""

import sys
from collections.abc import Iterable, Sequence

from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from acceptance import Verdict
from bench.cli.language import spoken
from bench.reporting.figures import verdict_text

_WIDTH_IN_A_FILE = 160
_COLOURS = {Verdict.PASS: "green", Verdict.FAIL: "red"}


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
        grid.add_row(*map(_spoken, row))
    console().print(grid)


def badge(verdict: Verdict, text: str | None = None) -> Text:
    return styled(text or verdict_text(verdict), f"bold {_COLOURS.get(verdict, 'yellow')}")


def styled(text: str, style: str = "") -> Text:
    return Text(spoken(text), style=style)


def _spoken(text: str | Text) -> str | Text:
    return spoken(text) if isinstance(text, str) else text
