"""Finds a size's band in a table that has gaps between its bands."""

import re
from collections.abc import Sequence
from decimal import Decimal

from acceptance.belts.typed import Typed
from acceptance.errors import Ambiguous, BadInput
from acceptance.tables import Row
from acceptance.wording import _


def band_name(band: Row) -> str:
    return "-".join(dict.fromkeys((band["from"], band["to"])))


def bands_beside(bands: Sequence[Row], size: Decimal) -> Sequence[Row]:
    """The one that covers it, the two between which it lies, or none beyond the table's ends."""
    for place, band in enumerate(bands):
        if size <= band.number("to"):
            if size >= band.number("from"):
                return [band]
            return bands[place - 1 : place + 1] if place else []
    return []


def chosen_band(beside: Sequence[Row], chosen: str | None, designation: str) -> Row:
    """Between two bands the standards give no rule, so the designation says which is meant."""
    named = {band_name(band): band for band in beside}
    if len(beside) > 1 and chosen in named:
        return named[chosen]
    if len(beside) > 1:
        problem = _("This length lies between two bands of its table, and no rule says which.")
        raise Ambiguous(problem, (f"{designation} band={name}" for name in named))
    if chosen:
        raise BadInput(_("This length has a band of its own. Remove 'band'."))
    return beside[0]


def choice_note(band: Row) -> str:
    return _("The length is in no band. The limits are those of {band}.", band=band_name(band))


def numbered_band(
    beside: Sequence[Row], typed: Typed, designation: str, example: str
) -> tuple[Row, str, tuple[str, ...]]:
    """Of an inch belt, with the word that its designation needs and its notes.

    Where both neighbours have one tolerance, the shorter serves: its sets are the closer.
    """
    chosen = re.fullmatch(r"(?:band ?= ?([0-9-]+))?", typed.rest.lower())
    if chosen is None:
        raise typed.unreadable(example)
    tolerances = {band.cells.get("tolerance_mm") or band["tolerance_in"] for band in beside}
    band = chosen_band(beside[: len(tolerances)], chosen[1], designation)
    word = f"band={band_name(band)}" if len(tolerances) > 1 else ""
    return band, word, (choice_note(band),) if len(beside) > 1 else ()
