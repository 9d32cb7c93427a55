"""What a part must be, and whether it is. Pure: it reads only its own tables."""

from acceptance.errors import BadInput
from acceptance.limits import Limit, Measurement, Source
from acceptance.parts import parse_part
from acceptance.specification import Part, Specification
from acceptance.verdict import Verdict

__all__ = [
    "BadInput",
    "Limit",
    "Measurement",
    "Part",
    "Source",
    "Specification",
    "Verdict",
    "parse_part",
]
