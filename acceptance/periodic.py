"""A test that is made once a quarter, and on every lot once it has failed (GOST 1284.2-89)."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date
from random import Random

from acceptance.errors import BadInput
from acceptance.lots import Decision, Examine, Task
from acceptance.verdict import Verdict, worst
from acceptance.wording import _

_QUARTER_DAYS = 92
_LOTS_TO_CLEAR = 3


@dataclass(frozen=True)
class PeriodicSample:
    """A few parts are worn out. If one fails, as many more of the same lot decide."""

    size: int
    checks: tuple[str, ...]
    count: int

    def __post_init__(self) -> None:
        if self.size < self.count:
            raise BadInput(_("The bench test needs a lot of {count} or more.", count=self.count))

    def decide(self, examine: Examine, chance: Random) -> Decision:
        units = range(1, self.size + 1)
        draw = chance.sample(units, min(self.size, 2 * self.count))
        worn, reasons = (
            draw[: self.count],
            [_("The belts that were run in are worn. Keep them back.")],
        )
        verdict = worst([examine(Task(unit, self.checks)).verdict for unit in sorted(worn)])
        if verdict is Verdict.FAIL:
            if len(draw) < 2 * self.count:
                reason = _("A belt failed on the bench, and too few are left to repeat the test.")
                return Decision(Verdict.REVIEW, (), (reason,))
            again, worn = sorted(draw[self.count :]), draw
            verdict = worst([examine(Task(unit, self.checks, True)).verdict for unit in again])
            reasons.append(_("A belt failed on the bench, so a second sample was run."))
        if verdict is Verdict.FAIL:
            reasons.append(_("It failed too. The bench test is now due on every lot."))
        rest = tuple(unit for unit in units if unit not in worn and verdict is Verdict.PASS)
        return Decision(verdict, rest, tuple(reasons))


@dataclass(frozen=True)
class PeriodicTest:
    family: str
    """The parts for all of which one test speaks."""
    procedure: str
    checks: tuple[str, ...]
    count: int
    """The parts in a sample."""

    def outcome(self, passes: Sequence[bool]) -> bool | None:
        """Of a lot whose parts were tested one by one. None until they decide it."""
        first, second = passes[: self.count], passes[self.count : 2 * self.count]
        deciding = first if all(first) else second
        if not all(deciding):
            return False
        return True if len(deciding) == self.count else None

    def standing(self, past: Iterable[tuple[date, bool]], today: date) -> tuple[str, bool]:
        """In words, and whether every lot needs the test. `past` has each lot's day and outcome."""
        passed_on, to_clear = None, 0
        for day, passed in past:
            passed_on = day if passed else passed_on
            to_clear = max(0, to_clear - 1) if passed else _LOTS_TO_CLEAR
        if to_clear:
            text = _(
                "The bench test of {family} has failed, and is due on every lot. Lots in a row "
                "that have yet to pass it: {count}.",
                family=self.family,
                count=to_clear,
            )
        elif passed_on is None:
            text = _("No quarterly bench test of {family} is on record.", family=self.family)
        else:
            text = _(
                "The quarterly bench test of {family} was last passed on {day}.",
                family=self.family,
                day=passed_on,
            )
            if (today - passed_on).days > _QUARTER_DAYS:
                text += " " + _("It is overdue.")
        return text, bool(to_clear)
