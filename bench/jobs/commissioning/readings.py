"""Identities and live readings, for a front to show. Nothing here can move a motor."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from acceptance.units import quantity
from bench.jobs.commissioning.diagnosis import Problem, diagnose
from bench.station.station import Attached
from drivers.clock import Clock
from drivers.errors import BadReply, Disconnected, InstrumentError, NoReply
from drivers.roles import Reading, Role

_ROLES: dict[Role, tuple[str, Callable[[Any], Reading]]] = {
    Role.FORCE: ("N", lambda cell: cell.read_force()),
    Role.DISPLACEMENT: ("mm", lambda gauge: gauge.read_displacement()),
    Role.CALIPER: ("mm", lambda gauge: gauge.read_displacement()),
    Role.AXIS: ("mm", lambda axis: axis.read_position()),
    Role.SPINDLE: ("rpm", lambda spindle: Reading(spindle.read_speed(), 0.1)),
    Role.IO: ("", lambda io: Reading(sum(on << n for n, on in enumerate(io.read_levels())), 1)),
}
_MOST_DECIMALS = 9


@dataclass(frozen=True)
class Indication:
    """What an instrument shows, with its own sign and zero."""

    value: float
    unit: str
    resolution: float

    def __str__(self) -> str:
        return quantity(self.value, self.unit, f"z.{_decimals(self.resolution)}f")


def indication(attached: Attached[Any]) -> Indication | Problem:
    """One reading. The instrument is identified first, and anew after any failure."""
    unit, read = _ROLES[attached.setup.role]
    try:
        if attached.identity is None or attached.was_unplugged:
            _identify(attached)
        value, resolution = read(attached.instrument)
    except InstrumentError as error:
        if isinstance(error, Disconnected | NoReply):
            attached.identity = None
        return diagnose(error, attached.setup)
    return Indication(round(value, _MOST_DECIMALS), unit, resolution)


def watch(
    attached: Attached[Any], clock: Clock, interval_s: float
) -> Iterator[Indication | Problem]:
    """Without end, and through failures, so that a cable can be tried while it runs."""
    while True:
        due_s = clock.now() + interval_s
        yield indication(attached)
        clock.sleep(due_s - clock.now())


def _identify(attached: Attached[Any]) -> None:
    # Whatever was on the line before the port was opened may spoil one exchange.
    with suppress(BadReply, NoReply):
        attached.identified(attached.instrument.connect())
        return
    attached.identified(attached.instrument.connect())


def _decimals(resolution: float) -> int:
    wanted = math.ceil(-math.log10(resolution) - 1e-9) if resolution > 0 else _MOST_DECIMALS
    return min(max(0, wanted), _MOST_DECIMALS)
