"""A station's instruments, each on its link."""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import Any, Generic, Protocol, TypeVar

from acceptance import BadInput
from acceptance.wording import _
from bench.records.entries import Calibration
from bench.station.events import Watcher
from bench.station.instruments import InstrumentSetup
from bench.station.meanwhile import Meanwhile
from bench.station.setup import Setup
from drivers.clock import Clock
from drivers.links import LineSettings, Link, Port
from drivers.roles import (
    Axis,
    DisplacementGauge,
    Identity,
    Inputs,
    LineIo,
    LoadCell,
    Motor,
    Role,
    Spindle,
)
from procedures import Operator, Subject

I = TypeVar("I", covariant=True)
OpenPort = Callable[[str, LineSettings], Port]


class Attached(Generic[I]):
    def __init__(self, setup: InstrumentSetup, instrument: I, link: Link) -> None:
        self.setup = setup
        self.instrument = instrument
        self._link = link
        self._losses_seen = 0
        self.identity: Identity | None = None
        """None until it has been connected."""
        self.correction: Callable[[float], float] | None = None
        """From its calibration: of a force from zero, or of a span."""
        self.reading_s = math.inf
        """How long a reading takes when nothing holds it up."""
        self.twins = [self]
        """The same instrument in each of its roles."""

    @property
    def was_unplugged(self) -> bool:
        """Since it was identified. Another instrument on its line may have been first to notice."""
        return self.identity is not None and self._link.losses != self._losses_seen

    def identified(self, identity: Identity) -> None:
        for twin in self.twins:
            twin.identity, twin._losses_seen = identity, self._link.losses

    @property
    def title(self) -> str:
        return _(
            "{name} ({driver} at {address})",
            name=self.setup.title,
            driver=self.setup.keys.driver,
            address=self.setup.keys.address,
        )


class World(Protocol):
    """The parts of a station that lives in memory, which a crash would otherwise renew."""

    def save(self) -> dict[str, Any]: ...

    def restore(self, state: dict[str, Any], subject: Subject) -> None: ...


class Station:
    """No port is opened until an instrument is first used."""

    def __init__(self, setup: Setup, clock: Clock, open_port: OpenPort) -> None:
        self.setup = setup
        self.clock = clock
        self.operator: Operator | None = None
        """One who comes with the station, and answers in place of the bench's own."""
        self.chance = Random()
        """Seeds the drawing of samples."""
        self.world: World | None = None
        self.certificates: Sequence[Calibration] = ()
        """Those that come with the station, and count in place of the stored ones."""
        self.watchers: list[Watcher] = []
        self.open_port = open_port
        """It may be wrapped, until the first port is opened."""
        self.meanwhile: Meanwhile | None = None
        """With none, instruments are asked in turn."""
        self._links: dict[str, Link] = {}
        self.attached: dict[Role, Attached[Any]] = {}
        for role, each in setup.instruments.items():
            self.attached[role] = self._attach(each)
        self.io: Attached[LineIo] | None = self.attached.get(Role.IO)
        self.hold_outputs: Callable[[LineIo], None] | None = None
        """Called with every poll while a line is served, to keep its module's watchdog fed."""
        self.cell: Attached[LoadCell] | None = self.attached.get(Role.FORCE)
        self.gauge: Attached[DisplacementGauge] | None = self.attached.get(Role.DISPLACEMENT)
        self.caliper: Attached[DisplacementGauge] | None = self.attached.get(Role.CALIPER)
        self.axis: Attached[Axis] | None = self.attached.get(Role.AXIS)
        self.spindle: Attached[Spindle] | None = self.attached.get(Role.SPINDLE)
        self.motors: list[Attached[Motor]] = [motor for motor in (self.axis, self.spindle) if motor]
        self.guard: Attached[Inputs] | None = self._guard_controller()

    def _guard_controller(self) -> Attached[Inputs] | None:
        switch = self.setup.keys.guard
        for each in self.attached.values() if switch else ():
            if (
                switch
                and each.setup.name == switch.instrument
                and isinstance(each.instrument, Inputs)
            ):
                return each
        if switch:
            raise BadInput(_("guard.instrument: '{name}' has no inputs.", name=switch.instrument))
        return None

    def has_own_port(self, attached: Attached[Any]) -> bool:
        ports = [_port_of(each.setup) for each in self.attached.values()]
        return ports.count(_port_of(attached.setup)) == 1

    def close(self) -> None:
        for link in self._links.values():
            link.close()

    def _attach(self, instrument: InstrumentSetup) -> Attached[Any]:
        address = instrument.keys.address
        if address not in self._links:
            sharing = [i for i in self.setup.instruments.values() if i.keys.address == address]
            self._links[address] = Link(
                lambda: self.open_port(address, instrument.line),
                self.clock,
                timeout_s=max(each.timeout_s for each in sharing),
                gap_s=max(each.line.gap_s for each in sharing),
            )
        variant = instrument.driver.variant(instrument.role)
        assert variant
        link = self._links[address]
        for other in self.attached.values():
            if other.setup.name == instrument.name:
                twin = Attached(instrument, other.instrument, link)
                twin.twins = other.twins
                twin.twins.append(twin)
                return twin
        return Attached(instrument, variant.build(link, instrument.settings), link)


def _port_of(instrument: InstrumentSetup) -> str:
    """Instruments on GPIB have an address each, and one bus."""
    address = instrument.keys.address
    return "GPIB" if address.upper().startswith("GPIB") else address
