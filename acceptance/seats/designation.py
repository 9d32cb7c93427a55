"""Reads a seat's designation, such as `Ø50 L0/js6`, `Ø90 H7/l0` or `Ø50 L0/1:12`."""

import re

from acceptance.errors import Declined
from acceptance.qualifiers import read_qualifiers
from acceptance.seats.joint import TAPER, Joint, Qualifiers
from acceptance.seats.seat import BearingSeat
from acceptance.seats.sizes import seat_diameter
from acceptance.seats.standard import CLASSES, STANDARD
from acceptance.spelling import NUMBER, latin, named_standard, number
from acceptance.wording import _

EXAMPLE = "Ø50 L0/js6"

# Case tells a hole from a shaft, so these match text whose look-alikes have kept theirs.
_SIZE = re.compile(rf"(?P<sign>[Øø⌀∅Фф] ?|[Dd] ?=? ?)?(?P<size>{NUMBER}) ?(?:mm ?)?")
_PRODUCT = re.compile(rf"{NUMBER} ?[xX]")
"""How a spring's size begins. No seat has a field x."""
_FIELD = r"(?P<field>[A-HJKM-Za-hjkm-z][sS]? ?[0-9]{1,2})"
_FITS = (
    re.compile(rf"(?P<ring>L ?[0-9O]) ?[-/ ] ?(?:{_FIELD}|1 ?: ?12)"),
    re.compile(rf"{_FIELD} ?[-/ ] ?(?P<ring>[l1I] ?[0-9O])"),
    re.compile(rf"{_FIELD}(?P<ring>)"),
)
_ENDING = re.compile(r"(?:[ ,]+(?i:ГOCT|GOST) ?3325(?: ?- ?(?:19)?85)?)?(?P<rest>[ ,].*|)")


def parse(text: str) -> BearingSeat | None:
    shape = latin(text)
    size = _SIZE.match(shape)
    if size is None or _PRODUCT.match(shape):
        return None
    fit = next(filter(None, (pattern.match(shape, size.end()) for pattern in _FITS)), None)
    ending = _ENDING.fullmatch(shape, fit.end()) if fit else None
    if fit is None or ending is None:
        if size["sign"] or "/" in text:
            raise _unreadable(text)
        return None
    rest = text[ending.start("rest") :]
    if standard := named_standard(rest):
        raise Declined(
            _(
                "Seats to {other} are not covered; only those to {standard} are.",
                other=standard,
                standard=STANDARD,
            )
        )
    field = (fit["field"] or TAPER).replace(" ", "").replace("JS", "Js")
    ring = fit["ring"].replace(" ", "")
    bearing_class = _class_of(ring)
    joint = Joint(number(size["size"]), field, bearing_class, read_qualifiers(Qualifiers, rest))
    if ring and ring.startswith("L") != joint.is_shaft:
        raise _unreadable(text)
    mistyped = ring if ring not in joint.fit.split("/") else None
    return BearingSeat(joint, seat_diameter(joint), mistyped or None)


def _class_of(ring: str) -> str | None:
    digit = ring[1:].replace("O", "0")
    if digit and digit not in CLASSES:
        raise Declined(
            _(
                "There is no bearing class {digit}. Choose from: {choices}.",
                digit=digit,
                choices=", ".join(CLASSES),
            )
        )
    return digit or None


def _unreadable(text: str) -> Declined:
    return Declined(
        _(
            "Cannot read the seat '{text}'. Type a shaft like 'Ø50 L0/js6' and a housing like "
            "'Ø90 H7/l0': the hole comes first, in capitals.",
            text=text,
        )
    )
