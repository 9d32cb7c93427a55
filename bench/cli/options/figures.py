"""The figures that go into the calculations of `design`."""

import re
from collections.abc import Callable, Mapping
from dataclasses import fields
from decimal import Decimal
from typing import Any

import click

from acceptance.spelling import number, tidy
from acceptance.wording import _
from bench.cli.options import F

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
