"""Proves, unloaded, that a stand's travel limit stops it, before any test may move it."""

from typing import Any

from acceptance import BadInput
from acceptance.wording import _
from bench.jobs.commissioning.steps import SetUpStep, StepContext, StepResult
from bench.runner.stopping import stop_alone
from bench.station.station import Attached, Station
from drivers.roles import Role, TravelLimits
from procedures import BenchFault
from procedures.handling import touch_n

_TRIAL_MM = 2.0
_MOST_OVERRUN_MM = 0.06
_SLOW_MM_S, _USUAL_MM_S = 0.5, 5.0
_STILL_S = 1.0
_ROLES = [Role.FORCE.value, Role.DISPLACEMENT.value, Role.AXIS.value]


class StandMotion(SetUpStep):
    def check_ready(self, station: Station) -> None:
        gauge = station.gauge
        is_stand = station.setup.is_one_instrument(Role.FORCE, Role.DISPLACEMENT)
        if not (
            gauge
            and is_stand
            and isinstance(gauge.instrument, TravelLimits)
            and station.setup.has_frame
        ):
            raise BadInput(_("This step needs a stand that reads force and travel, and [limits]."))

    def take(self, context: StepContext) -> StepResult:
        stand = context.station.attached[Role.DISPLACEMENT]
        context.operator.do(
            "clear",
            _("Empty the stand, leave 20 mm free each way, and keep a hand on its emergency stop."),
        )
        rose_mm = self._try(context, stand, True, _SLOW_MM_S)
        if not context.operator.yes_no("went_up", _("Did the crosshead go up, and open the span?")):
            raise BenchFault(_("The stand does not go up when it is told to."))
        if rose_mm < 0:
            raise BenchFault(
                _("The span fell as it rose. Change 'reversed', and set the datum again.")
            )
        speed_mm_s = context.station.setup.keys.limits.speed_mm_s or _USUAL_MM_S
        for up, speed in ((False, _SLOW_MM_S), (True, speed_mm_s), (False, speed_mm_s)):
            if (self._try(context, stand, up, speed) > 0) != up:
                raise BenchFault(_("The stand does not go up when it is told to."))
        values = {"counts_up": stand.setup.sign > 0, "speed_mm_s": speed_mm_s}
        keys: dict[tuple[str, ...], Any] = {
            ("instruments", stand.setup.name, "counts_up"): values["counts_up"],
            ("instruments", stand.setup.name, "roles"): _ROLES,
            ("limits", "speed_mm_s"): speed_mm_s,
        }
        summary = _(
            "Both travel limits stop it at {speed:g} mm/s. Tests may now move it.", speed=speed_mm_s
        )
        return StepResult(summary, values, keys)

    def _try(
        self, context: StepContext, stand: Attached[Any], up: bool, speed_mm_s: float
    ) -> float:
        """By how much the span grew. However it ends, the stand is stopped."""
        station, rig = context.station, context.rig()
        start = moved = sample = rig.poll()
        try:
            context.trial.calls.make(stand, lambda it: it.try_limit(up, _TRIAL_MM, speed_mm_s))
            moved = rig.poll()
            while (sample := rig.poll()).time_s - moved.time_s < _STILL_S:
                if sample.force_n > touch_n(rig.fixture):
                    raise BenchFault(
                        _("Something is in the way, though the fixture should be empty.")
                    )
                if abs(sample.span_mm - start.span_mm) > _TRIAL_MM + _MOST_OVERRUN_MM:
                    raise BenchFault(
                        _(
                            "The travel limit did not stop it in time at {speed:g} mm/s.",
                            speed=speed_mm_s,
                        )
                    )
                if abs(sample.span_mm - moved.span_mm) > _MOST_OVERRUN_MM:
                    moved = sample
        finally:
            stop_alone(stand, station, context.trial.note)
        if abs(gone_mm := sample.span_mm - start.span_mm) < _TRIAL_MM - _MOST_OVERRUN_MM:
            raise BenchFault(_("The stand did not reach its limit. Is it under PC control?"))
        return gone_mm
