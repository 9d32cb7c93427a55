"""Finds out which kind of part a designation names."""

from importlib import import_module
from typing import Protocol, cast

from acceptance.errors import BadInput
from acceptance.specification import Part
from acceptance.spelling import named_standard, tidy
from acceptance.wording import _

_GRAMMARS = (
    "acceptance.springs.designation",
    "acceptance.drives.designation",
    "acceptance.belts.designation",
    "acceptance.threads.designation",
    "acceptance.pulleys.designation",
    "acceptance.seats.designation",
)
"""One module for each kind of part, tried in turn and imported only when its turn comes."""


class Grammar(Protocol):
    EXAMPLE: str

    def parse(self, text: str) -> Part | None:
        """The part, or None if the tidy text names some other kind of part."""


def parse_part(designation: str) -> Part:
    """The part that a designation names, however it was typed."""
    text = tidy(designation)
    examples = []
    for module in _GRAMMARS:
        grammar = cast(Grammar, import_module(module))
        if part := grammar.parse(text):
            return part
        examples.append(f"'{grammar.EXAMPLE}'")
    if standard := named_standard(text):
        problem = _("'{text}' is not a known part of {standard}.", text=text, standard=standard)
    else:
        problem = _("'{text}' is not a known designation.", text=text)
    raise BadInput(
        _("{problem} Type one like {examples}.", problem=problem, examples=", ".join(examples))
    )
