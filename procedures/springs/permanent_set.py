"""Presses or holds a spring at a stated height, and judges the free height that it loses."""

from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal

from acceptance import BadInput, Limit, Source, Specification
from acceptance.limits import FROM_OPTIONS, GIVEN
from acceptance.springs.points import AnySpring
from acceptance.uncertainty import Influence
from acceptance.units import significant
from acceptance.wording import _
from drivers.roles import Role
from procedures.handling import back_off
from procedures.procedure import Procedure, require_positive
from procedures.progress import Progress, Trend
from procedures.rig import BenchFault, Fixture, Sample
from procedures.run import Findings, Run
from procedures.springs.first_stroke import FirstStroke
from procedures.springs.stroke import Stroke
from procedures.springs.tester import Tester, load_spring, take_over_spring
from procedures.suitability import require_force_near, require_span_range

_SET, _HEIGHT, _HOLD = "permanent_set", "pressed_height", "holding_time"
_LIGHT = 0.25
"""Of the stroke to the last point: enough to show the spring's line, and too little to set it."""
_HELD_WITHIN = 0.005
_LOST_BELOW = 0.5


@dataclass(frozen=True)
class Options:
    height_mm: Decimal | None = None
    """To which it is pressed, short of solid. This and the others default to the part file's."""
    hold_h: Decimal | None = None
    """How long it is held there."""
    presses: int | None = None
    """How often it is pressed."""
    max_set_mm: Decimal | None = None
    """The free height that it may lose."""

    def __post_init__(self) -> None:
        require_positive(self, *vars(self))


@dataclass
class Logbook:
    """All that must survive an interruption."""

    first_mm: float | None = None
    last_mm: float | None = None
    """The free heights."""
    rate_n_mm: float = 0.0
    presses: int = 0
    held_s: float = 0.0
    pressed_mm: float | None = None


