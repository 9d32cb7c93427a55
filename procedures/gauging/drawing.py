"""The characteristics of a part file that are measured by hand or judged by eye."""

from dataclasses import dataclass, replace
from datetime import datetime

from acceptance import Part, Specification
from acceptance.belts.mounting import VARIATION
from acceptance.drawings.amended import Described
from acceptance.equipment import Equipment
from acceptance.wording import _
from drivers.roles import Role
from procedures.further_checks import is_size, key_of, usual_value
from procedures.gauging.by_hand import STEPS_IN_TOLERANCE
from procedures.gauging.comparator import REFERENCE, Gauging, GaugingOptions, gauged
from procedures.procedure import Procedure
from procedures.rig import Fixture
from procedures.run import Run
from procedures.suitability import require_gauge_resolution


@dataclass(frozen=True)
class Options:
    typed: bool = False
    """Type the sizes even though the station has a gauge."""


class ByHand(Procedure[Described, Options]):
    name = "by-hand"
    rig = "gauging"
    needs = ()
    equipment = (REFERENCE,)
    part_type = Described
    options_type = Options
    usual_checks = ()
    asks_by_hand = True

    def run(self, run: Run) -> None:
        sizes = self._gaugings(run.rig.fixture)
        for name, check in self.by_hand.items():
            limit = self.specification[name]
            if name not in sizes:
                self.take_by_hand(run, check)
                continue
            with gauged(run, sizes[name]) as gauge:
                run.step("measure", _("Checking by hand"))
                near_mm = usual_value(limit)
                size_mm = gauge.size(key_of(check), check.question_for(limit), near_mm, near_mm)
            run.findings.measure(name, size_mm, *gauge.behind_size)

    @classmethod
    def takes(cls, part: Part) -> bool:
        return isinstance(part, Described) and bool(cls.offered_for(part))

    @classmethod
    def usual_for(cls, part: Part) -> tuple[str, ...]:
        return cls.offered_for(part)

    @classmethod
    def offered_for(cls, part: Part) -> tuple[str, ...]:
        """Less those that are made on a machine."""
        further = cls._further(part)
        return tuple(n for n, check in further.items() if not (check.loaded or n == VARIATION))

    def declare(self) -> Specification:
        return replace(self.part.specification.only(self.checks), conditions=())

    def by_caliper(self, fixture: Fixture) -> list[str]:
        return [] if self.options.typed else super().by_caliper(fixture)

    def reads(self, fixture: Fixture) -> tuple[Role, ...]:
        return (Role.DISPLACEMENT,) if self._gaugings(fixture) else ()

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        return (*(self.equipment if self.reads(fixture) else ()), *self.hand_tools)

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        for gauging in self._gaugings(fixture).values():
            require_gauge_resolution(fixture, gauging.tolerance_mm / STEPS_IN_TOLERANCE)

    def _gaugings(self, fixture: Fixture) -> dict[str, Gauging]:
        """The gauge is set on each size's nominal value. One that names its own tool is typed."""
        if self.options.typed or Role.DISPLACEMENT not in fixture.roles:
            return {}
        limits = ((self.specification[name], check) for name, check in self.by_hand.items())
        return {
            limit.name: Gauging(GaugingOptions(), limit, limit.nominal, check.inside)
            for limit, check in limits
            if limit.nominal and is_size(limit) and not check.tool
        }
