"""Hashes of passwords, badges and PINs. They lie beside the records, and never enter them."""

import hashlib
import json
import unicodedata
from dataclasses import asdict, dataclass, field
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING

from pydantic import ValidationError

from acceptance import BadInput
from acceptance.wording import _
from bench.files.text import read_bytes
from bench.files.validation import adapter_for
from bench.files.writing import replacing

if TYPE_CHECKING:
    from argon2 import PasswordHasher

FILE_NAME = "passwords.json"

_LARGEST_MB = 10


@dataclass(frozen=True)
class Hashes:
    password: str | None = field(default=None, repr=False)
    badge: str | None = field(default=None, repr=False)
    pin: str | None = field(default=None, repr=False)


@cache
def hasher() -> "PasswordHasher":
    """Argon2id, at the library's own cost."""
    from argon2 import PasswordHasher

    return PasswordHasher()


def hashed(secret: str) -> str:
    return hasher().hash(_normal(secret))


def is_right(secret: str, stored: str | None) -> bool:
    """With nothing stored it takes as long, so that its time does not tell who has an account."""
    from argon2.exceptions import InvalidHashError, VerificationError

    if stored is None:
        hashed(secret)
        return False
    try:
        return hasher().verify(stored, _normal(secret))
    except (VerificationError, InvalidHashError, UnicodeError):
        return False


def badge_digest(badge: str) -> str:
    """A badge only says who it is, and has to be looked up. Its PIN is the proof."""
    return hashlib.sha256(_normal(badge)).hexdigest()


def read_hashes(folder: Path) -> dict[str, Hashes]:
    """By the account's id."""
    if not (path := folder / FILE_NAME).exists():
        return {}
    try:
        found: dict[str, Hashes] = adapter_for(dict[str, Hashes]).validate_json(
            read_bytes(path, _LARGEST_MB)
        )
    except ValidationError:
        raise BadInput(
            _("{file} is damaged. Remove it, and run 'qcbench users recover'.", file=path)
        ) from None
    return found


def write_hashes(folder: Path, hashes: dict[str, Hashes]) -> None:
    with replacing(folder / FILE_NAME) as file:
        Path(file.name).chmod(0o600)
        file.write(json.dumps({key: asdict(each) for key, each in hashes.items()}).encode())


def _normal(secret: str) -> bytes:
    return unicodedata.normalize("NFKC", secret).strip().encode(errors="surrogatepass")
