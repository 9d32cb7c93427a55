"""What the procedures that take sizes by hand ask of a station."""

from abc import abstractmethod
from datetime import datetime
from typing import ClassVar

from acceptance.equipment import Equipment
from drivers.roles import Role
from procedures.gauging.comparator import MICROMETER, REFERENCE, Gauging
from procedures.procedure import O, P, Procedure
from procedures.rig import Fixture
from procedures.suitability import require_gauge_resolution

STEPS_IN_TOLERANCE = 8


class GaugedByHand(Procedure[P, O]):
    rig = "gauging"
    needs = ()
    asks_by_hand = True
    equipment: ClassVar[tuple[Equipment, ...]] = (REFERENCE, MICROMETER)
    gauging: Gauging
    """Set by `declare`."""

    @property
    @abstractmethod
    def takes_sizes(self) -> bool:
        """Whether any of the chosen checks does."""

    def reads(self, fixture: Fixture) -> tuple[Role, ...]:
        gauged = self.takes_sizes and not self.gauging.is_typed(fixture)
        return (Role.DISPLACEMENT,) if gauged else ()

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        if not self.takes_sizes:
            return self.hand_tools
        return (REFERENCE if self.reads(fixture) else MICROMETER, *self.hand_tools)

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        if self.reads(fixture):
            require_gauge_resolution(fixture, self.gauging.tolerance_mm / STEPS_IN_TOLERANCE)
