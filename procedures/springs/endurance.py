"""Cycles a spring between two heights for the endurance that its class or its drawing asks."""

from dataclasses import dataclass, field, replace
from datetime import datetime
from decimal import Decimal

from acceptance import BadInput, Limit, Specification
from acceptance.limits import FROM_OPTIONS
from acceptance.springs.points import AnySpring
from acceptance.uncertainty import Influence
from acceptance.wording import _
from drivers.roles import Role
from procedures.procedure import Procedure, require_positive
from procedures.progress import Progress, Trend
from procedures.rig import BenchFault, Fixture
from procedures.run import Findings, Run
from procedures.springs.stroke import Stroke
from procedures.springs.tester import Tester, load_spring, take_over_spring
from procedures.suitability import require_force_near, require_span_range

_PRELOAD = 0.2
"""The share of the stroke that stays in the spring, unless a height is given."""
_BROKEN_BELOW = 0.75
"""The share of the force last measured."""
_RECOVERS = 0.02
"""The most of its force that a spring regains by resting."""
_PRESET_CYCLES = 3
_READINGS = 20


@dataclass(frozen=True)
class Options:
    cycles: int | None = None
    """By default the part file's, or the class's: 100,000 for II, and a recalled 5,000,000 for
    I."""
    from_mm: Decimal | None = None
    """The height at which a cycle begins. By default, a fifth of the way to `to_mm`."""
    to_mm: Decimal | None = None
    """By default, the control height."""
    read_every: int | None = None
    """Cycles between settled readings of the force. By default, a twentieth of all."""
    max_loss_percent: Decimal | None = None
    """The loss of force that is allowed. OST2 D80-1-73 sets no limit."""

    def __post_init__(self) -> None:
        require_positive(self, "cycles", "read_every", "max_loss_percent", most=10**9)


@dataclass
class Logbook:
    """All that must survive an interruption."""

    cycles: int = 0
    first_n: float | None = None
    last_n: float = 0.0
    first_mm: float = 0.0
    last_mm: float = 0.0
    """The heights at which those forces were read."""
    read_at_cycle: int = 0
    gave_way: bool = False
    broken: bool = False
    doubts: list[str] = field(default_factory=list)
    trend: Trend = field(default_factory=lambda: Trend("force_loss", "cycles"))

    @property
    def loss_percent(self) -> float:
        return 100 * (1 - self.last_n / self.first_n) if self.first_n else 0.0


