"""A bearing seat's mean diameter and its variation (GOST 3325-85, 2.3, 2.8 and 3.11)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from statistics import mean

from acceptance import BadInput, Limit, Specification, Verdict
from acceptance.equipment import Equipment
from acceptance.seats import BearingSeat
from acceptance.seats.form import ACROSS, ALONG
from acceptance.seats.sizes import GAUGED_SHARE
from acceptance.units import plain
from acceptance.wording import _
from procedures.gauging.by_hand import GaugedByHand
from procedures.gauging.comparator import STEP_MM, Gauge, Gauging, GaugingOptions, gauged
from procedures.rig import Fixture
from procedures.run import Findings, Run

_MOST_PLACES = 12
_TAPER = "taper_deviation"
_TYPED_REACH = 100
"""In limits. A typed value beyond it is in the wrong unit."""
_FORM_TESTER = Equipment("form-tester")
_ROUGHNESS_TESTER = Equipment("roughness-tester", unit="µm")
_INDICATOR = Equipment("dial-indicator")
_READ_FROM = {
    "roundness": _FORM_TESTER,
    "profile": _FORM_TESTER,
    "roughness": _ROUGHNESS_TESTER,
    "shoulder_roughness": _ROUGHNESS_TESTER,
    "shoulder_runout": _INDICATOR,
    "coaxiality": _INDICATOR,
}

Readings = Sequence[Sequence[Decimal]]
"""By section, and then by angle."""


@dataclass(frozen=True)
class Options(GaugingOptions):
    sections: int = 3
    """Along the seat, from 2 to 12."""
    angles: int = 3
    """In each section. Three see at least 75 % of an oval, and two may see none of it."""

    def __post_init__(self) -> None:
        if not (2 <= self.sections <= _MOST_PLACES and 2 <= self.angles <= _MOST_PLACES):
            raise ValueError(_("sections and angles must each be from 2 to 12."))


class BearingSeatGauging(GaugedByHand[BearingSeat, Options]):
    name = "bearing-seat"
    part_type = BearingSeat
    options_type = Options
    usual_checks = ("diameter",)
    other_checks = tuple(_READ_FROM)
    equipment = (*GaugedByHand.equipment, _FORM_TESTER, _ROUGHNESS_TESTER, _INDICATOR)

    def run(self, run: Run) -> None:
        if self.takes_sizes:
            with gauged(run, self.gauging) as gauge:
                readings = self._go_round(run, gauge)
            if self.part.joint.is_tapered:
                self._judge_taper(run.findings, gauge, readings)
            else:
                self._judge_cylinder(run.findings, gauge, readings)
        for check in self.checks:
            if check in _READ_FROM:
                self._ask(run, self._typed_limit(check), _READ_FROM[check])
        self.check_by_hand(run)

    def _go_round(self, run: Run, gauge: Gauge) -> Readings:
        places, angles = self._sections(), self.options.angles
        readings: list[list[Decimal]] = []
        run.step("measure", _("Measuring the seat"))
        for section, (where, near_mm) in enumerate(places, start=1):
            readings.append([])
            for angle in (round(180 * turn / angles) for turn in range(angles)):
                place = _("{where}, at {angle}°.", where=where, angle=angle)
                key = f"section_{section}_of_{len(places)}"
                readings[-1].append(size_mm := gauge.size(key, place, near_mm, angle))
                name = f"section_{section}_at_{angle}"
                run.findings.observe(name, "mm", float(size_mm), digits=9)
        return readings

    def _judge_cylinder(self, findings: Findings, gauge: Gauge, readings: Readings) -> None:
        every_mm = [size_mm for section in readings for size_mm in section]
        findings.measure("diameter", mean(every_mm).quantize(STEP_MM), *gauge.behind_size)
        findings.measure(ACROSS, _widest_spread(readings), *gauge.behind_difference)
        findings.measure(
            ALONG, _widest_spread(zip(*readings, strict=True)), *gauge.behind_difference
        )
        self._flag_strays(findings, every_mm)

    def _judge_taper(self, findings: Findings, gauge: Gauge, readings: Readings) -> None:
        small_mm, large_mm = map(mean, readings)
        findings.measure("diameter", small_mm.quantize(STEP_MM), *gauge.behind_size)
        findings.measure(
            _TAPER,
            (large_mm - small_mm - self._apart_mm / 12).quantize(STEP_MM),
            *gauge.behind_difference,
        )
        self._flag_strays(findings, readings[0])

    def _flag_strays(self, findings: Findings, sizes_mm: Sequence[Decimal]) -> None:
        strays = sum(self.part.diameter.judge(each).verdict is Verdict.FAIL for each in sizes_mm)
        if strays:
            findings.doubts_of_a_pass.append(
                _(
                    "Single readings outside the limits of size: {count} of {total}.",
                    count=strays,
                    total=len(sizes_mm),
                )
            )

    def _ask(self, run: Run, limit: Limit, tool: Equipment) -> None:
        """For what takes another instrument."""
        titles = {
            "roundness": _("Roundness"),
            "profile": _("Profile"),
            "roughness": _("Roughness Ra of the seat"),
            "roughness_rz": _("Roughness Rz of the seat"),
            "shoulder_roughness": _("Roughness Ra of the shoulder"),
            "shoulder_roughness_rz": _("Roughness Rz of the shoulder"),
            "shoulder_runout": _("Run-out of the shoulder over a whole turn"),
            "coaxiality": _("Coaxiality, as a diameter"),
        }
        question = _("{what}. Type it in {unit}:", what=titles[limit.name], unit=limit.unit)
        highest = _TYPED_REACH * float(limit.upper or 1)
        value = run.operator.number(f"type_{limit.name}", question, 0, highest)
        run.findings.measure_directly(limit.name, value, tool.name)

    @classmethod
    def characteristics(cls) -> tuple[str, ...]:
        others = (ACROSS, ALONG, _TAPER, "roughness_rz", "shoulder_roughness_rz")
        return (*super().characteristics(), *others)

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        tools = (_READ_FROM[check] for check in self.checks if check in _READ_FROM)
        return (*super().uses(fixture), *dict.fromkeys(tools))

    def declare(self) -> Specification:
        seat, joint = self.part, self.part.joint
        self.gauging = Gauging(self.options, seat.diameter, joint.size_mm, not joint.is_shaft)
        names = {self._typed_limit(check).name for check in self.checks if check in _READ_FROM}
        if self.takes_sizes:
            names |= {"diameter", ACROSS, ALONG, _TAPER}
            if joint.is_tapered and joint.qualifiers.width_mm is None:
                raise BadInput(_("A taper is gauged over the ring's width. Add it: 'width=20'."))
        share = seat.specification.only(names)
        return replace(share, notes=(*seat.size_notes, *seat.notes_on(share.limits)))

    @property
    def takes_sizes(self) -> bool:
        return "diameter" in self.checks

    def _typed_limit(self, check: str) -> Limit:
        limits = {limit.name: limit for limit in self.part.specification.limits}
        if limit := limits.get(f"{check}_rz") or limits.get(check):
            return limit
        raise BadInput(
            _(
                "{part} has no limit for '{check}'. The notes on its limits say what it lacks.",
                part=self.part.designation,
                check=check,
            )
        )

    def _sections(self) -> list[tuple[str, float]]:
        """Where each lies, and about how large it is."""
        size_mm, count = float(self.part.joint.size_mm), self.options.sections
        if not self.part.joint.is_tapered:
            return [
                (_("Section {number} of {count} from the shoulder", number=n, count=count), size_mm)
                for n in range(1, count + 1)
            ]
        further = _("The section {apart} mm towards the large end", apart=plain(self._apart_mm))
        return [
            (_("The section at which the drawing gives the diameter"), size_mm),
            (further, size_mm + float(self._apart_mm) / 12),
        ]

    @property
    def _apart_mm(self) -> Decimal:
        return GAUGED_SHARE * (self.part.joint.qualifiers.width_mm or 0)


def _widest_spread(groups: Iterable[Sequence[Decimal]]) -> Decimal:
    return max(max(group) - min(group) for group in groups)
