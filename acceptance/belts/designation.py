"""Reads a belt's designation, such as `Ремень В-2500 Т ГОСТ 10286-75` or `C-2500 Sh`."""

import re

from acceptance.belts.belt import Belt
from acceptance.belts.lengths import band_for
from acceptance.belts.machines import pulley_size
from acceptance.belts.sections import Construction, section_named
from acceptance.belts.standard import STANDARD, TABLES
from acceptance.belts.typed import STANDARDS, start_of, unreadable
from acceptance.errors import Declined
from acceptance.spelling import NUMBER, named_standard, number, skeleton
from acceptance.wording import _

EXAMPLE = "Ремень В-2500 Т ГОСТ 10286-75"
PULLEYS = tuple(pulley_size(row["iso"]) for row in TABLES.rows("sections"))

# Patterns match the skeleton of the text, in which look-alike letters are Latin.
SIZE = re.compile(
    rf"""
    (?![ØФ]|T[RPГ])  # These begin a bearing seat and a thread.
    (?!D\ ?{NUMBER}\ ?(?:MM\ ?)?(?:LO|[A-Z]S?\ ?[0-9]{{1,2}})\b)  # A diameter, with its field.
    (?P<iso>ISO[ -]?)?
    (?: (?P<wide>[0-9]{{2}}\ ?X\ ?[0-9]{{2}})(?=[ -])
      | (?P<name>[358]V|[^\W\d_]{{1,3}})\ ?(?:\(\ ?(?P<alias>[^\W\d_]{{1,2}})\ ?\))? )
    \ ?-?\ ?(?P<length>[0-9]\ [0-9]{{3}}\b|{NUMBER})(?![0-9X])
    """,
    re.VERBOSE,
)
OWN_STANDARD = re.compile(STANDARDS[STANDARD])
_ENDING = re.compile(rf"[ -]*(?P<letter>T|Ш|SH)?[ ,]*(?:{OWN_STANDARD.pattern})?")

_BY_ISO_NAME = {"A": "А", "B": "Б", "C": "В", "D": "Г", "E": "Д"}
_BY_GOST_NAME = {skeleton(name): name for name in _BY_ISO_NAME.values()}


def parse(text: str) -> Belt | None:
    shape = skeleton(text)
    start = start_of(shape)
    size = SIZE.match(shape, start)
    if not start and (size is None or named_standard(text) == text):
        return None
    standard = named_standard(text[size.end() :] if size else text)
    if standard and not OWN_STANDARD.match(skeleton(standard)):
        raise _other_standard(standard)
    ending = _ENDING.fullmatch(shape, size.end()) if size else None
    if size is None or ending is None:
        raise Declined(unreadable(text, EXAMPLE))
    section = section_named(section_of(size, text))
    length_mm = number(size["length"].replace(" ", ""))
    construction = None
    if ending["letter"]:
        construction = Construction.CORD_FABRIC if ending["letter"] == "T" else Construction.CORD
    return Belt(section, length_mm, construction, band_for(length_mm))


def section_of(size: re.Match[str], text: str) -> str:
    if size["wide"]:
        if size["wide"].replace(" ", "") != "40X20":
            raise _not_covered(size["wide"].lower())
        return "40×20"
    name, alias = size["name"], size["alias"]
    typed = text[size.start("name") : size.end("name")].upper()
    if alias:
        both = text[size.start("name") : size.end("alias")] + ")"
        return _dual_section(name, alias, both)
    if size["iso"] and name in _BY_ISO_NAME:
        return _BY_ISO_NAME[name]
    if typed == "B":
        raise Declined(latin_b(size["length"]))
    if typed == "Е":
        raise Declined(
            _("Cyrillic section Е (ISO EO) is not covered. For ISO section E, type Д or a Latin E.")
        )
    if section := _BY_GOST_NAME.get(name) or _BY_ISO_NAME.get(name):
        return section
    raise _not_covered(typed)


def latin_b(size: str) -> str:
    return _(
        "A Latin B is ambiguous: it may be Cyrillic В (22 mm wide, as in 'C-{size}') or Б (17 mm "
        "wide, as in 'ISO-B-{size}').",
        size=size,
    )


def _dual_section(name: str, alias: str, typed: str) -> str:
    """Both names of a section, in either order: C(В) or В(C)."""
    for iso, gost in ((name, alias), (alias, name)):
        if iso in _BY_ISO_NAME and _BY_ISO_NAME[iso] == _BY_GOST_NAME.get(gost):
            return _BY_ISO_NAME[iso]
    raise _not_covered(typed)


def _not_covered(section: str) -> Declined:
    return Declined(
        _(
            "Section {section} is not covered. {standard} has A(А), B(Б), C(В), D(Г), E(Д) "
            "and 40×20.",
            section=section,
            standard=STANDARD,
        )
    )


def _other_standard(standard: str) -> Declined:
    return Declined(
        _("Belts to {other} are not covered. Describe this one in a part file.", other=standard)
    )
