"""A bench that exists only in memory. Its station is built to suit each part."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from random import Random
from typing import Any

from acceptance import BadInput
from acceptance.wording import _, joined
from bench.files.validation import validated
from bench.station.events import Event, LotBegan, Step
from bench.station.setup import read_setup
from bench.station.simulation.certificates import certificates_of
from bench.station.simulation.onlooker import Onlooker
from bench.station.simulation.orders import Specimens, order_for
from bench.station.station import Station
from bench.station.tracing.recorder import tracing
from procedures import Prompt, Subject
from procedures.procedure import AnyProcedure
from simulators.clock import VirtualClock
from simulators.duties import DUTIES, spanning
from simulators.faults.fault import parse_fault
from simulators.faults.injector import Injector
from simulators.feeder import Feeder
from simulators.operator import Operator
from simulators.rig import Build, Rig
from simulators.specimens import BeltSize, Size
from simulators.wire import Wire

_POLL_S = 30.0
"""A long test in memory is polled slowly, so that its days pass in seconds."""


def _poll_s(size: Size) -> float:
    """A belt with a short life stretches fast, so it is polled 3600 times in that life at least."""
    if isinstance(size, BeltSize) and size.special:
        return min(_POLL_S, size.special.hours_per_m * size.length_mm / 1000)
    return _POLL_S


def feeder_for(rig: Rig, stock: Specimens, seed: int) -> Feeder:
    hands = Operator(rig, seed)
    return Feeder(
        rig, lambda key, unit: hands.answer(key, None, unit, stock.size, stock.traits(unit))
    )


@dataclass(frozen=True)
class SimulatedOperator:
    hands: Operator
    specimens: Specimens

    def ask(self, prompt: Prompt, subject: Subject) -> str:
        size, traits = self.specimens.size, self.specimens.traits(subject.unit)
        if not subject.unit:  # A master, which need not be of the lot's size.
            size = order_for(subject.part)[0]
        return self.hands.answer(prompt.key, prompt.amount, subject.unit, size, traits)

    def save(self) -> dict[str, Any]:
        return {"wear": self.hands.piece.wear} if self.hands.piece else {}

    def restore(self, state: dict[str, Any], subject: Subject) -> None:
        size, traits = self.specimens.size, self.specimens.traits(subject.unit)
        self.hands.bring_back(subject.unit, size, traits, state["wear"])


@dataclass
class Simulation:
    seed: int = 0
    speed: float | None = None
    """Simulated seconds to each real one. By default, as many as the processor can manage."""
    specimen: Mapping[str, object] = field(default_factory=dict)
    build: Mapping[str, object] = field(default_factory=dict)
    faults: Sequence[str] = ()
    name: str | None = None
    """Of the station. By default, after its rig."""
    mqtt: str | None = None
    """The file that says where a command publishes for it."""
    simulated: bool = field(default=True, init=False)
    trace: Path | None = field(default=None, init=False)
    master: Mapping[str, object] | None = field(default=None, kw_only=True)
    """The keys of its station's `[master]`."""
    rig: Rig = field(init=False, repr=False, compare=False)
    """The one last built. It knows the truth, so it is for tests to look at."""
    feeder: Feeder = field(init=False, repr=False, compare=False)
    _injector: Injector = field(init=False, repr=False, compare=False)
    _last: Station | None = field(default=None, init=False, repr=False, compare=False)

    def __post_init__(self) -> None:
        if self.speed is not None and not 0 < self.speed < float("inf"):
            raise BadInput(_("The speed of a simulation must be above zero."))

    @contextmanager
    def open(self, procedure: AnyProcedure | None) -> Iterator[Station]:
        self._last = self._station_for(procedure) if procedure else self._last
        if self._last is None:
            raise BadInput(_("The simulated bench has not been used yet, so it holds no part."))
        with closing(self._last), tracing(self._last, self.trace):
            yield self._last

    def _station_for(self, procedure: AnyProcedure) -> Station:
        specimens = Specimens(procedure.part, self.specimen)
        clock = VirtualClock(self.speed)
        rig = self.build_rig(procedure.rig, [specimens.size], clock)
        addresses = {role: f"simulated:{role}" for role in rig.devices}
        devices = {addresses[role]: device for role, device in rig.devices.items()}
        table = {"poll_s": _poll_s(specimens.size)} | rig.station(procedure.rig, addresses)
        table |= {"name": self.name or table["name"], "master": self.master}
        setup = read_setup(table, "simulation")
        station = Station(setup, clock, lambda address, _line: Wire(devices[address], clock))
        station.meanwhile = clock.meanwhile
        station.operator = station.world = SimulatedOperator(Operator(rig, self.seed), specimens)
        station.certificates = certificates_of(rig, setup.keys.name, clock.utc())
        station.chance.seed(self.seed)
        if rig.io:
            self.feeder = feeder_for(rig, specimens, self.seed)
            station.watchers.append(self._fill_feeder)
        if rig.wheel:
            station.watchers.append(Onlooker(station.operator).watch)
        if self.faults:
            station.watchers.append(self._follow_steps)
        return station

    def _fill_feeder(self, event: Event) -> None:
        if isinstance(event, LotBegan) and not self.feeder.unit:
            self.feeder.unit = sum(not each.verdict.stopped for each in event.earlier)

    def _follow_steps(self, event: Event) -> None:
        if isinstance(event, Step):
            self._injector.reach(event.key)

    def build_rig(self, name: str, sizes: Sequence[Size], clock: VirtualClock) -> Rig:
        """One that suits all these sizes, and stands ready for the first."""
        if name not in DUTIES:
            raise BadInput(_("A '{rig}' rig cannot be simulated.", rig=name))
        build = validated(Build, self.build, "build")
        if build.io and name != "spring":
            raise BadInput(_("The simulated feeder handles only springs."))
        duty = spanning([DUTIES[name](size, build) for size in sizes])
        try:
            faults = [parse_fault(text) for text in self.faults]
            guarded = build.guard or any(fault.kind == "guard" for fault in faults)
            self.rig = Rig(duty, replace(build, guard=guarded), clock, Random(self.seed))
            self._injector = Injector(self.rig, faults, clock, Random(self.seed))
        except ValueError as refusal:
            raise BadInput(joined(": ", ("--fault", refusal))) from None
        return self.rig

    def describe(self) -> dict[str, Any]:
        keys = {"seed": self.seed, "specimen": dict(self.specimen), "build": dict(self.build)}
        return {"simulation": keys | {"name": self.name, "mqtt": self.mqtt, "master": self.master}}
