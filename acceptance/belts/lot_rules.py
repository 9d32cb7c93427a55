"""The standard's rules for a lot (3.1 to 3.3) and for its rest before measuring (4.2)."""

from collections.abc import Collection
from dataclasses import dataclass
from datetime import date, datetime, time, timedelta
from enum import StrEnum
from random import Random

from acceptance.errors import BadInput
from acceptance.lots import Decision, Examine, Task
from acceptance.verdict import Verdict, worst
from acceptance.wording import _, _n

_LARGEST_LOT = 1000

REQUIRED_CHECKS = ("length", "seating", "appearance", "corner_radii")
"""Table 9. Its bench test is made once a quarter, and not on every lot."""

METHOD_CLAUSES = {
    "appearance": "4.1",
    "length": "4.2",
    "seating": "4.3",
    "running_time": "4.4",
    "elongation": "4.5",
    "corner_radii": "4.6–4.8",
    "teeth": "4.6–4.8",
}


class Fibre(StrEnum):
    SYNTHETIC = "synthetic"
    ARTIFICIAL = "artificial"


def check_lot_size(lot_size: int) -> None:
    if lot_size > _LARGEST_LOT:
        raise BadInput(
            _("A lot has at most 1000 belts (3.1), not {size}. Split it.", size=lot_size)
        )


def sample_sizes(lot_size: int, checks: Collection[str]) -> dict[str, int]:
    """Table 9: corner radii on 3 % of the lot and at least three belts; all else on every belt."""
    if "corner_radii" not in checks:
        return {}
    three_percent = (3 * lot_size + 99) // 100
    return {"corner_radii": min(lot_size, max(3, three_percent))}


def rested_at(made: datetime | date, fibre: Fibre | None) -> datetime:
    """A fibre that is not known is taken for the slower."""
    return rested_after(made, hours=8 if fibre is Fibre.ARTIFICIAL else 12)


def rested_after(made: datetime | date, hours: int) -> datetime:
    """When belts may first be measured. A bare date counts from its end, and a time is local."""
    if not isinstance(made, datetime):
        made = datetime.combine(made + timedelta(days=1), time())
    return made.astimezone() + timedelta(hours=hours)


def quarter_of(made: date) -> str:
    """As a marking has it."""
    return f"{('I', 'II', 'III', 'IV')[(made.month - 1) // 3]} {made:%y}"


class Inspector(StrEnum):
    MAKER = "maker"
    CUSTOMER = "customer"


@dataclass(frozen=True)
class BenchSample:
    """Table 9: a maker runs four belts in, one of them to failure; a customer, three."""

    size: int
    checks: tuple[str, ...]
    inspector: Inspector

    def __post_init__(self) -> None:
        check_lot_size(self.size)
        if self.size < self._count:
            raise BadInput(
                _n(
                    "Table 9 takes {count} belt from the lot.",
                    "Table 9 takes {count} belts from the lot.",
                    count=self._count,
                )
            )

    def decide(self, examine: Examine, chance: Random) -> Decision:
        units = range(1, self.size + 1)
        tasks = [Task(unit, self.checks) for unit in sorted(chance.sample(units, self._count))]
        if self.inspector is Inspector.MAKER and "life" not in self.checks:
            tasks[-1] = Task(tasks[-1].unit, (*self.checks, "life"))
        verdict = worst([examine(task).verdict for task in tasks])
        if verdict is Verdict.FAIL:
            reason = _("A belt failed on the bench. The standard leaves the lot to a person.")
            return Decision(Verdict.REVIEW, (), (reason,))
        worn = {task.unit for task in tasks}
        rest = tuple(unit for unit in units if unit not in worn and verdict is Verdict.PASS)
        return Decision(verdict, rest, (_("The belts that were run in are worn. Keep them back."),))

    @property
    def _count(self) -> int:
        return 4 if self.inspector is Inspector.MAKER else 3
