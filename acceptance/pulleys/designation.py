"""Reads a pulley's designation, such as `Шкив В-200 rpm=1450`. The standard sets none."""

import re

from acceptance.belts.designation import OWN_STANDARD, SIZE, section_of
from acceptance.errors import BadInput
from acceptance.pulleys.bench_pulley import USES, BenchPulley
from acceptance.pulleys.pulley import Pulley, Qualifiers
from acceptance.qualifiers import read_qualifiers
from acceptance.spelling import number, skeleton
from acceptance.wording import _

EXAMPLE = "Шкив В-200 rpm=1450"

# Patterns match the skeleton of the text, in which look-alike letters are Latin.
_LEADING_WORD = re.compile(r"(?:ШKИB|SHKIV|PULLEY) ?")
_ENDING = re.compile(rf"(?:[ ,]+{OWN_STANDARD.pattern})?(?P<rest>[ ,].*|)")


def parse(text: str) -> Pulley | BenchPulley | None:
    shape = skeleton(text)
    leading = _LEADING_WORD.match(shape)
    if leading is None:
        return None
    for use, russian in USES.items():
        ending_of_use = rf"[ -]+(?:{use.upper()}|{skeleton(russian)})(?: {OWN_STANDARD.pattern})?"
        if found := re.search(ending_of_use + "$", shape):
            # A section is read along with a size, and this pulley's is the standard's.
            sized = text[leading.end() : found.start()] + "-100"
            if size := SIZE.fullmatch(skeleton(sized)):
                return BenchPulley(section_of(size, sized), use)
    size = SIZE.match(shape, leading.end())
    ending = _ENDING.fullmatch(shape, size.end()) if size else None
    if size is None or ending is None:
        raise BadInput(
            _(
                "Cannot read the pulley '{text}'. Give its section and pitch diameter, like "
                "'{example}' or 'Pulley C-200'.",
                text=text,
                example=EXAMPLE,
            )
        )
    qualifiers = read_qualifiers(Qualifiers, text[ending.start("rest") :])
    return Pulley(section_of(size, text), number(size["length"].replace(" ", "")), qualifiers)
