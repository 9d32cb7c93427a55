"""The datum and the frame's deflection curve, both from a rigid master."""

from dataclasses import dataclass
from itertools import accumulate
from typing import ClassVar

from acceptance.wording import _
from bench.jobs.commissioning.press import Master, Press
from bench.jobs.commissioning.steps import SetUpStep, StepContext, StepResult, require_roles
from bench.records.entries import CalibrationOutcome
from bench.station.calibration.correction import Correction
from bench.station.calibration.items import nameplate_of
from bench.station.calibration.standing import latest_for
from bench.station.calibration.traceability import calibrations_of
from bench.station.setup import Setup
from bench.station.station import Station
from drivers.roles import Role
from procedures import BenchFault, Sample

_SHARES = (0.05, 0.15, 0.3, 0.45, 0.6, 0.75, 0.9)
"""Of the force limit. Both steps take the first two back to no load, so that they agree."""
_NOISE_IN_STEPS = 2
_ROUNDS = 4
"""A correction is nearly a shift, so a few rounds of trial invert it."""


@dataclass(frozen=True)
class WithMaster(SetUpStep):
    needs: ClassVar[tuple[Role, ...]] = (Role.FORCE, Role.DISPLACEMENT)

    master_mm: float
    pulled: bool | None = None
    """By default, on a rig for belts."""

    def check_ready(self, station: Station) -> None:
        require_roles(station.setup, *self.needs)
        self.master(station.setup).require_travel(station.setup)

    def master(self, setup: Setup) -> Master:
        for_belts = setup.keys.rig.startswith("belt")
        return Master(self.master_mm, for_belts if self.pulled is None else self.pulled)

    def _stroke(self, context: StepContext, shares: tuple[float, ...]) -> list[Sample]:
        """A first stroke seats the master, and a second is read."""
        press = Press(context, self.master(context.station.setup))
        press.fit()
        if shares:
            press.load(shares[-1])
            press.unload()
            points = [press.load(share) for share in shares]
            press.unload()
        else:
            points = [press.read()]
        press.remove()
        return points


class Datum(WithMaster):
    """The span at which the gauge reads zero."""

    needs = (Role.DISPLACEMENT,)

    def take(self, context: StepContext) -> StepResult:
        before = context.station.setup.keys.fixture
        shown_mm = _shown_for(self.master_mm, context)
        if Role.FORCE in context.fixture.roles:
            gauge_mm = _unloaded_mm(*self._stroke(context, _SHARES[:2]))
        else:
            gauge_mm = self._stroke(context, ())[0].span_mm
        datum_mm = round(shown_mm - gauge_mm, 4)
        shift_mm = round(datum_mm - before.datum_mm, 4)
        now = context.station.clock.utc().replace(microsecond=0)
        keys: dict[tuple[str, ...], object] = {
            ("fixture", "datum_mm"): datum_mm,
            ("fixture", "datum_set"): now,
        }
        if before.home_mm is not None:
            keys["fixture", "home_mm"] = round(before.home_mm + shift_mm, 3)
        summary = _(
            "The datum is {datum:z.4f} mm, a change of {shift:+z.4f} mm.",
            datum=datum_mm,
            shift=shift_mm,
        )
        return StepResult(summary, {"datum_mm": datum_mm, "shift_mm": shift_mm}, keys)


class BlockSpan(Datum):
    """What the station makes of a rigid master, with the datum that it has."""

    def take(self, context: StepContext) -> StepResult:
        shift_mm = super().take(context).values["shift_mm"]
        return StepResult(values={"span_mm": round(self.master_mm - shift_mm, 4)})


class Deflection(WithMaster):
    """With nothing but a rigid master in the fixture, all that the gauge sees is the frame."""

    def take(self, context: StepContext) -> StepResult:
        sign = self.master(context.station.setup).sign
        points = self._stroke(context, _SHARES)
        unloaded_mm = _unloaded_mm(*points[:2])
        gives_mm = [sign * (point.span_mm - unloaded_mm) for point in points]
        # Noise may make a stiff frame seem to give less under more load.
        rising_mm = list(accumulate(gives_mm, max, initial=0.0))[1:]
        noise_mm = _NOISE_IN_STEPS * context.fixture.span_resolution_mm
        if any(kept - seen > noise_mm for kept, seen in zip(rising_mm, gives_mm, strict=True)):
            raise BenchFault(
                _("The gauge goes the wrong way under load. Check its 'reversed' and its mounting.")
            )
        curve = [
            [float(f"{point.force_n:.5g}"), round(give_mm, 4)]
            for point, give_mm in zip(points, rising_mm, strict=True)
        ]
        force_n, give_mm = curve[-1]
        summary = _("The frame gives {give:.4f} mm at {force:.4g} N.", give=give_mm, force=force_n)
        return StepResult(summary, {"deflection": curve}, {("fixture", "deflection"): curve})


def _shown_for(span_mm: float, context: StepContext) -> float:
    """The reading that the gauge's calibration, if it has one, corrects to this span."""
    station = context.station
    kept = calibrations_of(station, context.records)
    plate = nameplate_of(station.attached[Role.DISPLACEMENT])
    calibration = latest_for(plate, [each for each in kept if each.item == Role.DISPLACEMENT])
    if calibration is None or calibration.outcome is CalibrationOutcome.FAILED:
        return span_mm
    shown_mm = span_mm
    if correct := Correction.of(calibration):
        for _round in range(_ROUNDS):
            shown_mm -= correct(shown_mm) - span_mm
    return shown_mm


def _unloaded_mm(light: Sample, heavier: Sample) -> float:
    """What the gauge would read with the master touched, and no more."""
    if heavier.force_n < 1.5 * light.force_n:
        raise BenchFault(_("The two lightest loads are too near each other to tell anything."))
    mm_per_n = (heavier.span_mm - light.span_mm) / (heavier.force_n - light.force_n)
    return light.span_mm - mm_per_n * light.force_n
