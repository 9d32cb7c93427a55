"""Force at the control height (OST2 D80-1-73, clause 10)."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from acceptance import Limit, Specification
from acceptance.springs import Spring
from acceptance.uncertainty import Influence
from acceptance.units import significant
from acceptance.wording import _
from drivers.roles import Role
from procedures.procedure import Procedure
from procedures.rig import Fixture, Sample
from procedures.run import Findings, Run
from procedures.springs.stroke import Stroke
from procedures.springs.tester import load_spring
from procedures.suitability import require_force_accuracy, require_force_range, require_span_range
from procedures.window import Window

_HEIGHT_TOLERANCE = 0.005
"""As a share of the stroke, and so of the force. The standard sets none."""
_RATE_FROM = 0.5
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


class SpringForce(Procedure[Spring, Options]):
    name = "spring-force"
    rig = "spring"
    needs = (Role.FORCE, Role.DISPLACEMENT, Role.AXIS)
    part_type = Spring
    options_type = Options
    usual_checks = ("control_force",)

    def run(self, run: Run) -> None:
        tester = load_spring(run, self._stroke, self.options.cautious)
        tester.preset(self.options.preset_cycles)
        touch = tester.touch()
        midway = tester.read_near(_RATE_FROM)
        control = tester.read_at(self._stroke.end_mm)
        run.findings.measure(
            "control_force",
            control.force_n,
            Influence(Role.FORCE, 1, control.force_n),
            Influence(
                Role.DISPLACEMENT,
                _rate_n_mm(midway, control),
                control.span_mm,
                aim=self._stroke.end_mm,
            ),
        )
        run.findings.measure_directly("control_height", control.span_mm, Role.DISPLACEMENT)
        run.findings.curve = tester.curve
        self._describe(run.findings, touch, midway, control)
        tester.unload()

    def _describe(self, findings: Findings, touch: Sample, midway: Sample, control: Sample) -> None:
        """Rate, free height and initial tension, none of which the standard judges."""
        stroke = self._stroke
        rate_n_mm = _rate_n_mm(midway, control)
        at_touch_n = midway.force_n - rate_n_mm * abs(midway.span_mm - touch.span_mm)
        # Coils held shut by initial tension meet the touch force with next to no deflection.
        closed = stroke.opens and at_touch_n > 1.5 * touch.force_n
        touched_mm = 0 if closed else touch.force_n / rate_n_mm
        free_mm = stroke.height_mm(stroke.deflection_mm(touch.span_mm) - touched_mm)
        findings.observe("rate", "N/mm", rate_n_mm)
        findings.observe("free_height", "mm", free_mm)
        if stroke.opens:
            findings.observe("initial_tension", "N", at_touch_n if closed else 0, digits=3)

    def declare(self) -> Specification:
        spring = self.part.as_drawn(self.options.active_coils, self.options.control_height_mm)
        self.part = spring
        self._stroke = Stroke.of(spring, float(spring.control_height_mm))
        height = Limit.around(
            "control_height",
            "mm",
            spring.control_height_mm,
            significant(_HEIGHT_TOLERANCE * self._stroke.length_mm, digits=2),
            spring.specification["control_height"].source,
        )
        return replace(spring.specification, conditions=(height,))

    def window(self, fixture: Fixture) -> Window:
        height, force = self.specification["control_height"], self.specification["control_force"]
        heights_mm = (height.target - height.leeway, height.target + height.leeway)
        return Window("height", self._stroke.loading_mm, heights_mm, force)

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        force = self.specification["control_force"]
        require_force_range(fixture, force, least_steps=20)
        require_force_accuracy(fixture, force)
        step_mm = self.specification["control_height"].leeway / 2
        require_span_range(fixture, self._stroke.loading_mm, self._stroke.end_mm, step_mm)


def _rate_n_mm(midway: Sample, control: Sample) -> float:
    return (control.force_n - midway.force_n) / abs(control.span_mm - midway.span_mm)
