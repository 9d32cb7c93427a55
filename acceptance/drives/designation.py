"""Reads an installed belt's designation, such as `Drive C-2500 centres=700 tension=400`."""

import re

from acceptance.drives.installed import InstalledBelt, Setting
from acceptance.drives.standards import Standard, section_named
from acceptance.errors import BadInput
from acceptance.qualifiers import read_qualifiers
from acceptance.spelling import NUMBER, number
from acceptance.wording import _

EXAMPLE = "Drive C-2500 centres=700 tension=400"

_SIGN = re.compile(r"^(?:drive|привод|передача) |\b(?:centres|tension) ?=", re.IGNORECASE)
_DRIVE = re.compile(
    rf"""
    (?:(?:drive|привод|передача|belt|ремень)\ )*
    (?P<section>40[x×х]20|(?:ISO-)?[^\W\d_]{{1,2}}(?:\ ?\([^\W\d_]{{1,2}}\))?)
    \ ?[-\ ]?\ ?(?P<length>{NUMBER})
    (?:\ ?(?:T|Т|Ш|SH)\b)?  # The construction has no bearing on the tension.
    (?:\ (?:GOST|ГОСТ)\ ?(?:(?P<farm>10286(?:-75)?)|1284(?:\.[13](?:-89|-96)?)?))?
    (?P<words>\ .*)?
    """,
    re.IGNORECASE | re.VERBOSE,
)


def parse(text: str) -> InstalledBelt | None:
    if not _SIGN.search(text):
        return None
    match = _DRIVE.fullmatch(text)
    setting = read_qualifiers(Setting, match["words"] or "") if match else Setting()
    if match is None or setting.centres_mm is None or setting.tension_n is None:
        raise not_a_drive(text)
    if match["section"].upper() == "B":
        raise BadInput(_("A Latin B is ambiguous. Type 'ISO-B' or 'Б', or else 'C' for В."))
    standard = Standard.FARM if match["farm"] else Standard.GENERAL
    section = section_named(match["section"], standard)
    return InstalledBelt(standard, section, number(match["length"]), setting)


def not_a_drive(text: str) -> BadInput:
    return BadInput(
        _(
            "'{text}' does not describe an installed belt. Give its size, the centre distance in "
            "mm and the pre-tension of one strand in N, as in '{example}'. With a power, "
            "'qcbench design belt-drive' works these out.",
            text=text,
            example=EXAMPLE,
        )
    )
