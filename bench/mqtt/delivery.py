"""What a station and a collector say to each other.

The station offers its heads. The collector answers each offer and each parcel with a receipt for
what it has committed, and the station answers a receipt with the entries that come next.
"""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar

from pydantic import Field

from bench.files.names import Name
from bench.files.validation import Count, adapter_for
from bench.language.stored import revived, with_messages
from bench.records.chain import Head
from bench.records.parcels import Parcel

T = TypeVar("T")

_PIECE_BYTES = 256_000
_MOST_PIECES = 1000


@dataclass(frozen=True)
class Offer:
    heads: Annotated[tuple[Head, ...], Field(max_length=1000)]


@dataclass(frozen=True)
class Receipt:
    collector: Name
    head: Head
    problem: str | None = None
    """Why the entry after the head was refused."""


@dataclass(frozen=True)
class _Label:
    parcel: str
    piece: Count
    pieces: Annotated[Count, Field(ge=1, le=_MOST_PIECES)]


def encoded(message: Any) -> bytes:
    if hasattr(message, "messages"):
        message = with_messages(message)
    return adapter_for(type(message)).dump_json(message)


def decoded(kind: type[T], payload: bytes) -> T:
    """Raises `ValueError`. Unknown keys are passed over: a newer release may add some."""
    message: T = adapter_for(kind).validate_json(payload)
    return revived(message) if hasattr(message, "messages") else message


def pieces_of(parcel: Parcel) -> Iterator[bytes]:
    """A long test's trace is larger than many brokers let a message be."""
    whole, name = encoded(parcel), secrets.token_hex(4)
    starts = range(0, len(whole), _PIECE_BYTES)
    for number, start in enumerate(starts):
        yield (
            encoded(_Label(name, number, len(starts))) + b"\n" + whole[start : start + _PIECE_BYTES]
        )


class Assembly:
    """Puts one station's pieces together. If one is missed, the station sends them all again."""

    def __init__(self) -> None:
        self._name = ""
        self._pieces: list[bytes] = []

    def add(self, payload: bytes) -> Parcel | None:
        """Raises `ValueError`."""
        line, _newline, piece = payload.partition(b"\n")
        label = decoded(_Label, line)
        if len(piece) > _PIECE_BYTES:
            raise ValueError(len(piece))
        if label.piece == 0:
            self._name, self._pieces = label.parcel, []
        if (label.parcel, label.piece) != (self._name, len(self._pieces)):
            return None
        self._pieces.append(piece)
        if len(self._pieces) < label.pieces:
            return None
        whole, self._pieces = b"".join(self._pieces), []
        return decoded(Parcel, whole)
