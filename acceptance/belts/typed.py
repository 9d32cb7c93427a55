"""Takes a belt's designation apart, whichever standard it is made to."""

import re
from dataclasses import dataclass
from decimal import Decimal
from functools import lru_cache

from acceptance.errors import Ambiguous, BadInput
from acceptance.spelling import NUMBER, number, skeleton
from acceptance.wording import _

# Patterns match the skeleton of the text, in which look-alike letters are Latin.
_GOST_1284 = r"(?:ГOCT|GOST) ?1284(?:[.,][12])?(?: ?- ?(?:19)?89)?"
STANDARDS = {
    "GOST 10286-75": r"(?:ГOCT|GOST) ?10286(?: ?- ?(?:19)?75)?",
    "GOST 1284.1-89": rf"{_GOST_1284}(?:[,; И]+{_GOST_1284})?",
    "DIN 2215": r"DIN ?2215",
    "DIN 7753-1": r"DIN ?7753(?:(?:[-/.]| PART | TEIL )1)?",
    "RMA IP-22": r"(?:(?:RMA|ARPM|MPTA)[ /-]?)*IP[ -]?22",
    "RMA IP-20": r"(?:(?:RMA|ARPM|MPTA)[ /-]?)*IP[ -]?20",
    "ISO 2790": r"(?:(?:ГOCT|GOST) [PR] )?(?:ISO|ИCO) ?2790(?::2004|-2017)?",
}
WITHOUT_LIMITS = {"ISO 4184": r"ISO ?4184", "BS 3790": r"BS ?3790", "RMA": r"RMA|ARPM"}
"""Names on a belt by which no limits are known, though its section may have others."""

INSIDE, DATUM, OUTSIDE = "inside", "datum", "outside"
_SYSTEMS = {"LI": INSIDE, "BH": INSIDE, "LA": OUTSIDE, "LE": OUTSIDE}
_LEADING = re.compile(r"(?:(?:PEMEHЬ|KЛИHOBOЙ|ПPИBOДHOЙ|REMEN'?|V-?BELT|BELT) ?)*")
_LENGTH = rf"""
    (?:(?P<before>L[IDWPAE]|BH\.?)\ ?=?\ ?)?
    (?P<length>[0-9]{{1,2}}\ [0-9]{{3}}\b|{NUMBER})(?![0-9])
    (?:\ (?P<fraction>[13][/⁄][24]))?(?:\ ?MM)?
    (?:\ ?(?P<system>L[IDWPAE]|BH)(?![^\W\d_])\.?)?
    (?:\ ?/?\ ?(?P<datum>[0-9]{{3,5}})\ ?L[DWP])?
    (?:(?<=L[DWP])\ ?/?\ ?[0-9]{{3,5}}\ ?(?:L[IAE]|BH)\b)?  # The datum length is the one judged.
    (?:/(?P<last_ribs>[1-9][0-9]?)\b)?
    (?:\ ?(?:VULCO|MN))?(?P<rest>.*)
"""
_LETTERED = r"""
    (?:(?P<ribs>[1-9][0-9]?)\ ?[-/]\ ?)?(?P<iso>ISO[ -]?)?
    (?P<section>[SX]P[ZABC]|[358]VX?|(?:9|15|25)[NJ]X?|AVX?\ ?1[037]|40\ ?X\ ?20(?=[ -])
        |[ZABC]X|EO|[ZYABCDEOБГД]|0(?=[-( ]))
    \ ?(?:\(\ ?(?P<alias>\w{1,2})\ ?\))?\ ?[-X/]?\ ?
"""
_BY_WIDTH = rf"""
    (?:(?P<letter>[ZABCDE])\ ?{NUMBER}\ )?
    (?P<section>X?(?:5|6|8|10|13|17|20|22|25|32|40))(?P<by>\ ?[-X]\ ?|\ )(?=[0-9]{{3}})
"""
_LETTERS = {"Б": "B", "Г": "D", "Д": "E", "O": "Z", "0": "Z", "40X20": "40x20"}
_PAIRS = {"Z": "O0", "A": "A", "B": "Б", "C": "B", "D": "Г", "E": "Д", "EO": "E"}
_WIDTHS = {"6": "Y", "10": "Z", "13": "A", "17": "B", "22": "C", "32": "D", "40": "E"}
_MISLEADING = {"В": ("C", "B"), "Е": ("EO", "E")}
"""A lone Cyrillic letter may be the GOST's older name, or stand for its Latin look-alike."""
_SHORTEST = Decimal("1.5")
"""In circumferences of its measuring pulley."""


