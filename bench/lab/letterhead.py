"""What `lab.toml` says: whose protocols these are, how they are issued, and the lab's own rules."""

import re
from base64 import b64encode
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal

from pydantic import StrictBool

from acceptance import BadInput
from acceptance.wording import _
from bench.files.names import Name
from bench.files.text import read_bytes
from bench.files.toml import read_toml
from bench.files.validation import Positive, validated
from bench.lab.orders import Text

FILE_NAME = "lab.toml"
PLACE = re.compile(r"\{n(?::0(?P<width>[1-9]))?\}")
"""In the pattern of an issue's number, its place in the series."""

_LARGEST_LOGO_MB = 1
_IMAGES = {"png": rb"\x89PNG", "jpeg": rb"\xff\xd8\xff", "svg+xml": rb"(?s).{0,2000}<svg"}


@dataclass(frozen=True, kw_only=True)
class Letterhead:
    name: Text = ""
    """For the head of a protocol."""
    address: Text = ""
    """For the head of a protocol."""
    phone: Text = ""
    """For the head of a protocol."""
    email: Text = ""
    """For the head of a protocol."""
    website: Text = ""
    """For the head of a protocol."""
    accreditation: Text = ""
    """For the head of a protocol."""
    logo: Text | None = None
    """A PNG, JPEG or SVG file of up to 1 MB, named from the data folder."""
    signatory_title: Text = ""
    """Of whoever authorises protocols."""
    force_unit: Literal["N", "kgf", "lbf"] | None = None
    """On protocols. By default, the one that the part's standard prints."""
    length_unit: Literal["mm", "in"] | None = None
    """Likewise."""
    en_10204: StrictBool = False
    """Whether the protocol of a conforming lot is issued as an inspection certificate 3.1."""
    numbers: Name = "{year}-{n:04}"
    """The pattern of an issue's number. Give each data folder that issues its own."""
    certificate: Text | None = None
    """A PEM or DER file, with which an issued PDF is signed. It needs qcbench[signing]."""
    key: Text | None = None
    """The certificate's key. Its password is QCBENCH_KEY_PASSWORD."""
    independent_approval: StrictBool = False
    """Whether a part must be approved by another than whoever drafted it."""
    lock_after_min: Positive = 10
    """How long the panel may stand idle before it asks for a login again."""
    format: Literal[1] = 1
    """The version of the file's format."""

    def __post_init__(self) -> None:
        rest, places = PLACE.subn("", self.numbers.replace("{year}", ""))
        if places != 1 or re.search(r"[{}]", rest):
            raise BadInput(_("numbers is a pattern such as '{pattern}'.", pattern="{year}-{n:04}"))
        if (self.certificate is None) != (self.key is None):
            raise BadInput(_("Give both certificate and key, or neither."))

    def logo_uri(self) -> str:
        """The picture itself, so that a protocol fetches nothing."""
        if self.logo is None:
            return ""
        data = read_bytes(Path(self.logo), _LARGEST_LOGO_MB)
        for kind, opening in _IMAGES.items():
            if re.match(opening, data):
                return f"data:image/{kind};base64,{b64encode(data).decode()}"
        raise BadInput(_("The logo {file} is not a PNG, JPEG or SVG picture.", file=self.logo))


def letterhead_in(folder: Path) -> Letterhead:
    """Its files are named from that folder. With no `lab.toml`, it is blank."""
    if not (path := folder / FILE_NAME).exists():
        return Letterhead()
    keys = validated(Letterhead, read_toml(path), path)
    logo, certificate, key = (
        n and str(folder / n) for n in (keys.logo, keys.certificate, keys.key)
    )
    return replace(keys, logo=logo, certificate=certificate, key=key)
