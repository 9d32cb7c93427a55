"""Finds out which part a designation names."""

from collections.abc import Iterator
from importlib import import_module
from typing import Protocol, cast

from acceptance.base_part import BasePart
from acceptance.errors import BadInput, Declined
from acceptance.spelling import named_standard, tidy
from acceptance.wording import _

GRAMMARS = [
    "acceptance.springs.designation",
    "acceptance.drives.designation",
    "acceptance.belts.designation",
    "acceptance.belts.gost_1284",
    "acceptance.belts.din_7753",
    "acceptance.belts.din_2215",
    "acceptance.belts.ip_22",
    "acceptance.belts.ip_20",
    "acceptance.belts.iso_2790",
    "acceptance.belts.readings",
    "acceptance.threads.designation",
    "acceptance.pulleys.designation",
    "acceptance.seats.designation",
]
"""One module for each standard, tried in turn and imported only when its turn comes."""


class Grammar(Protocol):
    """A module. One for belts also has `PULLEYS`, the sizes of pulley on which they are tested."""

    EXAMPLE: str

    def parse(self, text: str) -> BasePart | None:
        """The part, or None if the tidy text names some other kind of part.

        Raises `Declined` for a part of its kind that another standard may cover.
        """


def grammars() -> Iterator[Grammar]:
    return (cast(Grammar, import_module(module)) for module in GRAMMARS)


def parse_part(designation: str) -> BasePart:
    """The part that a designation names, however it was typed."""
    text = tidy(designation)
    refusals: list[BadInput] = []
    for grammar in grammars():
        try:
            if part := grammar.parse(text):
                return part
        except Declined as refusal:
            refusals.append(refusal)
    raise refusals[0] if refusals else _unknown(text)


def _unknown(text: str) -> BadInput:
    if standard := named_standard(text):
        problem = _("'{text}' is not a known part of {standard}.", text=text, standard=standard)
    else:
        problem = _("'{text}' is not a known designation.", text=text)
    examples = ", ".join(f"'{grammar.EXAMPLE}'" for grammar in grammars() if grammar.EXAMPLE)
    return BadInput(_("{problem} Type one like {examples}.", problem=problem, examples=examples))
