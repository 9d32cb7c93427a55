"""Reads a spring's designation, such as `Пружина 1,2x10x36 ОСТ2 Д81-5-73`."""

import re
from typing import TYPE_CHECKING

from acceptance.errors import BadInput, Declined
from acceptance.spelling import NUMBER, named_standard, number, skeleton
from acceptance.wording import _

if TYPE_CHECKING:
    from acceptance.springs.spring import Spring

EXAMPLE = "Пружина 4x32x120 ОСТ2 Д81-5-73"

# Patterns match the skeleton of the text, in which look-alike letters are Latin.
_LEADING_WORDS = re.compile(
    r"(?:(?:ПPYЖИHA|CЖATИЯ|PACTЯЖEHИЯ|PRUZHINA|COMPRESSION|EXTENSION|SPRING) ?)*"
)
_SIZE = re.compile(rf"(?P<wire>{NUMBER}) ?X ?(?P<outer>{NUMBER}) ?X ?(?P<height>{NUMBER})[ ,]*")
_SERIES = re.compile(r"(?:O[CS]T ?-?2[ -]*)?[ДD] ?81 ?- ?(?P<k>[456])(?: ?- ?(?:19)?73)?")
_COIL_STANDARD = re.compile(r"(?:O[CS]T ?-?2[ -]*)?[ДD] ?80 ?- ?1(?: ?- ?73)?")


def parse(text: str) -> "Spring | None":
    shape = skeleton(text)
    leading = _LEADING_WORDS.match(shape)
    start = leading.end() if leading else 0
    size = _SIZE.match(shape, start)
    if size is None:
        if not start:
            return None
        raise Declined(
            _(
                "Cannot read the spring '{text}'. Type it like '{example}'.",
                text=text,
                example=EXAMPLE,
            )
        )
    # Every designation comes here first, and only a spring's should pay for loading these.
    from acceptance.springs.coils import Series, find_coil
    from acceptance.springs.spring import Spring

    series = Series(_series_number(text[size.end() :]))
    words = shape[:start]
    said_extension = "PACT" in words or "EXTENSION" in words
    said_compression = "CЖ" in words or "COMPRESSION" in words
    if said_compression if series is Series.EXTENSION else said_extension:
        raise BadInput(
            _("The words and the standard of '{text}' name different kinds of spring.", text=text)
        )
    coil = find_coil(series, number(size["wire"]), number(size["outer"]))
    return Spring(series, coil, number(size["height"]))


def _series_number(ending: str) -> int:
    if match := _SERIES.fullmatch(skeleton(ending)):
        return int(match["k"])
    if not ending or _COIL_STANDARD.fullmatch(skeleton(ending)):
        problem = _("A spring needs its Д81 number, which gives its class.")
    else:
        problem = _("Springs to {other} are not covered.", other=named_standard(ending) or ending)
    raise Declined(
        _(
            "{problem} End it with D81-4-73 (compression, class I), D81-5-73 (compression, "
            "class II) or D81-6-73 (extension).",
            problem=problem,
        )
    )
