"""Design length and the checks made by eye (GOST 10286-75, 4.1 to 4.3)."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal

from acceptance import BadInput, Specification
from acceptance.belts.lot_rules import Fibre
from acceptance.belts.machines import MACHINE_ERROR_MM, MEASURING_PULLEYS
from acceptance.belts.mounting import AnyBelt
from acceptance.equipment import Equipment
from acceptance.groups import MatchedSet, SetClass, matched_sets
from acceptance.uncertainty import Influence
from acceptance.wording import _
from drivers.roles import Role
from procedures.belts.layout import Layout
from procedures.belts.machine import BeltMachine
from procedures.procedure import Procedure, Values
from procedures.rig import Fixture
from procedures.run import Run
from procedures.suitability import require_force_range
from procedures.window import Window

_NEAR_LIMIT_MM = 2 * MACHINE_ERROR_MM


@dataclass(frozen=True)
class Options:
    set_class: SetClass = SetClass.GENERAL
    set_size: int | None = None
    maker: str | None = None
    made: date | datetime | None = None
    fibre: Fibre | None = None

    def __post_init__(self) -> None:
        if self.set_size is not None and self.set_size < 2:
            raise ValueError(_("A set has at least 2 belts."))


class BeltLength(Procedure[AnyBelt, Options]):
    name = rig = "belt-length"
    equipment = (MEASURING_PULLEYS,)
    part_type = AnyBelt
    options_type = Options
    usual_checks = ("length",)
    other_checks = ("seating", "appearance", "teeth", "corner_radii")

    def run(self, run: Run) -> None:
        if "length" in self.checks:
            self._measure_length(run)
        for check in ("appearance", "teeth", "corner_radii"):
            self._ask(run, check)
        if run.findings.values.get("appearance") and (question := self.part.grade_question):
            self._grade(run, question)

    def _measure_length(self, run: Run) -> None:
        """Design length on equal pulleys under load (4.2)."""
        layout = self._layout(run.rig.fixture)
        machine = BeltMachine(run, layout, self.specification["measuring_force"])
        machine.fit_belt()
        machine.tension()
        machine.turn_pulleys(self.part.mounting.revolutions)
        reading = machine.settled_reading()
        length_mm = layout.length_mm(reading.span_mm)
        force_n = self.specification["measuring_force"].target
        run.findings.measure(
            "length",
            length_mm,
            Influence(Role.DISPLACEMENT, 2, reading.span_mm),
            Influence(MEASURING_PULLEYS.name, 1, layout.circumference_mm),
            Influence(Role.FORCE, layout.stretch_mm_n(force_n), reading.force_n, aim=force_n),
        )
        run.findings.measure_directly("measuring_force", reading.force_n, Role.FORCE)
        run.findings.observe("centre_distance", "mm", reading.span_mm, digits=6)
        self._ask(run, "seating")  # Judged under tension (4.3).
        machine.slacken()
        if self._is_near_a_limit(length_mm):
            run.findings.notes.append(
                _("The length is within 0.5 mm of a limit, the error that 4.2 allows a machine.")
            )

    def _ask(self, run: Run, check: str) -> None:
        if check in self.checks:
            conforms = run.operator.yes_no(check, self.part.visual_checks[check].question)
            run.findings.values[check] = Decimal(conforms)

    def _grade(self, run: Run, question: str) -> None:
        """A belt that misses grade 2 fails on appearance (appendix 1)."""
        grade = run.operator.choose("grade", question, ("1", "2", "none"))
        if grade == "none":
            run.findings.values["appearance"] = Decimal(False)
        else:
            run.findings.attributes["grade"] = grade

    def declare(self) -> Specification:
        belt, options = self.part, self.options
        for check in self.checks:
            if check != "length" and check not in belt.visual_checks:
                raise BadInput(
                    _(
                        "The check '{check}' cannot be made: {standard} gives nothing to judge "
                        "this belt by.",
                        check=check,
                        standard=belt.specification.standard,
                    )
                )
        if "seating" in self.checks and "length" not in self.checks:
            raise BadInput(_("Seating is checked while the length is measured. Add 'length'."))
        if options.set_size or options.set_class is not SetClass.GENERAL:
            belt.set_spread_mm(options.set_class)
        names, notes = set(self.checks), belt.size_notes
        if "length" in self.checks:
            names.add("measuring_force")
            if options.made is None and belt.must_rest:
                notes += (_("No date of manufacture was given: the rest time is not checked."),)
        return replace(belt.specification.only(names), notes=notes)

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        if "length" not in self.checks:
            return
        made, fibre = self.options.made, self.options.fibre
        if made and now < (rested := self.part.rested_at(made, fibre)):
            raise BadInput(
                _(
                    "The belts must rest after manufacture (4.2). Measure them after {time}.",
                    time=f"{rested:%Y-%m-%d %H:%M}",
                )
            )
        require_force_range(fixture, self.specification["measuring_force"], least_steps=4)
        self._layout(fixture).require_travel()
        self._layout(fixture).require_accuracy()

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        pulleys = MEASURING_PULLEYS.of_size(self.part.mounting.pulleys)
        return (pulleys,) if "length" in self.checks else ()

    def window(self, fixture: Fixture) -> Window | None:
        if "length" not in self.checks:
            return None
        layout = self._layout(fixture)
        lower_mm, upper_mm = map(layout.centres_mm, layout.good_mm)
        force = self.specification["measuring_force"]
        return Window("centre_distance", layout.loading_mm, (lower_mm, upper_mm), force)

    def label(self, values: Values) -> dict[str, str]:
        belt, options = self.part, self.options
        group = belt.group(values["length"], options.set_class) if "length" in values else None
        if group is None:
            return {}
        marking = belt.marking(group, options.maker, options.made)
        return {"group": group, "marking": marking} if marking else {"group": group}

    def match_sets(self, accepted: Mapping[str, Values]) -> tuple[MatchedSet, ...]:
        if not self.options.set_size or "length" not in self.checks:
            return ()
        lengths = {
            serial: found["length"] for serial, found in accepted.items() if "length" in found
        }
        spread_mm = self.part.set_spread_mm(self.options.set_class)
        return matched_sets(lengths, self.options.set_size, spread_mm)

    def _layout(self, fixture: Fixture) -> Layout:
        return Layout(self.part, float(self.part.mounting.circumference_mm), fixture)

    def _is_near_a_limit(self, length_mm: float) -> bool:
        limit = self.specification["length"]
        bounds = (float(bound) for bound in (limit.lower, limit.upper) if bound is not None)
        return any(abs(length_mm - bound) <= _NEAR_LIMIT_MM for bound in bounds)
