"""What a lab writes of its customer's order. It is printed, and never acted on."""

from datetime import date
from difflib import get_close_matches
from typing import Annotated

from pydantic import AfterValidator, BeforeValidator

from acceptance import BadInput
from acceptance.wording import _
from bench.files.names import Name

USUAL_FIELDS = ("customer", "number", "received", "material")
_LONGEST = 1000
_MISSPELT = 0.85


def _text(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | int | float | date):
        raise BadInput(_("Put it in quotes."))
    if len(text := str(value).strip()) > _LONGEST:
        raise BadInput(_("It may have {count} characters at most.", count=_LONGEST))
    return text


def _without_slips(fields: dict[str, str]) -> dict[str, str]:
    """Any other key is the lab's own, unless it is all but one of ours."""
    for key in fields.keys() - set(USUAL_FIELDS):
        for meant in get_close_matches(key.lower(), USUAL_FIELDS, 1, _MISSPELT):
            raise BadInput(key + ": " + _("Did you mean '{word}'?", word=meant))
    return fields


Text = Annotated[str, BeforeValidator(_text)]
OrderFields = Annotated[dict[Name, Text], AfterValidator(_without_slips)]