class SpringEndurance(Procedure[AnySpring, Options]):
    name = "spring-endurance"
    rig = "spring"
    needs = (Role.FORCE, Role.DISPLACEMENT, Role.AXIS)
    part_type = AnySpring
    options_type = Options
    memory_type = Logbook
    usual_checks = ("cycles",)

    def run(self, run: Run) -> None:
        book: Logbook = run.memory
        if not book.gave_way:
            tester = self._mount(run, book)
            self._cycle(run, tester, book)
            tester.unload()
        if book.gave_way:
            self._confirm_break(run, book)

    def _mount(self, run: Run, book: Logbook) -> Tester:
        if book.first_n is not None:
            tester = take_over_spring(run, self._stroke)
            force_n = tester.settle_at_end().force_n
            if force_n > (1 + _RECOVERS) * book.last_n:
                book.doubts.append(
                    _(
                        "The force was {was:.4g} N and is now {now:.4g} N. Is it the same spring?",
                        was=book.last_n,
                        now=force_n,
                    )
                )
            return tester
        tester = load_spring(run, self._stroke, self._stroke.passes(self.part))
        free_mm = self._stroke.height_mm(tester.known.contact_mm)
        if not self._stroke.opens and (  # Initial tension hides a free length from one stroke.
            doubt := Stroke.to(self.part, None).doubt_of(free_mm, tester.known.rate_n_mm)
        ):
            book.doubts.append(doubt)
        tester.preset(_PRESET_CYCLES)
        sample = tester.read_at(self._stroke.end_mm)
        book.first_n = book.last_n = sample.force_n
        book.first_mm = book.last_mm = sample.span_mm
        book.trend.add(0, 0)
        run.save()
        return tester

    def _cycle(self, run: Run, tester: Tester, book: Logbook) -> None:
        every = self.options.read_every or max(1, self._cycles // _READINGS)
        sample = run.rig.poll()
        first, began_s = book.cycles, sample.time_s
        run.step("cycle", _("Cycling"))
        while book.cycles < self._cycles:
            sample = tester.cycle(sample, self._from_mm)
            due = book.cycles + 1 in (self._cycles, book.read_at_cycle + every)
            if due or sample.force_n < _BROKEN_BELOW * book.last_n:
                sample = tester.settle_at_end()
                if sample.force_n < _BROKEN_BELOW * book.last_n:
                    book.gave_way = True
                    run.save()
                    return
                book.last_n, book.read_at_cycle = sample.force_n, book.cycles + 1
                book.last_mm = sample.span_mm
                book.trend.add(book.read_at_cycle, book.loss_percent)
            book.cycles += 1
            left_s = (
                (sample.time_s - began_s) / (book.cycles - first) * (self._cycles - book.cycles)
            )
            figures = {"force_n": book.last_n, "loss_percent": book.loss_percent}
            run.progress(Progress(book.cycles, self._cycles, "cycles", left_s, figures, book.trend))

    def _confirm_break(self, run: Run, book: Logbook) -> None:
        """A faulty load cell looks just like a break, so a person has to see it."""
        question = _(
            "The force fell away after {count} cycles. Is the spring broken?", count=book.cycles
        )
        book.broken = book.gave_way = run.operator.yes_no("broken", question)
        if not book.broken:
            raise BenchFault(_("The force was lost on a whole spring. Check the bench and resume."))

    def report(self, memory: Logbook, findings: Findings, interruptions: int) -> None:
        book = memory
        findings.trend = book.trend
        findings.doubts += book.doubts
        findings.observe("cycles_done", "cycles", book.cycles, digits=12)
        findings.observe("from_height", "mm", self._from_mm, digits=5)
        findings.observe("to_height", "mm", self._stroke.end_mm, digits=5)
        if book.first_n:
            findings.observe("first_force", "N", book.first_n)
            findings.observe("last_force", "N", book.last_n)
            findings.observe("loss_of_force", "%", round(book.loss_percent, 2))
        if book.broken or book.cycles == self._cycles:
            findings.values["cycles"] = Decimal(book.cycles)
        if book.broken:
            findings.notes.append(_("The spring broke before its required count."))
        elif book.cycles == self._cycles:
            findings.measure("force_loss", book.loss_percent, *self._behind_loss(book))

    def _behind_loss(self, book: Logbook) -> tuple[Influence, ...]:
        """Two forces that should have been read at one height."""
        first_n = book.first_n or self._stroke.force_n
        per_n = 100 / first_n
        per_mm = per_n * self._stroke.rate_n_mm
        return (
            Influence(Role.FORCE, per_n * book.last_n / first_n, first_n),
            Influence(Role.FORCE, -per_n, book.last_n),
            Influence(Role.DISPLACEMENT, per_mm, book.first_mm),
            Influence(Role.DISPLACEMENT, -per_mm, book.last_mm, aim=book.first_mm),
        )

    @classmethod
    def characteristics(cls) -> tuple[str, ...]:
        return ("cycles", "force_loss")

    def declare(self) -> Specification:
        options = self.options
        spring, (from_mm, to_mm) = self.part, self.part.cycled_mm
        stroke = self._stroke = Stroke.to(spring, options.to_mm or to_mm)
        self._from_mm = float(
            options.from_mm or from_mm or stroke.height_mm(_PRELOAD * stroke.length_mm)
        )
        if not 0 <= stroke.deflection_mm(self._from_mm) <= 0.9 * stroke.length_mm:
            raise BadInput(
                _(
                    "from_mm must lie between the free height, {free:.2f} mm, and {most:.2f} mm.",
                    free=stroke.free_mm,
                    most=stroke.height_mm(0.9 * stroke.length_mm),
                )
            )
        cycles, notes = spring.endurance, spring.specification.notes
        if options.cycles:
            cycles = Limit("cycles", "cycles", None, Decimal(options.cycles), None, FROM_OPTIONS)
        elif cycles is None:
            raise BadInput(_("No endurance is known for this spring. Give the option 'cycles'."))
        elif cycles.source.status == "recalled":
            notes += (_("The exponent of this class's endurance is illegible, and is recalled."),)
        self._cycles = int(cycles.lower or 0)
        limits = [cycles]
        if options.max_loss_percent:
            limits.append(
                Limit("force_loss", "%", None, None, options.max_loss_percent, FROM_OPTIONS)
            )
        else:
            limits += [each for each in spring.specification.limits if each.name == "force_loss"]
        share = spring.specification.only([limit.name for limit in limits])
        return replace(share, limits=tuple(limits), notes=notes)

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        stroke = self._stroke
        require_force_near(fixture, stroke.force_n, least_steps=20)
        require_span_range(fixture, stroke.loading_mm, stroke.end_mm, stroke.length_mm / 400)
