"""Finds a name in the part library. With no library, no database library is loaded for it."""

from collections.abc import Callable
from contextlib import suppress
from typing import TYPE_CHECKING

from acceptance import BadInput
from bench.files.parts import recorded_designation
from bench.records.errors import RecordsError
from bench.records.places import may_hold_parts

if TYPE_CHECKING:
    from bench.lab.library import Library


def look_up_in(data: str | None) -> Callable[[str], str]:
    """It gives a name that goes wherever a designation does."""
    library = _library_in(data)
    return library.looked_up if library else str


def designation_in(data: str | None, text: str) -> str:
    """Under which that part's records are kept."""
    library = _library_in(data)
    return library.recorded_designation(text) if library else recorded_designation(text)


def _library_in(data: str | None) -> "Library | None":
    """Records that cannot be read do not keep a standard's part from being looked at."""
    if may_hold_parts(data):
        from bench.lab.library import Library
        from bench.records.store import Records

        with suppress(RecordsError, BadInput), Records(data) as records:
            return Library(records)
    return None