@dataclass(frozen=True)
class Typed:
    text: str
    letters: str
    """Its section as it was typed, in capitals."""
    section: str
    """The Latin name."""
    number: Decimal
    system: str | None
    """The line along which the length is stated, if it says."""
    ribs: int
    standard: str | None
    rest: str
    """Whatever else follows the length."""
    is_gost: bool
    """Whether only a GOST writes a section so."""
    is_by_width: bool

    def is_for(self, standard: str, unmistakably: bool) -> bool:
        """A section that only this standard has needs no name, but takes no other."""
        return self.standard == standard or (unmistakably and self.standard is None)

    def with_section(self, section: str) -> str:
        """Of a belt whose section is a lone letter."""
        at = start_of(skeleton(self.text))
        return self.text[:at] + section + self.text[at + 1 :]

    def require_one_section(self) -> None:
        from acceptance.belts.readings import readings_of

        if sections := _MISLEADING.get(self.letters):
            texts = [self.with_section(section) for section in sections]
            problem = _(
                "A lone Cyrillic {letter} may be section {one} or {other}.",
                letter=self.letters,
                one=sections[0],
                other=sections[1],
            )
            readings = readings_of(texts)
            raise Ambiguous(problem, readings) if readings else BadInput(problem)

    def require_among(self, sections: list[str], section: str, standard: str) -> None:
        if section not in sections:
            raise BadInput(
                _(
                    "{standard} has no section '{name}'. Choose from: {choices}.",
                    standard=standard,
                    name=self.letters,
                    choices=", ".join(sections),
                )
            )

    def unreadable(self, example: str) -> BadInput:
        return BadInput(unreadable(self.text, example))


@lru_cache(maxsize=16)
def typed_belt(text: str) -> Typed | None:
    """None if the tidy text has no belt's form."""
    standard, bare = _without_standard(text)
    shape = skeleton(bare)
    start = start_of(shape)
    for form in (_BY_WIDTH, _LETTERED):
        if match := re.compile(form + _LENGTH, re.VERBOSE).fullmatch(shape, start):
            break
    else:
        return None
    found, name = match.groupdict(), match["section"].replace(" ", "")
    letters = bare[match.start("section") : match.end("section")].upper()
    if found.get("by") and "X" not in found["by"] + name and not (standard or found["system"]):
        return None
    section: str | None = _LETTERS.get(name, name)
    if alias := found.get("alias"):
        letters, section = f"{letters}({alias})", _paired(name, alias)
    elif found.get("by"):
        section = _WIDTHS.get(name.removeprefix("X"), name.removeprefix("X"))
    elif found.get("iso") or found.get("ribs"):
        letters = f"ISO-{name}"
    if section is None or found.get("letter") not in (None, section):
        return None
    mark = (found["system"] or found["before"] or "").rstrip(".")
    length, system = number(found["length"].replace(" ", "")), _SYSTEMS.get(mark, mark and DATUM)
    if fraction := found["fraction"]:
        length += Decimal(fraction[0]) / Decimal(fraction[2])
    if found["datum"]:
        length, system = Decimal(found["datum"]), DATUM
    return Typed(
        text=text,
        letters=letters,
        section=section,
        number=length,
        system=system or None,
        ribs=int(found.get("ribs") or found["last_ribs"] or 1),
        standard=standard,
        rest=bare[match.start("rest") :].strip(" ,"),
        is_gost=bool(alias) or name in _LETTERS or name == "EO" or mark == "BH",
        is_by_width=bool(found.get("by")),
    )


def start_of(shape: str) -> int:
    """Where the size begins in a skeleton, after words such as `V-belt`."""
    return leading.end() if (leading := _LEADING.match(shape)) else 0


def unreadable(text: str, example: str) -> str:
    return _("Cannot read the belt '{text}'. Type it like '{example}'.", text=text, example=example)


def without_standard(text: str) -> str:
    return _without_standard(text)[1]


def require_long_enough(length_mm: Decimal, circumference_mm: Decimal) -> None:
    if length_mm < _SHORTEST * circumference_mm:
        raise BadInput(
            _(
                "A belt of {length} mm is too short for the measuring pulleys of its section.",
                length=length_mm,
            )
        )


def _without_standard(text: str) -> tuple[str | None, str]:
    for name, pattern in (STANDARDS | WITHOUT_LIMITS).items():
        if match := re.search(rf"(?:{pattern})(?![0-9]|[.-][0-9])", skeleton(text)):
            return name, " ".join(f"{text[: match.start()]} {text[match.end() :]}".split())
    return None, text


def _paired(name: str, alias: str) -> str | None:
    """Both names of a section, in either order: C(В) or В(C)."""
    for latin, older in ((name, alias), (alias, name)):
        if older in tuple(_PAIRS.get(latin, "")):
            return latin
    return None
