"""Running time and elongation on the bench (GOST 10286-75, 4.4 and 4.5; GOST 1284.2-89)."""

import math
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import ROUND_DOWN, Decimal
from typing import Literal

from acceptance import BadInput, Specification
from acceptance.belts.lot_rules import Inspector
from acceptance.belts.machines import FLEXIBLE_RULE, TEST_PULLEYS
from acceptance.belts.mounting import AnyBelt
from acceptance.equipment import Equipment
from acceptance.lots import Scheme
from acceptance.wording import _, joined
from drivers.roles import Role
from procedures.belts.brake import read_brake, report_power, set_brake
from procedures.belts.elongation import METHODS_AGREE_PERCENT, Elongation, disagreement
from procedures.belts.layout import Layout
from procedures.belts.machine import BeltMachine
from procedures.belts.running import Logbook, Running
from procedures.belts.tensioners import NoTension
from procedures.procedure import Procedure, require_positive
from procedures.rig import BenchFault, Fixture
from procedures.run import Findings, Run
from procedures.suitability import require_force_range

_ROOM_TO_SPARE = 0.005
"""The share of its length by which a belt can stretch past its limit and still be held."""
_MOST_UNCOUNTED = 0.02
"""The share of its running that a belt may spend outside its conditions and still be blamed."""
_LOST_PER_INTERRUPTION_S = 60
_RULE_OVER_GAUGE = (0.985, 1.005)
"""The rule measures a slack belt, which may be shorter than it is under load."""


@dataclass(frozen=True)
class Options:
    stop_after_h: float | None = None
    """End the test early. A belt that is still whole is then `incomplete`."""
    sample: Inspector = Inspector.CUSTOMER
    """Whose sample of GOST 10286-75, table 9, a lot draws: three belts, or the maker's four."""
    tension_n: Decimal | None = None
    """For GOST 1284.2-89, where the standard gives no load for this length. Without it, the
    load of the reference length is used, and the belt neither passes nor fails."""
    power_kw: Decimal | None = None
    """Likewise."""
    power_from: Literal["brake", "drive"] = "brake"
    """Typed from the brake's display, or read from the drive, with the motor's losses."""

    def __post_init__(self) -> None:
        require_positive(self, "stop_after_h", most=10**9)
        require_positive(self, "tension_n", "power_kw")


