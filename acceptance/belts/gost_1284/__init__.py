"""V-belts to GOST 1284.1-89 (sizes) and GOST 1284.2-89 (bench life and acceptance)."""

import re
from typing import TYPE_CHECKING

from acceptance.belts.gost_1284.standard import STANDARD, TABLES
from acceptance.belts.typed import INSIDE, OUTSIDE, typed_belt
from acceptance.qualifiers import read_qualifiers
from acceptance.spelling import skeleton

if TYPE_CHECKING:
    from acceptance.belts.gost_1284.belt import GostBelt

EXAMPLE = "Ремень C(В)-2500 IV ГОСТ 1284.1-89"
PULLEYS = tuple(f"1284-{section}" for section in TABLES.column("sections", "section"))

# A Roman numeral is the class in an order, but before a year it is the quarter of a marking.
_WORDS = re.compile(
    r"""
    (?P<made>(?:IV|I{1,3})\ (?:[0-9]{2}){1,2}\b\ ?)?
    (?:(?:KЛ\.?\ ?|CLASS\ )?(?P<class>IV|I{1,3}|0)(?:\ ?(?P<marked>KЛ)\.?|\b)\ ?)?
    (?P<farm>(?:П?CX|FARM)\b\ ?)?(?P<cold>(?:XЛ|HL)\b\ ?)?(?:ГP\.\ ?[0-9]{1,2}[AБ]?)?
    """,
    re.VERBOSE,
)
_MORE = r"(?: ?(?:band=\S+|moulded))*"


def parse(text: str) -> "GostBelt | None":
    typed = typed_belt(text)
    if typed is None:
        return None
    words = _WORDS.match(skeleton(typed.rest))
    assert words
    more = typed.rest[words.end() :]
    own = typed.is_gost or any(words[word] for word in ("class", "farm", "cold"))
    quartered = words["made"] and not words["marked"]  # As GOST 10286-75 marks its belts too.
    if not typed.is_for(STANDARD, own and not quartered and bool(re.fullmatch(_MORE, more))):
        return None
    from acceptance.belts.gost_1284.belt import GostBelt, Qualifiers

    typed.require_one_section()
    typed.require_among(TABLES.column("sections", "section"), typed.section, STANDARD)
    is_qualified = more.strip(" ,;").lower().startswith(("band", "mould"))
    if (
        typed.system == OUTSIDE
        or typed.ribs > 1
        or typed.is_by_width
        or (more and not is_qualified)
    ):
        raise typed.unreadable(EXAMPLE)
    return GostBelt(
        typed.section,
        typed.number,
        typed.system == INSIDE,
        words["class"],
        bool(words["farm"]),
        bool(words["cold"]),
        read_qualifiers(Qualifiers, more),
    )
