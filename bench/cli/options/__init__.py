"""Options that several commands take."""

import math
import re
from collections.abc import Callable
from typing import Any, TypeVar

import click

from acceptance.wording import _

F = TypeVar("F", bound=Callable[..., Any])

DAY = click.DateTime(["%Y-%m-%d", "%d.%m.%Y"])

_DECIMAL_COMMA = re.compile(r"[+-]?[0-9]+,[0-9]+")
_GREATEST_EXPONENT = 100

data_option = click.option(
    "--data",
    metavar="DIR",
    help="The records' folder, or a postgresql:// URL. By default QCBENCH_DATA, or your own.",
)
operator_option = click.option(
    "--operator", metavar="NAME", help="For the record. By default, your login."
)


def number_in(text: str | float) -> float:
    """With a decimal point or comma."""
    try:
        number = float(str(text).replace(",", "."))
    except ValueError:
        number = math.nan
    if not math.isfinite(number):
        raise ValueError(_("'{text}' is not a number.", text=str(text)[:40]))
    if number and abs(math.log10(abs(number))) > _GREATEST_EXPONENT:
        raise ValueError(
            _(
                "It is too large or too small: beyond 1e{count} or 1e-{count}.",
                count=_GREATEST_EXPONENT,
            )
        )
    return number


def number_option(*names: str, **settings: Any) -> Callable[[F], F]:
    return click.option(*names, type=number_in, metavar="NUMBER", **settings)


def together(*options: Callable[[Any], Any]) -> Callable[[F], F]:
    def decorate(function: F) -> F:
        for option in reversed(options):
            function = option(function)
        return function

    return decorate


def pairs_option(flag: str, name: str, help: str) -> Callable[[F], F]:
    """Repeated `KEY=VALUE`, gathered into a dictionary."""
    return click.option(flag, name, multiple=True, metavar="KEY=VALUE", callback=_pairs, help=help)


def pair_in(text: str) -> tuple[str, str]:
    key, _equals, value = map(str.strip, text.partition("="))
    if not (key and value):
        raise click.BadParameter(_("Write KEY=VALUE, not '{text}'.", text=text))
    return key, value


def _pairs(_context: click.Context, _option: click.Parameter, texts: list[str]) -> dict[str, str]:
    pairs = {}
    for key, value in map(pair_in, texts):
        pairs[key] = value.replace(",", ".") if _DECIMAL_COMMA.fullmatch(value) else value
    return pairs