class BeltRunIn(Procedure[AnyBelt, Options]):
    name = rig = "belt-run-in"
    needs = (Role.FORCE, Role.DISPLACEMENT, Role.SPINDLE)
    equipment = (TEST_PULLEYS, FLEXIBLE_RULE)
    part_type = AnyBelt
    options_type = Options
    memory_type = Logbook
    usual_checks = ("running_time", "elongation")
    other_checks = ("life",)

    def run(self, run: Run) -> None:
        book: Logbook = run.memory
        layout = self._layout(run.rig.fixture)
        machine = BeltMachine(run, layout, self.specification["run_in_force"])
        running = Running(run, layout, machine.tensioner, book, self.options.power_from == "drive")
        last_h = self.options.stop_after_h or math.inf

        if doubt := self.part.doubt_of_load:
            run.note(doubt)
        self._mount(run, machine, layout, book)
        if not book.went_slack and book.counted_h < running.required_h:
            self._run_for(run, running, min(running.required_h, last_h))
        if not book.went_slack and book.counted_h >= running.required_h:
            self._recheck_brake(run, running)
            self._measure_elongation(run, machine, book)
            if self._intact and book.intact is None:
                book.intact = run.operator.yes_no("intact", self._intact.question)
                run.save()
            if "life" in self.checks:
                machine.refit_belt()
                running.until(last_h)
        if book.went_slack:
            machine.take_over()
            self._confirm_break(run, book)
        machine.slacken()

    def _run_for(self, run: Run, running: Running, hours: float) -> None:
        if self._power:
            set_brake(run, running, self._power)
        if not run.memory.went_slack:
            running.until(hours)

    def _recheck_brake(self, run: Run, running: Running) -> None:
        """A brake that is only looked at may have drifted since."""
        book: Logbook = run.memory
        if self._power and not (running.reads_power or book.brake_rechecked):
            if (shown_kw := read_brake(run, running, self._power)) is None:
                raise BenchFault(_("The tension was lost while the brake was read."))
            book.typed_kw.append(shown_kw)
            book.brake_rechecked = True
            run.save()

    def _mount(self, run: Run, machine: BeltMachine, layout: Layout, book: Logbook) -> None:
        """The outer length before the test (4.5), then the belt under its load (4.4)."""
        if book.first_centres_mm is not None:
            try:
                if self._needs_tension(book):
                    self._refit(machine, book)
                elif not book.went_slack:
                    machine.take_over()
            except NoTension:  # It may have broken after its progress was last stored.
                book.went_slack = True
            return
        outer_mm = float(self.part.mounting.outer_mm)
        taped, taut = not run.rig.fixture.elongation_from_gauge, self.part.is_taped_taut
        if taped and not taut:
            book.first_outer_mm = self._outer_length(run, outer_mm, 0.95, 1.05)
        machine.fit_belt()
        machine.tension()
        centres_mm = self._seated_centres_mm(machine)
        if taped and taut:
            book.first_outer_mm = self._outer_length(run, outer_mm, 0.95, 1.05)
        by_gauge_mm = layout.length_mm(centres_mm) + outer_mm - layout.nominal_mm
        least, most = _RULE_OVER_GAUGE
        if book.first_outer_mm and not least <= float(book.first_outer_mm) / by_gauge_mm <= most:
            run.note(
                _(
                    "{typed} mm was typed, but the gauge makes it about {length:.0f} mm. "
                    "Measure again.",
                    typed=book.first_outer_mm,
                    length=by_gauge_mm,
                )
            )
            if not taut:
                machine.slacken()
            book.first_outer_mm = self._outer_length(run, outer_mm, 0.95, 1.05)
            if not taut:
                machine.refit_belt()
                centres_mm = self._seated_centres_mm(machine)
        book.first_centres_mm = centres_mm
        run.save()

    def _needs_tension(self, book: Logbook) -> bool:
        """For what a resumed test does next. A belt that has run its time may be off the rig."""
        if book.went_slack or book.last_centres_mm is None:
            return not book.went_slack
        if book.first_outer_mm and not book.last_outer_mm:
            return self.part.is_taped_taut
        return "life" in self.checks

    def _seated_centres_mm(self, machine: BeltMachine) -> float:
        machine.turn_pulleys(self.part.mounting.revolutions)
        return machine.settled_reading().span_mm

    def _refit(self, machine: BeltMachine, book: Logbook) -> None:
        """A belt goes back to about the length that it had. Another belt does not."""
        outer_mm, why = float(self.part.mounting.outer_mm), ""
        was_mm = book.moved_mm or book.first_centres_mm
        if was_mm and not book.moved_mm and book.trend.points:  # Begun by the first release.
            was_mm += book.trend.points[-1][1] * outer_mm / 200
        for _try in range(2):
            machine.refit_belt(why)
            now_mm = machine.settled_reading().span_mm
            was, now = (book.stretch_percent(mm or now_mm, outer_mm) for mm in (was_mm, now_mm))
            if abs(now - was) <= METHODS_AGREE_PERCENT:
                return
            why = _(
                "The stretch was {was:z.1f} % and is now {now:z.1f} %. Is it the same belt?",
                was=was,
                now=now,
            )
        book.doubts.append(why)

    def _measure_elongation(self, run: Run, machine: BeltMachine, book: Logbook) -> None:
        if book.last_centres_mm is None:
            book.last_centres_mm = machine.settled_reading().span_mm
            run.save()
        if not self.part.is_taped_taut:
            machine.slacken()
        if book.first_outer_mm and not book.last_outer_mm:
            first_mm = float(book.first_outer_mm)
            last_mm = self._outer_length(run, first_mm, 0.99, 1.15)
            if not self._elongation.methods_agree(book, last_mm):
                # A slip of the finger could tip a verdict.
                run.note(disagreement())
                last_mm = self._outer_length(run, first_mm, 0.99, 1.15)
            book.last_outer_mm = last_mm
            run.save()
        machine.slacken()

    def _outer_length(self, run: Run, about_mm: float, least: float, most: float) -> Decimal:
        run.step("measure", _("Measuring the outer length"))
        question = _(
            "Measure belt {serial} round its outer face with a flexible rule. Type it in mm.",
            serial=run.serial,
        )
        key = "first_outer_length" if run.memory.first_centres_mm is None else "outer_length"
        return run.operator.number(key, question, round(least * about_mm), round(most * about_mm))

    def _confirm_break(self, run: Run, book: Logbook) -> None:
        """A dead load cell and a thrown belt look just like a break, so a person has to see it."""
        question = _(
            "The tension was lost after {hours:.2f} h, so the drive is off. Is the belt broken?",
            hours=book.counted_h,
        )
        book.broken = book.went_slack = run.operator.yes_no("broken", question)
        if not book.broken:
            raise BenchFault(_("The tension was lost on a whole belt. Check the bench and resume."))

    def report(self, memory: Logbook, findings: Findings, interruptions: int) -> None:
        book = memory
        # No coarser than the limit, or a belt that has just run its time would fall short of it.
        least_h = self.specification["running_time"].lower or Decimal(0)
        step_h = Decimal(10) ** min(-4, int(least_h.as_tuple().exponent))
        hours = Decimal(str(book.counted_h)).quantize(step_h, ROUND_DOWN)
        findings.trend = book.trend
        findings.doubts += [*book.doubts, *filter(None, [self.part.doubt_of_load])]
        findings.observe("counted_time", "h", book.counted_h, digits=6)
        findings.observe("uncounted_time", "h", book.uncounted_s / 3600, digits=3)
        if book.counted_s:
            findings.measure_directly("run_in_force", book.force_n_s / book.counted_s, Role.FORCE)
            findings.measure_directly("run_in_speed", book.rpm_s / book.counted_s, Role.SPINDLE)
        elif not book.broken:
            return
        self._elongation.report(book, findings)
        self._report_load(book, findings)
        required = self.specification["running_time"]
        unseen_s = book.uncounted_s + interruptions * _LOST_PER_INTERRUPTION_S
        if book.broken:
            findings.observe("life", "h", book.counted_h, digits=6)
        if required.judge(hours).verdict == "pass":
            findings.values["running_time"] = hours
        elif book.broken and self._power and self._power.name not in findings.values:
            findings.notes.append(_("The belt broke before its power was known."))
        elif not book.broken:
            findings.notes.append(_("The test ended early, with the belt whole."))
        elif required.judge(hours + Decimal(unseen_s / 3600)).verdict == "pass":
            findings.notes.append(_("The belt broke too near its required time to be judged."))
        else:
            findings.values["running_time"] = hours
            findings.notes.append(_("The belt broke before its required time."))
        mistreated = book.uncounted_s > max(_MOST_UNCOUNTED * book.counted_s, 300)
        if mistreated and any(
            m.verdict == "fail" for m in self.specification.judge(findings.values)
        ):
            findings.blame = _("The belt ran too long outside its conditions to be failed.")

    def _report_load(self, book: Logbook, findings: Findings) -> None:
        if self._power:
            report_power(book, findings, self._power)
        if book.intact is not None:
            findings.values["intact"] = Decimal(book.intact)

    def declare(self) -> Specification:
        if self.part.mounting.run_in_pulley_mm is None:
            raise BadInput(
                _("No run-in is known for this belt. Add [belt.run_in] to a part file for it.")
            )
        self.part = self.part.under_load(self.options.tension_n, self.options.power_kw)
        held = ("run_in_force", "run_in_speed", "run_in_power")
        self._intact = self.part.visual_checks.get("intact")
        names = (*self.usual_checks, *held, *(["intact"] if self._intact else []))
        specification = self.part.specification.only(names)
        needed = (specification["running_time"], *specification.conditions)
        if any(each.lower is None for each in needed):
            raise BadInput(joined(" ", specification.notes))
        self._power = next((each for each in needed if each.name == "run_in_power"), None)
        if self.options.power_from == "drive" and not self._power:
            raise BadInput(_("This belt is run with no load. Remove power_from."))
        return replace(specification, notes=self.part.specification.notes)

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        require_force_range(fixture, self.specification["run_in_force"], least_steps=4)
        if self.options.power_from == "drive" and not fixture.reads_power:
            raise BadInput(_("This drive does not report its power. Remove power_from."))
        allowed = float(self.specification["elongation"].upper or 0) / 100
        self._layout(fixture).require_travel(allowed + _ROOM_TO_SPARE)
        if (rpm := self.specification["run_in_speed"].target) > (fixture.rpm or 0):
            raise BadInput(
                _(
                    "This test needs {rpm:g} rpm, and the station allows {most:g}.",
                    rpm=rpm,
                    most=fixture.rpm,
                )
            )

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        pulleys = TEST_PULLEYS.of_size(self.part.mounting.pulleys)
        return (pulleys,) if fixture.elongation_from_gauge else (pulleys, FLEXIBLE_RULE)

    def lot_scheme(self, size: int, max_rejects: int | None) -> Scheme:
        own = self.part.run_in_scheme(size, self.checks, self.options.sample)
        return own or super().lot_scheme(size, max_rejects)

    @property
    def _elongation(self) -> Elongation:
        return Elongation(self.specification, float(self.part.mounting.outer_mm))

    def _layout(self, fixture: Fixture) -> Layout:
        return Layout(self.part, math.pi * float(self.part.mounting.run_in_pulley_mm or 0), fixture)
