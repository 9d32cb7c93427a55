"""Tables and headings on standard output. They are coloured on a terminal."""

import os
import shutil
import sys
from collections.abc import Iterable, Sequence

import click

from acceptance import Verdict
from bench.cli.columns import laid_out
from bench.cli.language import spoken
from bench.reporting.figures import verdict_text

_WIDTH_IN_A_FILE = 80
_COLOURS = {Verdict.PASS: "green", Verdict.FAIL: "red"}


def say(*lines: str, style: str = "") -> None:
    for line in lines:
        _print(styled(line, style))


def table(
    headings: Sequence[str],
    rows: Iterable[Sequence[str]],
    above: Sequence[int] = (),
    below: Sequence[int] = (),
) -> None:
    """In a table that is too wide, some columns may leave it.

    Those in `above` become a title over the rows that share them, and those in `below` a line
    under each row.
    """
    width = shutil.get_terminal_size().columns if sys.stdout.isatty() else _WIDTH_IN_A_FILE
    cells = [list(map(spoken, row)) for row in (headings, *rows)]
    _print("\n".join(laid_out(cells, width, above, below)))


def badge(verdict: Verdict, text: str | None = None) -> str:
    return styled(text or verdict_text(verdict), f"bold {_COLOURS.get(verdict, 'yellow')}")


def styled(text: str, style: str = "") -> str:
    """`style` is a colour, `bold` or `dim`, or several of them between spaces."""
    words = style.split()
    if not words:
        return spoken(text)
    colour = next((word for word in words if word not in ("bold", "dim")), None)
    bold, dim = ("bold" in words or None), ("dim" in words or None)
    return click.style(spoken(text), fg=colour, bold=bold, dim=dim)


def _print(text: str) -> None:
    click.echo(text, color=False if os.environ.get("NO_COLOR") else None)
