"""Reads a thread's designation, such as `Tr 20×8 (P4) LH-8H/8e-180` (section 5)."""

import re

from acceptance.errors import BadInput
from acceptance.qualifiers import read_qualifiers
from acceptance.spelling import NUMBER, latin, number
from acceptance.threads.fields import Field
from acceptance.threads.size import Size
from acceptance.threads.standard import STANDARD
from acceptance.threads.thread import Qualifiers, Thread
from acceptance.wording import _

EXAMPLE = "Tr 20×8 (P4)-8e"

# Case tells a nut from a screw, so these match text whose look-alikes have kept theirs.
_START = re.compile(r"(?i:(?:PEЗЬБA |THREAD )?T[RPГ]) ?(?=[0-9])")
_THREAD = re.compile(
    rf"""
    (?P<diameter>{NUMBER})\ ?[xX]\ ?(?P<lead>{NUMBER})
    (?:\ ?(?P<bracket>\(\ ?)?[Pp]\ ?=?\ ?(?P<pitch>{NUMBER})(?(bracket)\ ?\)))?
    (?P<left>\ ?-?\ ?(?i:LH))?
    (?:\ ?[- ]\ ?(?P<fields>[0-9][0-9A-Za-z]*(?:\ 6h)?(?:\ ?/\ ?[0-9A-Za-z]+(?:\ 6h)?)?)
       (?:\ ?-\ ?(?P<length>{NUMBER}))? )?
    (?P<left_last>\ ?[- ]\ ?(?i:LH))?
    (?:[ ,]+(?i:ГOCT|GOST)\ ?24739(?:\ ?-\ ?(?:19)?81)?)?
    (?P<rest>[ ,]+[^\W\d].*|)
    """,
    re.VERBOSE,
)
_FIELDS = re.compile(
    r"(?:(?P<nut>[789])H(?:/(?=.)|$))?(?:(?P<grade>[789]|10)(?P<position>[ceg])(?P<rolled>6h)?)?"
)


def parse(text: str) -> Thread | None:
    shape = latin(text)
    start = _START.match(shape)
    if start is None:
        return None
    thread = _THREAD.fullmatch(shape, start.end())
    if thread is None:
        raise BadInput(
            _(
                "Cannot read the thread '{text}'. Type it like '{example}'.",
                text=text,
                example=EXAMPLE,
            )
        )
    if thread["pitch"] is None:
        raise BadInput(
            _(
                "With no pitch in brackets, '{text}' is a single-start thread to GOST 9562. Only "
                "multistart threads to {standard} are covered, such as '{example}'.",
                text=text,
                standard=STANDARD,
                example=EXAMPLE,
            )
        )
    return Thread(
        Size(number(thread["diameter"]), number(thread["lead"]), number(thread["pitch"])),
        bool(thread["left"] or thread["left_last"]),
        *_fields(thread["fields"] or ""),
        number(thread["length"]) if thread["length"] else None,
        read_qualifiers(Qualifiers, text[thread.start("rest") :]),
    )


def _fields(typed: str) -> tuple[Field | None, Field | None]:
    """The nut's and the screw's."""
    match = _FIELDS.fullmatch(typed.replace(" ", ""))
    if match is None:
        raise BadInput(
            _(
                "There is no field '{field}'. A nut is 7H, 8H or 9H. A screw has a grade from 7 "
                "to 10 and a small c, e or g, and then 6h if it is rolled. A fit is like 8H/8e.",
                field=typed,
            )
        )
    nut = Field(int(match["nut"]), "H") if match["nut"] else None
    if match["grade"] is None:
        return nut, None
    return nut, Field(int(match["grade"]), match["position"], bool(match["rolled"]))
