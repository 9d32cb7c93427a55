"""Offers the readings of a belt that no standard has taken. It never chooses one."""

import re
from collections.abc import Iterable
from contextlib import suppress

from acceptance.belts.designation import latin_b
from acceptance.belts.typed import STANDARDS, WITHOUT_LIMITS, Typed, typed_belt, without_standard
from acceptance.errors import Ambiguous, BadInput, cannot_use
from acceptance.parts import parse_part
from acceptance.spelling import NUMBER, skeleton, tidy
from acceptance.units import plain
from acceptance.wording import _, suggestion, term

EXAMPLE = ""

_OLDEST = "GOST 10286-75"
_INCHES_BELOW = {"Y": 90, "Z": 180, "A": 300, "B": 400, "C": 700, "D": 1000, "E": 1800}
"""No belt is as short, in millimetres, as one of its measuring pulleys is round."""
_UNSOURCED = {
    r"[2345]L ?-?[0-9]{2,4}": _("light-duty belts"),
    r"(?:[0-9]{1,2} ?)?P[HJKLM] ?-?[0-9]{3,4}|[0-9]{3,4} ?P?[JKLM]": _("ribbed belts"),
    rf"(?:8[.,]5|11|12[.,]5|14|16|19|21) ?X ?{NUMBER} ?- ?[0-9]{{3,4}}": _("fan belts"),
}


def parse(text: str) -> None:
    for pattern, kind in _UNSOURCED.items():
        if re.fullmatch(
            f"(?:PEMEHЬ |BELT )?(?:{pattern})(?: (?:ГOCT|GOST|ISO).*)?", skeleton(text)
        ):
            raise BadInput(
                _(
                    "qcbench has no limits for {kind}, such as '{text}'. Describe it in a part "
                    "file, under [belt].",
                    kind=kind,
                    text=text,
                )
            )
    typed = typed_belt(text)
    if typed and (readings := _readings(typed)):
        raise Ambiguous(_problem(typed, readings), readings)


def readings_of(texts: Iterable[str]) -> tuple[str, ...]:
    """The full designations of those that can be read, each once."""
    readings: list[str] = []
    for text in texts:
        try:
            readings.append(parse_part(text).designation)
        except BadInput as refusal:
            readings += refusal.readings if isinstance(refusal, Ambiguous) else ()
    return tuple(dict.fromkeys(readings))


def is_in_inches(typed: Typed) -> bool:
    return not typed.system and typed.number < _INCHES_BELOW.get(typed.section[0], 0)


def inch_number() -> str:
    return _(
        "An inch number is only about the inside length, and makers differ by half the tolerance. "
        "If the belt shows a datum length, type that."
    )


def standard_named(name: str) -> str:
    """As a station or a plan gives its usual one."""
    for standard, pattern in STANDARDS.items():
        if re.fullmatch(pattern, skeleton(tidy(name))):
            return standard
    advice = suggestion("", STANDARDS)
    raise cannot_use(name, advice)


def to_usual_standard(text: str, usual: str | None) -> str:
    """A belt that names no standard, and that the usual one covers, is read as made to that."""
    typed = typed_belt(tidy(text)) if usual else None
    if typed is None or typed.standard:
        return text
    with suppress(BadInput):
        named = f"{typed.text} {standard_named(usual or '')}"
        if readings_of([named]):
            return named
    return text


def _readings(typed: Typed) -> tuple[str, ...]:
    if typed.standard == _OLDEST:
        return readings_of(map(typed.with_section, ("C", "ISO-B") if typed.letters == "B" else ()))
    if typed.standard not in (None, *WITHOUT_LIMITS):
        return ()
    bare = without_standard(typed.text)
    return readings_of(f"{bare} {standard}" for standard in STANDARDS)


def _problem(typed: Typed, readings: tuple[str, ...]) -> str:
    if is_in_inches(typed):
        return inch_number()
    if typed.standard in WITHOUT_LIMITS:
        return _("qcbench lacks the limits of {standard}.", standard=typed.standard)
    is_oldest = any("10286" in reading for reading in readings)
    if typed.letters == "B" and is_oldest:
        return latin_b(plain(typed.number))
    problem = _(
        "Section {section} is ambiguous: standards that share it differ in their limits.",
        section=typed.letters,
    )
    if is_oldest or typed.system or typed.rest:
        return problem
    return problem + " " + _("The belt is not covered by {standard}.", standard=term(_OLDEST))