class SpringSet(Procedure[AnySpring, Options]):
    name = "spring-set"
    rig = "spring"
    needs = (Role.FORCE, Role.DISPLACEMENT, Role.AXIS)
    part_type = AnySpring
    options_type = Options
    memory_type = Logbook
    usual_checks = (_SET,)

    def run(self, run: Run) -> None:
        book: Logbook = run.memory
        stroke, light = self._stroke, self._light
        if book.first_mm is None:
            tester = load_spring(run, light, cautious=False)
            book.first_mm, book.rate_n_mm = _free_height(tester, light)
            run.save()
        else:
            tester = take_over_spring(run, light)
        tester.unload()
        held = self._press(run, book)
        # What the spring bears at the held height tells where to look for its new free height.
        free_mm = stroke.height_mm(
            stroke.deflection_mm(held.span_mm) - held.force_n / book.rate_n_mm
        )
        shift_mm = 0.0 if stroke.opens else free_mm - light.free_mm
        light = Stroke(light.free_mm + shift_mm, light.end_mm + shift_mm, light.rate_n_mm)
        tester = Tester(run, light, FirstStroke(run.rig, light, cautious=False).make())
        book.last_mm = _free_height(tester, light)[0]
        tester.unload()
        back_off(run.rig, stroke.loading_mm)

    def _press(self, run: Run, book: Logbook) -> Sample:
        """The last press is the one that is held."""
        run.step("preset", _("Pressing"))
        stroke = self._stroke
        tester = Tester(run, stroke, FirstStroke(run.rig, stroke, stroke.passes(self.part)).make())
        sample = tester.settle_at_end()
        while book.presses + 1 < self._presses:
            book.presses += 1
            tester.preset(1)
            sample = tester.settle_at_end()
        if self._hold_h:
            self._hold(run, book, sample)
            sample = tester.settle_at_end()
        book.pressed_mm = sample.span_mm
        run.save()
        tester.unload()
        return sample

    def _hold(self, run: Run, book: Logbook, first: Sample) -> None:
        run.step("run", _("Holding"))
        hours, before = float(self._hold_h or 0), first
        longest_s, trend = run.rig.fixture.longest_poll_s, Trend("force_loss", "h")
        while book.held_s < 3600 * hours:
            sample = run.rig.watch()
            if sample.force_n < _LOST_BELOW * first.force_n:
                raise BenchFault(_("The force was lost while the spring was held. Is it broken?"))
            book.held_s += min(sample.time_s - before.time_s, longest_s)
            before, left_s = sample, max(0.0, 3600 * hours - book.held_s)
            figures = {"force_n": sample.force_n}
            run.progress(Progress(book.held_s / 3600, hours, "h", left_s, figures, trend))

    def report(self, memory: Logbook, findings: Findings, interruptions: int) -> None:
        first_mm, last_mm = memory.first_mm, memory.last_mm
        if first_mm is None or last_mm is None or memory.pressed_mm is None:
            return
        findings.observe("first_free_height", "mm", first_mm, digits=5)
        findings.observe("last_free_height", "mm", last_mm, digits=5)
        findings.measure_directly(_HEIGHT, memory.pressed_mm, Role.DISPLACEMENT)
        findings.values[_HOLD] = Decimal(memory.held_s / 3600).quantize(Decimal("1e-6"), "ROUND_UP")
        set_mm = (last_mm - first_mm) * (1 if self._stroke.opens else -1)
        ends = Influence(Role.DISPLACEMENT, 1, first_mm), Influence(Role.DISPLACEMENT, -1, last_mm)
        findings.measure(_SET, set_mm, *ends)
        if self.specification[_SET].judge(-set_mm).verdict == "fail":
            findings.doubts.append(_("The spring has grown under load. Is it the same spring?"))

    def declare(self) -> Specification:
        spring, options, drawn = self.part, self.options, self.part.pressing
        share = spring.specification.only([_SET])
        limits = share.limits
        if options.max_set_mm:
            limits = (Limit.at_most(_SET, "mm", [options.max_set_mm], FROM_OPTIONS),)
        height_mm = options.height_mm or (drawn and drawn.height_mm)
        if not (limits and height_mm):
            raise BadInput(
                _("Give the options height_mm and max_set_mm, or add [spring.permanent_set].")
            )
        self._hold_h = options.hold_h or (drawn and drawn.hold_h)
        self._presses = options.presses or (drawn.presses if drawn else 1)
        stroke = self._stroke = Stroke.to(spring, height_mm)
        light_mm = _LIGHT * min(stroke.length_mm, Stroke.to(spring, None).length_mm)
        initial_n = float(spring.initial_tension_n)
        rate_n_mm = stroke.rate_n_mm + initial_n / light_mm - initial_n / stroke.length_mm
        self._light = Stroke(stroke.free_mm, stroke.height_mm(light_mm), rate_n_mm)
        own = Source(share.part, "spring", GIVEN)
        within_mm = significant(_HELD_WITHIN * stroke.length_mm, digits=2)
        held = [
            Limit.around(
                _HEIGHT, "mm", height_mm, within_mm, FROM_OPTIONS if options.height_mm else own
            )
        ]
        if self._hold_h:
            held.append(
                Limit(_HOLD, "h", None, self._hold_h, None, FROM_OPTIONS if options.hold_h else own)
            )
        return replace(share, limits=limits, conditions=tuple(held))

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        stroke, limit = self._stroke, self.specification[_SET]
        require_force_near(fixture, stroke.force_n, least_steps=50)
        require_span_range(fixture, stroke.loading_mm, stroke.end_mm, float(limit.upper or 0) / 10)


def _free_height(tester: Tester, light: Stroke) -> tuple[float, float]:
    """Along the spring's line on the loading stroke, with that line's rate.

    Initial tension shifts an extension spring's by as much before the press as after it.
    """
    tester.preset(1)
    near, far = (tester.read_at(light.height_mm(share * light.length_mm)) for share in (0.4, 1))
    rate_n_mm = (far.force_n - near.force_n) / abs(far.span_mm - near.span_mm)
    if rate_n_mm <= 0:
        raise BenchFault(_("The force is far below that of the first stroke. Check the cell."))
    return light.height_mm(light.deflection_mm(near.span_mm) - near.force_n / rate_n_mm), rate_n_mm
