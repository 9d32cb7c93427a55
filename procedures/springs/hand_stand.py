"""A spring on a stand that a person moves. The bench guides, and reads when all is steady."""

import math
from collections.abc import Callable
from dataclasses import replace

from acceptance.equipment import Equipment
from acceptance.wording import _
from drivers.roles import Role
from procedures.aim import Aim
from procedures.rig import BenchFault, Fixture, Loading, Sample
from procedures.run import Run
from procedures.springs.first_stroke import CEILING, LEAST_FORCE, wrong_spring
from procedures.springs.stroke import Stroke

_SCALE = Equipment("height-scale", resolution=0.05)
# Shares of the nominal stroke, or of its force.
_NEAR = 0.02
_LOOSE = 0.05
_STEADY = 0.002
_NUDGE = 0.005
_TOUCH = 0.2

_GLANCE_S = 0.05
_HOLD_S = 1.5
"""By then the slowest cell that is allowed for has caught up."""
_PATIENCE_S = 180.0
_TRIES = 8


def height_scale(fixture: Fixture | None = None) -> Equipment:
    """What a typed height is read from."""
    step_mm = fixture and Role.DISPLACEMENT not in fixture.roles and fixture.span_resolution_mm
    return replace(_SCALE, resolution=step_mm or _SCALE.resolution)


