"""What the calculations of `design` share: their figures going in, and their steps coming out."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields
from decimal import Decimal
from typing import Any

import click

from acceptance.calculation import Calculation
from acceptance.spelling import number, tidy
from acceptance.wording import _
from bench.cli.options import F
from bench.cli.reply import DONE, FAILED, print_json
from bench.output.calculations import (
    calculation_document,
    candidate_lines,
    candidate_rows,
    step_text,
)

_FIGURE = re.compile(r"[+-]?[0-9]{1,9}(?:[.,][0-9]{1,9})?")


def figure_option(flag: str, name: str, unit: str, help: str, **settings: Any) -> Callable[[F], F]:
    """An exact decimal, typed with a point or a comma."""
    return click.option(flag, name, type=_figure, metavar=unit, help=help, **settings)


def _figure(typed: object) -> Decimal:
    text = tidy(str(typed))
    if not _FIGURE.fullmatch(text):
        raise click.BadParameter(_("'{text}' is not a number.", text=text))
    return number(text)


def given_for(kind: type, options: Mapping[str, Any]) -> dict[str, Any]:
    """Those of the options that were given and are fields of a dataclass, figures as floats."""
    values = {each.name: options.get(each.name) for each in fields(kind)}
    return {
        name: float(value) if isinstance(value, Decimal) else value
        for name, value in values.items()
        if value is not None and value is not False
    }


def conclude(calculation: Calculation, as_json: bool) -> int:
    """Show the steps. The exit status says whether a check among them found a problem."""
    if as_json:
        print_json(calculation_document(calculation))
    else:
        _show(calculation)
    return DONE if calculation.holds else FAILED


def _show(calculation: Calculation) -> None:
    from bench.cli.screen import say, table

    say(f"{calculation.subject} · {calculation.standard}", style="bold")
    rows = []
    for step in calculation.steps:
        where = str(step.source).removeprefix(f"{calculation.standard}, ")
        rows.append((step.text, step_text(step), step.working, where))
    table((_("Step"), _("Value"), _("Working"), _("Clause")), rows)
    if calculation.candidates:
        say(_("All that would do, best first"), style="bold")
        table(*candidate_rows(calculation))
        say(*candidate_lines(calculation))
    say(*(_("Warning: {text}", text=text) for text in calculation.warnings), style="yellow")
    say(*calculation.notes)
