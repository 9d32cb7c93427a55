"""What a station and a collector say to each other.

The station offers its heads. The collector answers each offer and each parcel with a receipt for
what it has committed, and the station answers a receipt with the entries that come next.
Either end may be of the first release, so a key that is added has a default.
"""

import secrets
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Annotated, Any, TypeVar

from pydantic import AwareDatetime, Field

from bench.files.names import Name
from bench.files.validation import Count, adapter_for
from bench.language.stored import Messages, revived, with_messages
from bench.records.chain import Head
from bench.records.parcels import Parcel

T = TypeVar("T")

_PIECE_BYTES = 256_000
_LABEL_BYTES = 64
_LARGEST_PARCEL_BYTES = 256_000_000
_MOST_UNDER_WAY = 4
"""Parcels under one name, which several stations may be using."""


@dataclass(frozen=True)
class Caller:
    """Who is making an offer."""

    program: Name
    """New each time that a program starts."""
    place: Annotated[str, Field(max_length=300)]
    """Its computer and its data folder."""
    sent_at: AwareDatetime


@dataclass(frozen=True)
class Offer:
    heads: Annotated[tuple[Head, ...], Field(max_length=1000)]
    landmarks: Annotated[tuple[Head, ...], Field(max_length=1000)] = ()
    """Earlier heads of a chain that has forked, to find where."""
    caller: Caller | None = None


@dataclass(frozen=True)
class Greeting:
    """Answers a caller, on the topic of receipts. A station of the first release passes it over."""

    collector: Name
    caller: Caller
    answered_at: AwareDatetime
    namesakes: tuple[str, ...] = ()
    """The places of all that use the station's name, if there are several."""
    overlapping: bool = False
    """Whether they are on the broker at the same time."""


@dataclass(frozen=True)
class Receipt:
    collector: Name
    head: Head
    problem: str | None = None
    """Why the entry after the head was refused."""
    ends: tuple[Head, ...] = ()
    shared: Head | None = None
    apart: Head | None = None
    """These three answer an offer, as in a `Holding`."""
    messages: Messages = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class _Label:
    parcel: str
    piece: Count
    pieces: Annotated[Count, Field(ge=1)]


def encoded(message: Any) -> bytes:
    if hasattr(message, "messages"):
        message = with_messages(message)
    return adapter_for(type(message)).dump_json(message)


def decoded(kind: type[T], payload: bytes) -> T:
    """Raises `ValueError`. Unknown keys are passed over: a newer release may add some."""
    message: T = adapter_for(kind).validate_json(payload)
    return revived(message) if hasattr(message, "messages") else message


def pieces_of(parcel: Parcel, room_bytes: int = _PIECE_BYTES) -> Iterator[bytes]:
    """A long test's trace, or an issued protocol, is larger than many brokers let a message be."""
    whole, name = encoded(parcel), secrets.token_hex(4)
    size = min(_PIECE_BYTES, room_bytes - _LABEL_BYTES)
    starts = range(0, len(whole), size)
    for number, start in enumerate(starts):
        yield encoded(_Label(name, number, len(starts))) + b"\n" + whole[start : start + size]


class Assembly:
    """Puts one station's pieces together. If one is missed, the station sends them all again."""

    def __init__(self) -> None:
        self._under_way: dict[str, tuple[int, bytearray]] = {}
        """By parcel, the piece that is due and those before it. The longest idle comes first."""

    def add(self, payload: bytes) -> Parcel | None:
        """Raises `ValueError`."""
        line, _newline, piece = payload.partition(b"\n")
        label = decoded(_Label, line)
        due, whole = self._under_way.pop(label.parcel, (0, bytearray()))
        if len(piece) > _PIECE_BYTES or len(whole) > _LARGEST_PARCEL_BYTES:
            raise ValueError(len(piece))
        if label.piece != due:
            return None
        whole += piece
        if due + 1 >= label.pieces:
            return decoded(Parcel, bytes(whole))
        self._under_way[label.parcel] = (due + 1, whole)
        if len(self._under_way) > _MOST_UNDER_WAY:
            del self._under_way[next(iter(self._under_way))]
        return None
