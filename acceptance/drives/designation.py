"""Reads an installed belt's designation, such as `Drive C-2500 centres=700 tension=400`."""

import re
from typing import TYPE_CHECKING

from acceptance.errors import BadInput
from acceptance.qualifiers import read_qualifiers
from acceptance.spelling import NUMBER, number
from acceptance.wording import _

if TYPE_CHECKING:
    from acceptance.drives.installed import InstalledBelt

EXAMPLE = "Drive C-2500 centres=700 tension=400"

_SIGN = re.compile(
    r"^(?:drive|привод|передача) |\b(?:centres|tension) ?=|(?:GOST|ГОСТ) ?1284\.3", re.IGNORECASE
)
_DRIVE = re.compile(
    rf"""
    (?P<drive>(?:drive|привод|передача)\ )?(?:(?:belt|ремень)\ )?
    (?P<section>40[x×х]20|(?:ISO-)?[^\W\d_]{{1,2}}(?:\ ?\([^\W\d_]{{1,2}}\))?)
    \ ?[-\ ]?\ ?(?P<length>{NUMBER})
    (?:\ ?(?:T|Т|Ш|SH)\b)?  # The construction has no bearing on the tension.
    (?:\ (?:GOST|ГОСТ)\ ?(?:(?P<farm>10286(?:-75)?)|(?P<general>1284(?:\.[13](?:-89|-96)?)?)))?
    (?P<words>\ .*)?
    """,
    re.IGNORECASE | re.VERBOSE,
)


def parse(text: str) -> "InstalledBelt | None":
    if not _SIGN.search(text):
        return None
    # Every belt's designation passes here, and should not wait for the drives to load.
    from acceptance.drives.installed import InstalledBelt, Setting
    from acceptance.drives.standards import Standard, section_named

    match = _DRIVE.fullmatch(text)
    if match is None:
        raise BadInput(
            _(
                "Cannot read the drive '{text}'. Type it like '{example}'.",
                text=text,
                example=EXAMPLE,
            )
        )
    if match["section"].upper() == "B":
        raise BadInput(_("A Latin B is ambiguous. Type 'ISO-B' or 'Б', or else 'C' for В."))
    # With no standard, a belt is of GOST 10286-75 as everywhere, and a drive as it is designed.
    general = match["general"] or (match["drive"] and not match["farm"])
    standard = Standard.GENERAL if general else Standard.FARM
    setting = read_qualifiers(Setting, match["words"] or "")
    section = section_named(match["section"], standard)
    return InstalledBelt(standard, section, number(match["length"]), setting)
