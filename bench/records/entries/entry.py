"""What all entries have in common."""

import platform
import secrets
from dataclasses import dataclass, field
from datetime import UTC, date, datetime
from typing import ClassVar, TypedDict

from bench.language.stored import Messages
from bench.version import VERSION


def new_id(now: datetime) -> str:
    """Short enough to type, and random enough for a plant's stations never to agree."""
    return f"{now:%y%m%d}-{secrets.token_hex(6)}"


def day_of(moment: datetime) -> date:
    """By the lab's own calendar."""
    return moment.astimezone().date()


class Proved(str):
    """An account's name, as a login gives it. Whatever is made from it is plain text again."""


@dataclass(frozen=True, kw_only=True)
class Entry:
    """What every entry has. A field added later needs a default, so that old entries open."""

    kind: ClassVar[str]

    id: str
    recorded_at: datetime
    simulated: bool
    station: str
    operator: str
    """Who made the test, took the decision or entered the calibration."""
    proved: bool = False
    """Whether that name was proved by a login, and not only typed."""
    software: str = f"qcbench {VERSION}"
    messages: Messages = field(default=None, compare=False, repr=False)

    def __post_init__(self) -> None:
        if isinstance(self.operator, Proved):
            object.__setattr__(self, "proved", True)


class Stamp(TypedDict):
    id: str
    recorded_at: datetime
    simulated: bool
    station: str
    operator: str


def stamp(
    operator: str, now: datetime | None = None, station: str | None = None, simulated: bool = False
) -> Stamp:
    """What every new entry needs. One that is made at no station bears the computer's name."""
    now = now or datetime.now(UTC)
    where = platform.node() if station is None else station
    return Stamp(
        id=new_id(now), recorded_at=now, simulated=simulated, station=where, operator=operator
    )
