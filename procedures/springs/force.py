"""Force at the control height (OST2 D80-1-73, clause 10), or every point of a drawing."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from acceptance import Limit, Specification
from acceptance.equipment import Equipment
from acceptance.groups import SetClass
from acceptance.springs.points import FOUND_ON_THE_WAY, MOST_CLASSES, MOST_POINTS, AnySpring, Point
from acceptance.units import significant
from acceptance.wording import _
from drivers.roles import Role
from procedures.procedure import Procedure, Values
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
_USUAL_SHARE = Decimal("0.05")
"""Stands for the tolerance of a point that is not bounded on both sides."""


@dataclass(frozen=True)
class Options:
    preset_cycles: int = 3
    """Strokes before the measuring one."""
    control_height_mm: Decimal | None = None
    """A drawing's figure, in place of the computed one."""
    active_coils: Decimal | None = None
    """Likewise."""
    cautious: bool = False
    """Make the first stroke in steps short enough to meet a solid block. A spring whose rate or
    free height is 15 % off gets that stroke anyway."""
    force_classes: int | None = None
    """Sort good springs into so many equal steps of the greatest force, as their group."""

    def __post_init__(self) -> None:
        if not 1 <= self.preset_cycles <= _MOST_PRESET_CYCLES:
            raise ValueError(_("preset_cycles must be from 1 to 100."))
        if self.force_classes is not None and not 2 <= self.force_classes <= MOST_CLASSES:
            raise ValueError(_("force_classes must be from 2 to 10."))


class SpringForce(Procedure[AnySpring, Options]):
    name = "spring-force"
    rig = "spring"
    needs = (Role.FORCE,)
    equipment = (height_scale(),)
    part_type = AnySpring
    options_type = Options
    usual_checks = ("control_force",)
    asks_by_hand = True

    def run(self, run: Run) -> None:
        if self._loads:
            self._load(run)
        self.check_by_hand(run)

    def _load(self, run: Run) -> None:
        tester: Tester | HandStand
        if run.rig.fixture.has_axis:
            tester = load_spring(run, self._stroke, self.options.cautious)
        else:
            tester = HandStand(run, self._stroke)
            tester.load()
        tester.preset(self.options.preset_cycles)
        take_readings(tester, self.part, self._stroke).report(run.findings)
        run.findings.curve = curve_of(tester.plotted, tester.force_lag_s)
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
        self._loads = "control_force" in self.checks
        count = self.options.force_classes
        self._classes = spring.force_classes(count) if count else spring.groups(SetClass.GENERAL)
        if not self._loads:
            return spring.specification.only(())
        heights = tuple(self._height_at(each) for each in spring.points if not each.holds_force)
        return replace(spring.specification.only(spring.stroke_limits), conditions=heights)

    def reads(self, fixture: Fixture) -> tuple[Role, ...]:
        return tuple(role for role in (Role.FORCE, Role.DISPLACEMENT) if role in fixture.roles)

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        scales = () if Role.DISPLACEMENT in fixture.roles else (height_scale(fixture),)
        return (*scales, *self.hand_tools)

    def label(self, values: Values) -> dict[str, str]:
        classes = self._classes
        if classes is None or classes.characteristic not in values:
            return {}
        group = classes.of(values[classes.characteristic])
        return {"group": group} if group else {}

    def window(self, fixture: Fixture) -> Window:
        last = self.part.points[-1]
        height = self._height_at(last)
        heights_mm = (height.target - height.leeway, height.target + height.leeway)
        return Window("height", self._stroke.loading_mm, heights_mm, self._force_at(last))

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        stroke = self._stroke
        for point in self.part.points if self._loads else ():
            require_force_range(fixture, self._force_at(point), least_steps=20)
            require_force_accuracy(fixture, self._force_at(point))
            step_mm = self._height_at(point).leeway / (20 if point.holds_force else 2)
            end_mm = furthest_mm(self.part, stroke, point)
            require_span_range(fixture, stroke.loading_mm, end_mm, step_mm)

    def _height_at(self, point: Point) -> Limit:
        if not point.holds_force:
            return self.part.held_at(point)
        deflection_mm = abs(point.height_mm - self.part.free_height_mm)
        return self._even(point, point.height_mm, _USUAL_SHARE * deflection_mm)

    def _force_at(self, point: Point) -> Limit:
        """Where a height is judged, the force that its tolerance amounts to."""
        if not point.holds_force:
            return self._even(point, point.force_n, _USUAL_SHARE * point.force_n)
        limit = self._height_at(point)
        tolerance_n = significant(limit.leeway * self._stroke.rate_n_mm)
        return Limit.around(point.condition, "N", point.force_n, tolerance_n, limit.source)

    def _even(self, point: Point, nominal: Decimal, usual: Decimal) -> Limit:
        """A tolerance as wide on each side, by which the instruments are sized."""
        limit = self.part.limit_at(point)
        if limit and limit.lower is not None and limit.upper is not None:
            return replace(limit, nominal=(limit.lower + limit.upper) / 2)
        source, unit = self.part.held_at(point).source, "mm" if point.holds_force else "N"
        bound = limit and (limit.lower or limit.upper)
        tolerance = max(usual, abs((bound or nominal) - nominal))
        return Limit.around(point.limit, unit, nominal, tolerance, source)
