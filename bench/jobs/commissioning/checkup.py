"""Looks a station over. It asks and listens, and sends no motor any command, not even Stop."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from statistics import fmean, stdev
from typing import Any

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.jobs.commissioning.diagnosis import Cause, Problem, diagnose
from bench.jobs.commissioning.readings import Indication, indication
from bench.records.entries import Standing
from bench.records.store import Records
from bench.reporting.calibrations import standing_text
from bench.runner.calls import Calls
from bench.runner.sensing import Sensing
from bench.runner.stop_request import StopRequest
from bench.station.calibration.traceability import Traceability, standings_at
from bench.station.extensions.procedures import procedures_on
from bench.station.instruments import InstrumentSetup
from bench.station.masters import MasterStanding
from bench.station.setup import Setup, no_datum
from bench.station.station import Attached, Station
from drivers.errors import InstrumentError
from drivers.roles import Identity, Role
from procedures import BenchFault
from procedures.procedure import AnyProcedure

_READINGS = 20
_FEWEST_READINGS = 3
_LONGEST_S = 1.0
_NOISY_IN_STEPS = 4
_UNHEARD = (Cause.NO_REPLY, Cause.WRONG_BAUD, Cause.BAD_REPLY)


@dataclass
class InstrumentCheckup:
    setup: InstrumentSetup
    title: str
    identity: Identity | None = None
    reading: Indication | None = None
    """The mean of several."""
    noise: float | None = None
    """Their standard deviation."""
    readings_per_s: float | None = None
    has_watchdog: bool | None = None
    """None but for a motor that answers."""
    watchdog_s: float | None = None
    """As found: 0 is off. A test arms it."""
    problems: list[Problem] = field(default_factory=list)

    @property
    def is_unheard(self) -> bool:
        return bool(self.problems) and self.problems[0].cause in _UNHEARD


@dataclass(frozen=True)
class Checkup:
    setup: Setup
    instruments: tuple[InstrumentCheckup, ...]
    notes: tuple[str, ...]
    procedure: AnyProcedure | None
    suits: bool | None
    """None with no procedure, or where an instrument must be mended first."""
    objection: Problem | None
    calibrations: tuple[Standing, ...]
    master_failure: str | None = None

    @property
    def lapses(self) -> list[Problem]:
        """What has to be calibrated or set up before the station can be trusted."""
        blocking = (each for each in self.calibrations if each.status.blocks)
        unset = [Problem(Cause.DATUM, no_datum())] if self.setup.lacks_datum else []
        failed = [Problem(Cause.MASTER, self.master_failure)] if self.master_failure else []
        return [*(Problem(Cause.CALIBRATION, standing_text(e)) for e in blocking), *unset, *failed]

    @property
    def problems(self) -> list[Problem]:
        """Of the station as a whole."""
        return [*filter(None, [self.objection]), *self.lapses]

    @property
    def ok(self) -> bool:
        return not (self.problems or any(each.problems for each in self.instruments))


def check_station(
    station: Station, records: Records, procedure: AnyProcedure | None = None
) -> Checkup:
    found = tuple(_examine(station, attached) for attached in station.attached.values())
    suits, objection = None, _unknown_rig(station.setup.keys.rig)
    standings: tuple[Standing, ...] = ()
    if procedure:
        objection = objection or _mismatch(station.setup, procedure)
        if objection is None and all(each.reading for each in found):
            standings, objection = _rehearse(station, records, procedure)
            suits = True
        suits = False if objection else suits
    notes = tuple(note for each in found for note in _remarks(each, station.setup))
    standings = standings or standings_at(station, records)
    if station.axis and station.setup.keys.fixture.cell_refresh_s is None:
        notes += (
            _("The cell has not been timed, so moves may be slow. Run 'qcbench setup response'."),
        )
    failure = MasterStanding.of(records, station.setup.keys).failure
    return Checkup(station.setup, found, notes, procedure, suits, objection, standings, failure)


def _examine(station: Station, attached: Attached[Any]) -> InstrumentCheckup:
    found = InstrumentCheckup(attached.setup, attached.title)
    first = indication(attached)
    found.identity = attached.identity
    if isinstance(first, Problem):
        found.problems.append(first)
        return found
    _listen(station, attached, first, found)
    if attached in station.motors:
        _question_motor(attached, found)
    if attached is station.cell and abs(first.value) > station.setup.zero_range_n:
        text = _("It shows {force} at rest. Take the load off, or zero it.", force=first)
        found.problems.append(Problem(Cause.LOADED, text))
    return found


def _listen(
    station: Station, attached: Attached[Any], first: Indication, found: InstrumentCheckup
) -> None:
    clock = station.clock
    began_s = clock.now()
    heard: list[Indication | Problem] = []
    while len(heard) < (_READINGS if clock.now() - began_s < _LONGEST_S else _FEWEST_READINGS):
        heard.append(indication(attached))
    values = [first.value, *(each.value for each in heard if isinstance(each, Indication))]
    found.reading = Indication(fmean(values), first.unit, first.resolution)
    found.noise = stdev(values) if len(values) > 1 else None
    if failures := [each for each in heard if isinstance(each, Problem)]:
        text = _(
            "{count} of {total} readings failed. {cause}",
            count=len(failures),
            total=len(heard) + 1,
            cause=failures[0].text,
        )
        found.problems.append(Problem(Cause.UNRELIABLE, text))
    elif (taken_s := clock.now() - began_s) > 0:
        found.readings_per_s = len(heard) / taken_s


def _question_motor(motor: Attached[Any], found: InstrumentCheckup) -> None:
    try:
        found.watchdog_s = motor.instrument.read_watchdog()
        found.has_watchdog = found.watchdog_s is not None
        if motor.instrument.is_moving():
            text = _("It is moving, and no test is watching it. Press the emergency stop.")
            found.problems.append(Problem(Cause.MOVING, text))
    except InstrumentError as error:
        found.problems.append(diagnose(error, motor.setup))
    if found.has_watchdog is False and motor.setup.role is Role.SPINDLE:
        text = _("It has no watchdog, so it could run on for ever. No test will start it.")
        found.problems.append(Problem(Cause.NO_WATCHDOG, text))


def _unknown_rig(rig: str) -> Problem | None:
    rigs = {procedure.rig for procedure in procedures_on(None)}
    if rig in rigs:
        return None
    advice = suggestion(rig, sorted(rigs))
    text = _("No procedure runs on a '{rig}' rig. {advice}", rig=rig, advice=advice)
    return Problem(Cause.UNSUITABLE, text)


def _mismatch(setup: Setup, procedure: AnyProcedure) -> Problem | None:
    if procedure.rig != setup.keys.rig:
        text = _("{test} needs a '{rig}' rig.", test=procedure.name, rig=procedure.rig)
    elif missing := [role for role in procedure.needs if role not in setup.instruments]:
        text = _(
            "{test} needs an instrument in the role of {role}.",
            test=procedure.name,
            role=missing[0],
        )
    else:
        return None
    return Problem(Cause.UNSUITABLE, text)


def _rehearse(
    station: Station, records: Records, procedure: AnyProcedure
) -> tuple[tuple[Standing, ...], Problem | None]:
    """What a test asks before it begins: the calibrations that it depends on, and the ranges."""
    standings: tuple[Standing, ...] = ()
    try:
        fixture = Sensing(station, Calls(station, StopRequest(), lambda _text: None)).survey()
        traceability = Traceability(station, records, procedure, fixture)
        standings = traceability.standings
        procedure.check_ready(traceability.fixture, station.clock.utc())
    except BadInput as refusal:
        return standings, Problem(Cause.UNSUITABLE, str(refusal))
    except BenchFault as fault:
        return standings, Problem(Cause.UNRELIABLE, str(fault))
    return standings, None


def _remarks(found: InstrumentCheckup, setup: Setup) -> Iterator[str]:
    """What deserves a look, but keeps no test from starting."""
    instrument, reading = found.setup, found.reading
    if reading is None or instrument.role not in (Role.FORCE, Role.DISPLACEMENT):
        return
    step = max(reading.resolution, instrument.keys.resolution_n or 0.0)
    if (found.noise or 0.0) > _NOISY_IN_STEPS * step:
        yield _(
            "{name} is noisy, so readings may not settle. Look for vibration, or filter it more.",
            name=instrument.name,
        )
    if instrument.role is Role.DISPLACEMENT and Role.AXIS in setup.instruments:
        span_mm = setup.keys.fixture.datum_mm + instrument.sign * reading.value
        low_mm, high_mm = setup.keys.limits.travel_mm
        if not low_mm <= span_mm <= high_mm:
            yield _(
                "The span of {span:.2f} mm is outside the travel. Has the datum been set?",
                span=span_mm,
            )
