"""What the guided set-up steps share. They move only through the runner's guarded rig."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any, Protocol

from acceptance import BadInput
from acceptance.wording import _
from bench.records.store import Records
from bench.runner.known import Known
from bench.runner.rig import GuardedRig
from bench.runner.runner import Runner
from bench.runner.sensing import Sensing
from bench.runner.trial import Trial
from bench.station.setup import Setup
from bench.station.station import Station
from drivers.roles import Role
from procedures import Fixture, Loading, Sample
from procedures.dialogue import Dialogue
from procedures.handling import back_off, touch_n
from procedures.operator import NO_SUBJECT

_CREEP_MM_S = 5.0
_BACK_OFF_MM = 0.05


@dataclass(frozen=True)
class StepResult:
    summary: str = ""
    values: Mapping[str, Any] = field(default_factory=dict)
    """What was found, for a program."""
    keys: Mapping[tuple[str, ...], Any] = field(default_factory=dict)
    """What the station file should now say, by table and key."""
    problem: str | None = None
    stored_in: Path | None = None


@dataclass(frozen=True)
class StepContext:
    """All that a step has to work with."""

    station: Station
    trial: Trial
    fixture: Fixture
    operator: Dialogue
    records: Records

    def rig(self, travel_mm: tuple[float, float] | None = None, **mechanics: Any) -> GuardedRig:
        """With its force zeroed, and these of the station's figures set aside."""
        setup = self.station.setup
        keys = replace(setup.keys, fixture=replace(setup.keys.fixture, **mechanics))
        self.station.setup = replace(setup, keys=keys)
        rig = self.trial.guarded(
            replace(self.fixture, travel_mm=travel_mm or self.fixture.travel_mm)
        )
        rig.zero_force()
        return rig

    def empty_fixture(self) -> None:
        self.operator.do("clear", _("Empty the fixture and stand clear: it is about to move."))


class SetUpStep(Protocol):
    @property
    def stores(self) -> bool:
        """Whether it finds something for the station file."""
        return True

    def check_ready(self, station: Station) -> None:
        """Raise `BadInput`, before any port is opened, if the step cannot be taken here."""

    def take(self, context: StepContext) -> StepResult: ...


def take_step(step: SetUpStep, runner: Runner) -> StepResult:
    """However it ends, the motors are stopped. A step that went wrong has nothing to store."""
    station, operator = runner.station, runner.operator
    step.check_ready(station)
    setup, trial = (
        station.setup,
        Trial(station, runner.stop, runner.tell, known=Known(runner.known.lag)),
    )
    corrections = [(each, each.correction) for each in station.attached.values()]
    for attached, _correction in corrections:  # A step reads the instruments as they are.
        attached.correction = None
    outcome, cause = StepResult(), None
    try:
        trial.calls.connect()
        fixture = Sensing(station, trial.calls).survey()
        dialogue = trial.dialogue(lambda prompt: operator.ask(prompt, NO_SUBJECT))
        outcome = step.take(StepContext(station, trial, fixture, dialogue, runner.records))
    except BaseException as error:  # noqa: BLE001 - The motors are stopped, and then it is reported.
        cause = error
    trial.end(cause)
    station.setup = setup
    for attached, correction in corrections:
        attached.correction = correction
    return StepResult(problem=trial.problem) if trial.problem else outcome


def require_roles(setup: Setup, *roles: Role) -> None:
    for role in roles:
        if role not in setup.instruments:
            raise BadInput(_("This step needs an instrument in the role of {role}.", role=role))


def feel_towards(
    rig: GuardedRig, span_mm: float, enough: Callable[[Sample], bool] = lambda _sample: False
) -> tuple[Sample, bool]:
    """Creep as if a steel block lay in the way, and say whether something did.

    If so, it comes back to where nothing was yet felt.
    """
    least_n, clear = touch_n(rig.fixture), rig.poll()
    sign = math.copysign(1, span_mm - clear.span_mm)

    def is_over(sample: Sample) -> bool:
        return sample.force_n > least_n or enough(sample)

    rig.expect(Loading(sign > 0, math.inf, math.inf))
    sample = rig.move_to(span_mm, _CREEP_MM_S, is_over)
    if sample.force_n <= least_n / 2:
        return sample, False
    while sample.force_n > least_n / 2 and sign * (sample.span_mm - clear.span_mm) > 0:
        sample = withdraw(rig, sample.span_mm - sign * _BACK_OFF_MM)
    return withdraw(rig, sample.span_mm - sign * _BACK_OFF_MM), True


def withdraw(rig: GuardedRig, span_mm: float) -> Sample:
    """From something rigid. Part of each move goes into the screw as it unwinds."""
    return back_off(rig, span_mm, _BACK_OFF_MM / 2)
