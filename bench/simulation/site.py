"""A bench that exists only in memory. Its station is built to suit each part."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass, field
from random import Random
from typing import Any

from acceptance import BadInput
from acceptance.wording import _
from bench.files.validation import validated
from bench.simulation.orders import Specimens
from bench.station.setup import read_setup
from bench.station.station import Station
from procedures import Prompt, Subject
from procedures.procedure import AnyProcedure
from simulators.clock import VirtualClock
from simulators.duties import DUTIES, spanning
from simulators.operator import Operator
from simulators.rig import Build, Rig
from simulators.specimens import Size
from simulators.wire import Wire


@dataclass(frozen=True)
class SimulatedOperator:
    hands: Operator
    specimens: Specimens

    def ask(self, prompt: Prompt, subject: Subject) -> str:
        size, traits = self.specimens.size, self.specimens.traits(subject.unit)
        return self.hands.answer(prompt.key, prompt.amount, subject.unit, size, traits)


@dataclass
class Simulation:
    seed: int = 0
    speed: float | None = None
    """Simulated seconds to each real one. By default, as many as the processor can manage."""
    specimen: Mapping[str, object] = field(default_factory=dict)
    build: Mapping[str, object] = field(default_factory=dict)
    rig: Rig = field(init=False, repr=False, compare=False)
    """The one last built. It knows the truth, so it is for tests to look at."""

    def __post_init__(self) -> None:
        if self.speed is not None and not 0 < self.speed < float("inf"):
            raise BadInput(_("The speed of a simulation must be above zero."))

    @contextmanager
    def open(self, procedure: AnyProcedure) -> Iterator[Station]:
        specimens = Specimens(procedure.part, self.specimen)
        clock = VirtualClock(self.speed)
        rig = self.build_rig(procedure.rig, [specimens.size], clock)
        addresses = {role: f"simulated:{role}" for role in rig.devices}
        devices = {addresses[role]: device for role, device in rig.devices.items()}
        setup = read_setup(rig.station(procedure.rig, addresses), "simulation")
        station = Station(setup, clock, lambda address, _line: Wire(devices[address], clock))
        station.operator = SimulatedOperator(Operator(rig, self.seed), specimens)
        station.chance.seed(self.seed)
        with closing(station):
            yield station

    def build_rig(self, name: str, sizes: Sequence[Size], clock: VirtualClock) -> Rig:
        """One that suits all these sizes, and stands ready for the first."""
        build = validated(Build, self.build, "build")
        duty = spanning([DUTIES[name](size, build) for size in sizes])
        self.rig = Rig(duty, build, clock, Random(self.seed))
        return self.rig

    def describe(self) -> dict[str, Any]:
        keys = {"seed": self.seed, "specimen": dict(self.specimen), "build": dict(self.build)}
        return {"simulation": keys}
