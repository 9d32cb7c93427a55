"""Force at the control height (OST2 D80-1-73, clause 10), or every point of a drawing."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from acceptance import Limit, Specification
from acceptance.equipment import Equipment
from acceptance.springs.points import FOUND_ON_THE_WAY, MOST_POINTS, AnySpring, Point
from acceptance.units import significant
from acceptance.wording import _
from drivers.roles import Role
from procedures.procedure import Procedure
from procedures.rig import Fixture
from procedures.run import Run
from procedures.springs.curve import curve_of
from procedures.springs.hand_stand import HandStand, height_scale
from procedures.springs.readings import furthest_mm, take_readings
from procedures.springs.stroke import Stroke
from procedures.springs.tester import Tester, load_spring
from procedures.suitability import require_force_accuracy, require_force_range, require_span_range
from procedures.window import Window

_MOST_PRESET_CYCLES = 100


@dataclass(frozen=True)
class Options:
    preset_cycles: int = 3
    control_height_mm: Decimal | None = None
    active_coils: Decimal | None = None
    cautious: bool = False

    def __post_init__(self) -> None:
        if not 1 <= self.preset_cycles <= _MOST_PRESET_CYCLES:
            raise ValueError(_("preset_cycles must be from 1 to 100."))


class SpringForce(Procedure[AnySpring, Options]):
    name = "spring-force"
    rig = "spring"
    needs = (Role.FORCE,)
    equipment = (height_scale(),)
    part_type = AnySpring
    options_type = Options
    usual_checks = ("control_force",)

    def run(self, run: Run) -> None:
        tester: Tester | HandStand
        if run.rig.fixture.speed_mm_s is None:
            tester = HandStand(run, self._stroke)
            tester.load()
        else:
            tester = load_spring(run, self._stroke, self.options.cautious)
        tester.preset(self.options.preset_cycles)
        take_readings(tester, self.part, self._stroke).report(run.findings)
        run.findings.curve = curve_of(
            tester.plotted,
            run.rig.fixture.force_lag_s - run.rig.lag_s / 2 if isinstance(tester, Tester) else 0.0,
        )
        tester.unload()

    @classmethod
    def characteristics(cls) -> tuple[str, ...]:
        numbers = range(1, MOST_POINTS + 1)
        at_points = (f"{figure}_{number}" for figure in ("force", "height") for number in numbers)
        return (*super().characteristics(), *FOUND_ON_THE_WAY, *at_points)

    def declare(self) -> Specification:
        spring = self.part.as_drawn(self.options.active_coils, self.options.control_height_mm)
        self.part = spring
        self._stroke = Stroke.of(spring, float(spring.points[-1].height_mm))
        heights = tuple(self._height_at(each) for each in spring.points if not each.holds_force)
        return replace(spring.specification.only(spring.stroke_limits), conditions=heights)

    def reads(self, fixture: Fixture) -> tuple[Role, ...]:
        return tuple(role for role in (Role.FORCE, Role.DISPLACEMENT) if role in fixture.roles)

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        return () if Role.DISPLACEMENT in fixture.roles else (height_scale(fixture),)

    def window(self, fixture: Fixture) -> Window:
        last = self.part.points[-1]
        height = self._height_at(last)
        heights_mm = (height.target - height.leeway, height.target + height.leeway)
        return Window("height", self._stroke.loading_mm, heights_mm, self._force_at(last))

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        stroke = self._stroke
        for point in self.part.points:
            require_force_range(fixture, self._force_at(point), least_steps=20)
            require_force_accuracy(fixture, self._force_at(point))
            step_mm = self._height_at(point).leeway / (20 if point.holds_force else 2)
            end_mm = furthest_mm(self.part, stroke, point)
            require_span_range(fixture, stroke.loading_mm, end_mm, step_mm)

    def _height_at(self, point: Point) -> Limit:
        if point.holds_force:
            return self.part.specification[point.limit]
        return self.part.held_at(point)

    def _force_at(self, point: Point) -> Limit:
        """Where a height is judged, the force that its tolerance amounts to."""
        limit = self.part.specification[point.limit]
        if not point.holds_force:
            return limit
        tolerance_n = significant(limit.leeway * self._stroke.rate_n_mm)
        return Limit.around(point.condition, "N", point.force_n, tolerance_n, limit.source)
