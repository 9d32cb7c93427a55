"""A belt's length on equal pulleys under load, and the checks made with it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from datetime import date, datetime
from decimal import Decimal

from acceptance import BadInput, Limit, Measurement, Part, Specification, Verdict
from acceptance.belts.lot_rules import Fibre
from acceptance.belts.machines import MACHINE_ERROR_MM, MEASURING_PULLEYS
from acceptance.belts.mounting import VARIATION, AnyBelt
from acceptance.belts.recheck import Recheck
from acceptance.belts.visual import checks_by_eye
from acceptance.equipment import Equipment
from acceptance.errors import cannot_use
from acceptance.groups import MatchedSet, SetClass, matched_sets
from acceptance.lots import Scheme, Sorting
from acceptance.spelling import skeleton
from acceptance.uncertainty import Influence
from acceptance.wording import _, suggestion
from drivers.roles import Role
from procedures.belts.layout import Layout
from procedures.belts.machine import BeltMachine
from procedures.procedure import Procedure, Values, require_positive
from procedures.rig import Fixture
from procedures.run import Findings, Run
from procedures.suitability import require_force_range
from procedures.window import Window

_NEAR_LIMIT_MM = 2 * MACHINE_ERROR_MM
_SHELF_LIFE = "shelf_life"
_SEATING_TURNS_PER_MIN = 6
"""Of the belt. Any faster, an axis could not hold the force on an uneven one."""


@dataclass(frozen=True)
class Options:
    set_class: SetClass = SetClass.GENERAL
    """II is higher precision, with narrower groups and sets."""
    set_size: int | None = None
    """Form as many matched sets of this size as a lot allows, by measured spread."""
    maker: str | None = None
    """For the marking."""
    made: date | datetime | None = None
    """When it was made. A belt that has not rested is refused. A bare date counts from its end."""
    fibre: Fibre | None = None
    """By GOST 10286-75, an artificial one rests 8 h and any other 12 h."""
    set_spread_mm: Decimal | None = None
    """A tighter spread than the standard's, or one for a belt that has none."""
    marked_group: str | int | None = None
    """Rechecks stored belts: one that has left this group is for review. With `set_size` it may
    leave it: give the belts set by set, and a set over its spread fails the lot."""

    def __post_init__(self) -> None:
        if self.set_size is not None and self.set_size < 2:
            raise ValueError(_("A set has at least 2 belts."))
        require_positive(self, "set_spread_mm", most=10**9)


