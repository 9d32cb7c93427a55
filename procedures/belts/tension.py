"""The tension of an installed belt (GOST 1284.3-96, 3.6; GOST 10286-75, appendix 4)."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from typing import cast

from acceptance import Limit, Part, Specification, Verdict
from acceptance.drives.installed import InstalledBelt, Setting
from acceptance.equipment import Equipment
from acceptance.further_checks import FurtherCheck
from acceptance.uncertainty import Influence
from acceptance.units import significant
from acceptance.wording import _
from drivers.roles import Role
from procedures.handling import settled
from procedures.procedure import Procedure
from procedures.rig import BenchFault, Fixture, Loading, Sample
from procedures.run import Run
from procedures.suitability import require_force_range, require_gauge_resolution

_DEFLECTION_TOLERANCE = 0.05
"""What a hand can hold. The standards set none."""
_STEADY_SHARE = 0.02
_RETURN_SHARE = 0.05
_LEAST_FORCE_STEPS = 5
_TRIES = 3
_BY_HAND = {
    Role.FORCE: Equipment("spring-balance", "N"),
    Role.DISPLACEMENT: Equipment("depth-rule", resolution=0.5),
}
"""What a typed reading is taken from."""


@dataclass(frozen=True)
class Options(Setting):
    typed: bool = False
    """Type the readings even though the station has gauges."""


class BeltTension(Procedure[InstalledBelt, Options]):
    name = "belt-tension"
    rig = "belt-tension"
    needs = ()
    equipment = tuple(_BY_HAND.values())
    part_type = InstalledBelt
    options_type = Options
    usual_checks = ("test_force",)
    asks_by_hand = True

    def __init__(self, part: Part, options: Options, checks: Sequence[str] = ()) -> None:
        super().__init__(InstalledBelt.of(part) or cast(InstalledBelt, part), options, checks)

    @classmethod
    def takes(cls, part: Part) -> bool:
        return InstalledBelt.of(part) is not None

    @classmethod
    def _further(cls, part: Part) -> dict[str, FurtherCheck]:
        return super()._further(InstalledBelt.of(part) or part)

    def run(self, run: Run) -> None:
        gauged = self.reads(run.rig.fixture)
        run.step("load", _("Preparing the drive"))
        run.operator.do("lock_out", _("Stop the drive, and lock it so that it cannot start."))
        rest = self._rest_on_strand(run, gauged)
        deflection_mm, force_n = self._press(run, gauged, rest)
        self._let_go(run, gauged, rest)
        self._report(run, gauged, rest, deflection_mm, force_n)
        self.check_by_hand(run)

    def _rest_on_strand(self, run: Run, gauged: Sequence[Role]) -> Sample:
        run.step("touch", _("Finding the strand"))
        run.operator.do(
            "rest_on_strand",
            _("Set the probe square to the middle of the free strand, just touching it."),
        )
        run.rig.expect(Loading(opens=True, ceiling_n=math.inf, stiffest_n_mm=math.inf))
        if Role.FORCE in gauged:
            run.rig.zero_force()
        return self._reading(run, gauged)

    def _press(self, run: Run, gauged: Sequence[Role], rest: Sample) -> tuple[float, float]:
        """The deflection that was held, and the force there."""
        run.step("measure", _("Deflecting the strand"))
        aim = self.specification["deflection"]
        text = _("Press the strand in by {depth:.1f} mm, and hold it there.", depth=aim.target)
        for _try in range(_TRIES):
            run.operator.do("press_strand", text, aim.target)
            held = self._reading(run, gauged)
            deflection_mm = abs(held.span_mm - rest.span_mm)
            if Role.DISPLACEMENT not in gauged:
                question = _("Type the deflection in mm:")
                deflection_mm = _typed(run, "type_deflection", question, 3 * aim.target)
            if aim.judge(deflection_mm).verdict is Verdict.PASS:
                return deflection_mm, self._force_n(run, gauged, held)
            run.note(_("The deflection is {depth:.2f} mm. Try again.", depth=deflection_mm))
        raise BenchFault(_("The deflection was not held, or the gauge does not follow the belt."))

    def _force_n(self, run: Run, gauged: Sequence[Role], held: Sample) -> float:
        if Role.FORCE not in gauged:
            highest_n = 5 * self.specification["test_force"].target
            return _typed(run, "type_force", _("Type the force in N:"), highest_n)
        if held.force_n < _LEAST_FORCE_STEPS * run.rig.fixture.force_resolution_n:
            raise BenchFault(_("The gauge shows no force. It is frozen, or is not on the belt."))
        return held.force_n

    def _let_go(self, run: Run, gauged: Sequence[Role], rest: Sample) -> None:
        """A gauge that has stuck or slipped would give a figure that looks sound."""
        if not gauged:
            return
        run.step("recheck", _("Checking the gauge"))
        run.operator.do("let_go", _("Ease off until the probe just touches the strand."))
        back, limits = self._reading(run, gauged), self.specification
        strays = {
            Role.FORCE: back.force_n / limits["test_force"].target,
            Role.DISPLACEMENT: abs(back.span_mm - rest.span_mm) / limits["deflection"].target,
        }
        if any(strays[role] > _RETURN_SHARE for role in gauged):
            raise BenchFault(_("The gauges do not come back to zero. One has stuck or slipped."))

    def _report(
        self, run: Run, gauged: Sequence[Role], rest: Sample, deflection_mm: float, held_n: float
    ) -> None:
        """Force and deflection are in proportion for a taut strand, so a small miss scales out."""
        limit, aim_mm = self.specification["test_force"], self.specification["deflection"].target
        force_n = held_n * aim_mm / deflection_mm
        cell, gauge = (role if role in gauged else _BY_HAND[role].name for role in _BY_HAND)
        slope_n_mm = force_n / deflection_mm

        def ends(sensitivity: float, aim: float | None = None) -> tuple[Influence, Influence]:
            return (
                Influence(gauge, sensitivity, zero_mm + deflection_mm, aim),
                Influence(gauge, -sensitivity, zero_mm),
            )

        zero_mm = rest.span_mm if Role.DISPLACEMENT in gauged else 0.0
        by_force = Influence(cell, aim_mm / deflection_mm, held_n)
        findings = run.findings
        findings.measure("test_force", force_n, by_force, *ends(-slope_n_mm, zero_mm + aim_mm))
        findings.measure("deflection", deflection_mm, *ends(1))
        findings.observe("force_held", "N", held_n)
        findings.attributes["advice"] = _advice(limit, force_n)
        if len(gauged) < len(_BY_HAND):
            findings.attributes["readings"] = _("typed")

    def _reading(self, run: Run, gauged: Sequence[Role]) -> Sample:
        if not gauged:
            return Sample(0.0, 0.0, 0.0)
        force, deflection = self.specification["test_force"], self.specification["deflection"]
        return settled(run.rig, _STEADY_SHARE * force.target, _STEADY_SHARE * deflection.target)

    def declare(self) -> Specification:
        self.part = self.part.with_setting(self.options)
        self.part.require_judgeable()
        aim = self.part.deflection
        assert aim.nominal
        tolerance_mm = significant(_DEFLECTION_TOLERANCE * aim.target, digits=2)
        held = Limit.around(aim.name, aim.unit, aim.nominal, tolerance_mm, aim.source)
        return replace(self.part.specification.only(self.usual_checks), conditions=(held,))

    def reads(self, fixture: Fixture) -> tuple[Role, ...]:
        return () if self.options.typed else tuple(r for r in _BY_HAND if r in fixture.roles)

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        return tuple(tool for role, tool in _BY_HAND.items() if role not in self.reads(fixture))

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        if Role.FORCE in self.reads(fixture):
            require_force_range(fixture, self.specification["test_force"], least_steps=4)
        if Role.DISPLACEMENT in self.reads(fixture):
            require_gauge_resolution(fixture, self.specification["deflection"].leeway / 2)


def _typed(run: Run, key: str, question: str, highest: float) -> float:
    return float(run.operator.number(key, question, 0, math.ceil(highest)))


def _advice(limit: Limit, force_n: float) -> str:
    taken = limit.judge(force_n)
    if taken.verdict is Verdict.PASS:
        return _("good")
    return _("tighten") if force_n < limit.target else _("slacken")