class HandStand:
    """It has a `Tester`'s readings. Each is taken near its height, on the loading stroke."""

    force_lag_s = 0.0

    def __init__(self, run: Run, stroke: Stroke) -> None:
        self._run, self._rig, self._stroke = run, run.rig, stroke
        fixture = run.rig.fixture
        self._typed = Role.DISPLACEMENT not in fixture.roles
        self._step_mm = fixture.span_resolution_mm or _SCALE.resolution
        limit_n = min(CEILING * stroke.force_n, fixture.force_limit_n)
        self._warn_n = limit_n - 0.3 * max(0.0, limit_n - 1.1 * stroke.force_n)
        self._rate_n_mm = stroke.rate_n_mm
        self._height_mm, self._give_mm_n, self._end_n = stroke.loading_mm, 0.0, stroke.force_n
        self._free_mm = stroke.free_mm
        self._clear_mm = stroke.deflection_mm(stroke.loading_mm)
        self.scale = _SCALE.name if self._typed else Role.DISPLACEMENT
        self._turned_back = False
        self.plotted: list[Sample] = []
        self.preset_end: Sample | None = None

    def load(self) -> None:
        run, stroke = self._run, self._stroke
        run.step("load", _("Loading the spring"))
        self._rig.expect(Loading(stroke.opens, CEILING * stroke.force_n, math.inf, by_hand=True))
        if stroke.opens:  # No hand can find where coils that are held shut begin to part.
            question = _(
                "Type the free length of spring {serial}, inside its hooks, in mm:",
                serial=run.serial,
            )
            self._free_mm = float(
                run.operator.number("free_length", question, 0, 3 * stroke.free_mm)
            )
        text = _("Put spring {serial} in the stand, with no load on it.", serial=run.serial)
        if not run.operator.try_to("load", text):
            raise wrong_spring(_("it does not go into the stand"))
        if not self._typed and self._deflection_mm(self._rig.poll()) > self._clear_mm / 2:
            self._come_clear()
        self._rig.zero_force()

    def preset(self, cycles: int) -> None:
        stroke = self._stroke
        self._run.step("preset", _("Pre-setting"))
        end = self.preset_end = self._hold_near(stroke.length_mm, _LOOSE * stroke.length_mm)
        if end.force_n < LEAST_FORCE * stroke.force_n:
            raise wrong_spring(_("it is far too weak or too short"))
        self._end_n, self._rate_n_mm = end.force_n, end.force_n / self._deflection_mm(end)
        for _cycle in range(cycles - 1):
            self.start_again()
            self._pass(stroke.length_mm, lambda force_n: force_n > (1 - 2 * _LOOSE) * self._end_n)
        self.start_again()

    def touch(self, judged: bool) -> Sample:
        if self._stroke.opens:
            return Sample(0.0, 0.0, self._free_mm)
        return self._read(_TOUCH * self._stroke.length_mm, _LOOSE * self._stroke.length_mm)

    def read_near(self, share: float) -> Sample:
        if self.plotted:
            return self.plotted[-1]
        return self._read(share * self._stroke.length_mm, _LOOSE * self._stroke.length_mm)

    def read_at(self, height_mm: float) -> Sample:
        deflection_mm = self._stroke.deflection_mm(height_mm)
        return self._read(deflection_mm, _NEAR * deflection_mm)

    def read_under(self, force_n: float, furthest_mm: float) -> Sample:
        most_mm = self._stroke.deflection_mm(furthest_mm)
        sample = self.read_near(0.5 * force_n / self._end_n)
        for _try in range(_TRIES):
            wanted_mm = self._deflection_mm(sample) + (force_n - sample.force_n) / self._rate_n_mm
            sample = self.read_at(self._stroke.height_mm(min(wanted_mm, most_mm)))
            if wanted_mm >= most_mm or abs(sample.force_n / force_n - 1) <= 2 * _NEAR:
                return sample
        raise BenchFault(_("A force of {force:.4g} N cannot be reached.", force=force_n))

    def start_again(self) -> None:
        self._pass(0.0, lambda force_n: force_n < _LOOSE * self._end_n)
        self.plotted = []

    def unload(self) -> None:
        self._run.step("unload", _("Unloading"))
        self._come_clear()
        self._rig.check_zero()

    def _come_clear(self) -> None:
        self._pass(self._clear_mm, lambda force_n: force_n < _LOOSE * self._end_n)
        self._wait_for_rest(lambda _sample: True)

    def _pass(self, deflection_mm: float, is_there: Callable[[float], bool]) -> None:
        """To a place where nothing is read. With no gauge, only the force shows it."""
        within_mm = min(_LOOSE * self._stroke.length_mm, -self._clear_mm / 2)
        way = math.copysign(1, deflection_mm - self._stroke.length_mm / 2)
        self._show(deflection_mm, within_mm)
        self._watch(
            lambda sample: (
                is_there(sample.force_n)
                if self._typed
                else way * (deflection_mm - self._deflection_mm(sample)) <= within_mm
            )
        )

    def _read(self, deflection_mm: float, within_mm: float) -> Sample:
        stroke = self._stroke
        self._run.step("read", _("Reading the force"))
        for _try in range(_TRIES):
            held = self._hold_near(deflection_mm, within_mm)

            def placed(sample: Sample, held: Sample = held) -> Sample:
                return sample._replace(span_mm=held.span_mm) if self._typed else sample

            bands = _STEADY * stroke.force_n, _STEADY * stroke.length_mm
            sample = placed(self._rig.settled(*bands, lambda seen: self._nudge(placed(seen))))
            moved = abs(sample.span_mm - held.span_mm) > max(bands[1], 2 * self._step_mm)
            if not moved and abs(sample.force_n - held.force_n) <= 2 * self._band_n:
                self.plotted.append(sample)
                return sample
        raise BenchFault(_("The readings do not settle. Look for vibration or a loose connection."))

    def _nudge(self, before: Sample) -> bool:
        """A quiet instrument follows a small turn in proportion. One that has thawed jumps."""
        least_mm = 5 * self._rig.fixture.force_resolution_n / self._rate_n_mm
        step_mm = max(_NUDGE * self._stroke.length_mm, 4 * self._step_mm, least_mm)
        after = self._hold(self._deflection_mm(before) + 1.5 * step_mm, step_mm / 2)
        expected_n = self._rate_n_mm * (self._deflection_mm(after) - self._deflection_mm(before))
        off_n = abs(after.force_n - before.force_n - expected_n)
        return expected_n > 0 and off_n <= min(0.8 * expected_n, expected_n / 2 + self._band_n)

    def _hold_near(self, deflection_mm: float, within_mm: float) -> Sample:
        """A spring gives less on its way back, so one that has gone too far is eased well off."""
        within_mm = max(within_mm, 2 * self._step_mm)
        for _try in range(_TRIES):
            sample = self._hold(deflection_mm, within_mm)
            off_mm = self._deflection_mm(sample) - deflection_mm
            if abs(off_mm) <= 1.25 * within_mm and not self._turned_back:
                return sample
            if off_mm > -within_mm:
                self._hold(deflection_mm - 4 * within_mm, 2 * within_mm)
        height_mm = self._stroke.height_mm(deflection_mm)
        raise BenchFault(_("A height of {height:.2f} mm cannot be reached.", height=height_mm))

    def _hold(self, deflection_mm: float, within_mm: float) -> Sample:
        start = self._rig.poll()
        aim = self._show(deflection_mm, within_mm)
        furthest_mm = -math.inf

        def is_there(sample: Sample) -> bool:
            nonlocal furthest_mm
            furthest_mm = max(furthest_mm, self._deflection_mm(sample))
            if self._typed:
                moved = abs(sample.force_n - start.force_n) > self._band_n
                return moved or sample.time_s - start.time_s > _PATIENCE_S / 10
            return abs(sample.span_mm - aim.span_mm) <= 1.2 * within_mm

        sample = self._wait_for_rest(is_there)
        back_mm = furthest_mm - self._deflection_mm(sample)
        self._turned_back = not self._typed and back_mm > 3 * self._still_mm
        if not self._typed:
            return sample
        question = _("Hold it, and type the height that the scale shows, in mm:")
        highest_mm = 3 * max(self._stroke.free_mm, self._stroke.end_mm)
        typed_mm = float(self._run.operator.number("height", question, 0, highest_mm))
        sample = self._rig.poll()  # With no gauge, its span is the datum and the frame's give.
        if sample.force_n > _LOOSE * self._end_n:
            self._give_mm_n = sample.span_mm / sample.force_n
        return sample._replace(span_mm=typed_mm + sample.span_mm)

    def _wait_for_rest(self, is_there: Callable[[Sample], bool]) -> Sample:
        since = self._rig.poll()

        def has_rested(sample: Sample) -> bool:
            nonlocal since
            moved = abs(sample.span_mm - since.span_mm) > self._still_mm
            if not is_there(sample) or moved or abs(sample.force_n - since.force_n) > self._band_n:
                since = sample
            return sample.time_s - since.time_s >= max(_HOLD_S, self._rig.lag_s)

        return self._watch(has_rested)

    def _watch(self, is_done: Callable[[Sample], bool]) -> Sample:
        first = calm = self._rig.poll()
        while not is_done(sample := self._rig.watch(_GLANCE_S)):
            calm = calm if sample.force_n > self._warn_n else sample
            if sample.time_s - calm.time_s > 2 * _HOLD_S:
                raise wrong_spring(_("it is far too stiff or too long"))
            if sample.time_s - first.time_s > _PATIENCE_S:
                raise BenchFault(
                    _("The stand was not brought there in three minutes, or a reading is frozen.")
                )
        return sample

    def _show(self, deflection_mm: float, within_mm: float) -> Aim:
        height_mm = self._stroke.height_mm(deflection_mm)
        height_mm -= self._give_mm_n * self._rate_n_mm * max(0.0, deflection_mm)
        expected_n = self._rate_n_mm * deflection_mm if deflection_mm > 0 else self._end_n
        aim = Aim(
            self._height_mm, height_mm, within_mm, self._warn_n, expected_n if self._typed else None
        )
        self._height_mm = height_mm
        self._run.aim(aim)
        return aim

    def _deflection_mm(self, sample: Sample) -> float:
        return self._stroke.deflection_mm(sample.span_mm)

    @property
    def _band_n(self) -> float:
        return max(_STEADY * self._stroke.force_n, 4 * self._rig.fixture.force_resolution_n)

    @property
    def _still_mm(self) -> float:
        return max(_STEADY / 4 * self._stroke.length_mm, 1.5 * self._step_mm)