class BeltLength(Procedure[AnyBelt, Options]):
    name = rig = "belt-length"
    equipment = (MEASURING_PULLEYS,)
    part_type = AnyBelt
    options_type = Options
    usual_checks = ("length",)
    other_checks = ("seating", "appearance", "teeth", "corner_radii", VARIATION, _SHELF_LIFE)
    asks_by_hand = True
    _age: Measurement | None = None

    @classmethod
    def lacking_for(cls, part: Part) -> set[str]:
        if not isinstance(part, AnyBelt):
            return set()
        return {*cls.other_checks} - {VARIATION, *checks_by_eye(part), part.storage and _SHELF_LIFE}

    def run(self, run: Run) -> None:
        if "length" in self.checks:
            self._measure_length(run)
        for check in ("appearance", "teeth", "corner_radii"):
            self._ask(run, check)
        if run.findings.values.get("appearance") and (question := self.part.grade_question):
            self._grade(run, question)
        self.check_by_hand(run)
        if self._age and self._age.value is not None:
            run.findings.values[_SHELF_LIFE] = self._age.value
            if self._age.verdict is Verdict.FAIL:
                run.findings.notes.append(_("The belt is older than its warranted shelf life."))

    def _measure_length(self, run: Run) -> None:
        layout, findings = self._layout(run.rig.fixture), run.findings
        machine = BeltMachine(run, layout, self.specification["measuring_force"])
        machine.fit_belt()
        machine.tension()
        middle_mm = None
        if VARIATION in self.checks or self.part.is_measured_turning:
            middle_mm = self._measure_variation(run, machine, layout)
        else:
            machine.turn_pulleys(self.part.mounting.revolutions)
        reading = machine.settled_reading()
        centres_mm = middle_mm if middle_mm and self.part.is_measured_turning else reading.span_mm
        length_mm = layout.length_mm(centres_mm)
        force_n = self.specification["measuring_force"].target
        findings.measure(
            "length",
            length_mm if self.specification["length"].step else round(length_mm, 2),
            Influence(Role.DISPLACEMENT, 2, centres_mm),
            Influence(MEASURING_PULLEYS.name, 1, layout.circumference_mm),
            Influence(Role.FORCE, layout.stretch_mm_n(force_n), reading.force_n, aim=force_n),
        )
        findings.measure_directly("measuring_force", reading.force_n, Role.FORCE)
        findings.observe("centre_distance", "mm", centres_mm, digits=6)
        self._ask(run, "seating")  # Judged under tension.
        self.check_by_hand(run, loaded=True)
        machine.slacken()
        self._recheck_group(findings, length_mm)
        if self._is_near_a_limit(length_mm):
            findings.notes.append(
                _("The length is within 0.5 mm of a limit, the error that a machine may have.")
            )

    def _measure_variation(self, run: Run, machine: BeltMachine, layout: Layout) -> float:
        """Gives the centre distance midway between the greatest and the least."""
        findings, once_round = run.findings, layout.nominal_mm / layout.circumference_mm
        machine.turn_pulleys(self.part.mounting.revolutions, _SEATING_TURNS_PER_MIN * once_round)
        findings.turning = machine.go_round(once_round)
        least_mm, *_others, most_mm = sorted(centres_mm for _deg, centres_mm in findings.turning)
        if any(limit.name == VARIATION for limit in self.specification.limits):
            ends = (
                Influence(Role.DISPLACEMENT, 1, most_mm),
                Influence(Role.DISPLACEMENT, -1, least_mm),
            )
            findings.measure(VARIATION, most_mm - least_mm, *ends)
        else:
            findings.observe(VARIATION, "mm", round(most_mm - least_mm, 2))
        return (most_mm + least_mm) / 2

    def _recheck_group(self, findings: Findings, length_mm: float) -> None:
        """On a boundary, either group will do."""
        if (marked := self._marked) is None:
            return
        name, lower_mm, upper_mm = marked
        findings.attributes["marked_group"] = name
        if not lower_mm <= (self.specification["length"].judge(length_mm).value or 0) <= upper_mm:
            remarks = findings.notes if self.options.set_size else findings.doubts_of_a_pass
            remarks.append(
                _("The belt has left its marked group. It may, if its set still meets the spread.")
            )

    def _ask(self, run: Run, check: str) -> None:
        if check in self.checks:
            conforms = run.operator.yes_no(check, self._by_eye[check].question)
            run.findings.values[check] = Decimal(conforms)

    def _grade(self, run: Run, question: str) -> None:
        """A belt that misses grade 2 fails on appearance (appendix 1)."""
        grade = run.operator.choose("grade", question, ("1", "2", "none"))
        if grade == "none":
            run.findings.values["appearance"] = Decimal(False)
        else:
            run.findings.attributes["grade"] = grade

    def declare(self) -> Specification:
        belt, options, checks = self.part, self.options, self.checks
        self._by_eye, self._marked = checks_by_eye(belt), self._marked_group()
        for check in self.lacking_for(belt).intersection(checks):
            raise BadInput(
                _(
                    "The check '{check}' cannot be made: {standard} gives nothing to judge "
                    "this belt by.",
                    check=check,
                    standard=belt.specification.standard,
                )
            )
        for check in self._under_load if "length" not in checks else ():
            raise BadInput(_("'{check}' is checked with the length. Add 'length'.", check=check))
        if _SHELF_LIFE in checks and options.made is None:
            raise BadInput(_("The shelf life counts from manufacture. Give the option 'made'."))
        if options.set_size or options.set_class is not SetClass.GENERAL:
            self._spread_mm()
        names, notes = set(checks), belt.size_notes
        if "length" in checks:
            if why := belt.why_unmeasurable:
                raise BadInput(why)
            names.add("measuring_force")
            if options.made is None and belt.must_rest:
                notes += (_("No date of manufacture was given: the rest time is not checked."),)
        share = belt.specification.only(names)
        more = [self._by_eye[check].limit for check in checks if check in self._by_eye]
        more += [self._shelf_life()] if _SHELF_LIFE in checks else []
        limits = (*share.limits, *(limit for limit in more if limit not in share.limits))
        return replace(share, limits=limits, notes=notes)

    @property
    def _under_load(self) -> list[str]:
        loaded = {"seating", VARIATION, *(c.name for c in self.by_hand.values() if c.loaded)}
        return [check for check in self.checks if check in loaded]

    def _marked_group(self) -> tuple[str, Decimal, Decimal] | None:
        if self.options.marked_group is None:
            return None
        marked = str(self.options.marked_group)
        groups = {skeleton(g[0]): g for g in self.part.groups(self.options.set_class) or ()}
        if skeleton(marked) not in groups:
            advice = suggestion("", (name for name, *_bounds in groups.values()))
            raise cannot_use(marked, advice)
        return groups[skeleton(marked)]

    def _spread_mm(self) -> Decimal:
        """A plan may tighten the spread of a set, or give one where there is none."""
        given_mm, set_class = self.options.set_spread_mm, self.options.set_class
        if given_mm is None:
            return self.part.set_spread_mm(set_class)
        with suppress(BadInput):
            return min(given_mm, self.part.set_spread_mm(set_class))
        return given_mm

    def _shelf_life(self) -> Limit:
        storage, day = self.part.storage, self._made_on
        assert storage
        days = Decimal((storage.due_after(day) - day).days)
        return Limit.at_most(_SHELF_LIFE, "days", [days], storage.source)

    @property
    def _made_on(self) -> date:
        made = self.options.made
        assert made
        return made.date() if isinstance(made, datetime) else made

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        made, fibre = self.options.made, self.options.fibre
        if made and self.part.storage:
            self._age = self._shelf_life().judge(Decimal((now.date() - self._made_on).days))
        if "length" not in self.checks:
            return
        if made and now < (rested := self.part.rested_at(made, fibre)):
            raise BadInput(
                _(
                    "The belts must rest after manufacture. Measure them after {time}.",
                    time=f"{rested:%Y-%m-%d %H:%M}",
                )
            )
        require_force_range(fixture, self.specification["measuring_force"], least_steps=4)
        self._layout(fixture).require_travel()
        self._layout(fixture).require_accuracy()

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        pulleys = MEASURING_PULLEYS.of_size(self.part.mounting.pulleys)
        return (*([pulleys] if "length" in self.checks else []), *self.hand_tools)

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

    def lot_scheme(self, size: int, max_rejects: int | None) -> Scheme:
        scheme, set_size = super().lot_scheme(size, max_rejects), self.options.set_size
        assert isinstance(scheme, Sorting)
        scheme = replace(scheme, companions=dict.fromkeys(self._under_load, ("length",)))
        if not (self._marked and set_size):
            return scheme
        if size % set_size or "length" not in self.checks:
            raise BadInput(_("Marked sets are rechecked whole, and by their length."))
        return Recheck(scheme, size, set_size, self._spread_mm())

    def match_sets(self, accepted: Mapping[str, Values]) -> tuple[MatchedSet, ...]:
        """Sets that were marked stay as they are."""
        if not (size := self.options.set_size) or "length" not in self.checks:
            return ()
        lengths = [(serial, own["length"]) for serial, own in accepted.items() if "length" in own]
        pools: dict[int | str | None, dict[str, Decimal]] = {}
        for place, (serial, length_mm) in enumerate(lengths):
            pool = place // size if self._marked else self._shared_group(length_mm)
            pools.setdefault(pool, {})[serial] = length_mm
        spread_mm = self._spread_mm()
        return tuple(
            each for pool in pools.values() for each in matched_sets(pool, size, spread_mm)
        )

    def _shared_group(self, length_mm: Decimal) -> str | None:
        belt = self.part
        return belt.group(length_mm, self.options.set_class) if belt.has_sets_of_one_group else None

    def _layout(self, fixture: Fixture) -> Layout:
        return Layout(self.part, float(self.part.mounting.circumference_mm), fixture)

    def _is_near_a_limit(self, length_mm: float) -> bool:
        limit = self.specification["length"]
        bounds = (float(bound) for bound in (limit.lower, limit.upper) if bound is not None)
        return any(abs(length_mm - bound) <= _NEAR_LIMIT_MM for bound in bounds)
