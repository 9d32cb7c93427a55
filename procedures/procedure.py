from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from datetime import datetime
from decimal import Decimal
from typing import Any, ClassVar, Generic, TypeVar

from acceptance import BadInput, Part, Specification
from acceptance.base_part import BasePart
from acceptance.equipment import Equipment
from acceptance.further_checks import FurtherCheck
from acceptance.groups import MatchedSet
from acceptance.lots import Scheme, Sorting
from acceptance.wording import _, suggestion
from drivers.roles import Role
from procedures.further_checks import ask_for, is_size, read_caliper
from procedures.rig import Fixture
from procedures.run import Findings, Run
from procedures.window import Window

P = TypeVar("P", bound=Part)
O = TypeVar("O")

Values = Mapping[str, Decimal]
"""What was measured on one part, by the names of its limits."""


@dataclass(frozen=True)
class NoOptions:
    pass


def require_positive(options: object, *names: str, most: int = 10**5) -> None:
    """For the `__post_init__` of a procedure's options. Those that are None pass."""
    for name in names:
        if (value := getattr(options, name)) is None:
            continue
        if not value > 0:
            raise ValueError(_("{name} must be above zero.", name=name))
        if value > most:
            raise ValueError(_("{name} must be at most {most}.", name=name, most=most))


class Procedure(ABC, Generic[P, O]):
    """A test, made ready for one kind of part. Only `declare` and `run` have to be written."""

    name: ClassVar[str]
    rig: ClassVar[str]
    needs: ClassVar[tuple[Role, ...]] = (Role.FORCE, Role.DISPLACEMENT)
    equipment: ClassVar[tuple[Equipment, ...]] = ()
    """The fixtures and hand tools that it may use, whose calibrations are kept too."""
    part_type: ClassVar[type[Any]]
    options_type: ClassVar[type[Any]] = NoOptions
    """A dataclass whose fields are the keys of a plan's `[options]`."""
    memory_type: ClassVar[type[Any] | None] = None
    """Makes it a long test, which can be resumed: a dataclass of all that it must not forget."""
    usual_checks: ClassVar[tuple[str, ...]]
    other_checks: ClassVar[tuple[str, ...]] = ()
    asks_by_hand: ClassVar[bool] = False
    """Whether it takes a part's further checks too. Its `run` then calls `check_by_hand`."""

    def __init__(self, part: P, options: O, checks: Sequence[str] = ()) -> None:
        if not self.takes(part):
            raise BadInput(_("{test} cannot test {part}.", test=self.name, part=part.designation))
        offered = self.offered_for(part)
        for check in checks:
            if check not in offered:
                raise BadInput(
                    _(
                        "{test} has no check '{check}'. {advice}",
                        test=self.name,
                        check=check,
                        advice=suggestion(check, offered),
                    )
                )
        self.part = part
        self.options = options
        self.checks = tuple(dict.fromkeys(checks)) or self.usual_for(part)
        further, own = self._further(part), self.characteristics()
        self.by_hand = {n: further[n] for n in self.checks if n in further and n not in own}
        self.specification = self._with_limits_by_hand(self.declare())

    @classmethod
    def usual_for(cls, part: Part) -> tuple[str, ...]:
        """The checks that it makes on this part unless others are named."""
        usual = (name for name, check in cls._further(part).items() if check.usual)
        return tuple(dict.fromkeys((*cls.usual_checks, *usual)))

    @classmethod
    def offered_for(cls, part: Part) -> tuple[str, ...]:
        return tuple(dict.fromkeys((*cls.usual_checks, *cls.other_checks, *cls._further(part))))

    @classmethod
    def lacking_for(cls, part: Part) -> set[str]:
        """Its checks that this part's standard gives nothing to judge by."""
        return set()

    @classmethod
    def _further(cls, part: Part) -> dict[str, FurtherCheck]:
        """Less those that it measures along with another check."""
        if not (cls.asks_by_hand and isinstance(part, BasePart)):
            return {}
        along = set(cls.characteristics()) - set(cls.other_checks)
        return {check.name: check for check in part.further_checks if check.name not in along}

    def _with_limits_by_hand(self, own: Specification) -> Specification:
        if not self.by_hand:
            return own
        limits = [self.part.specification[name] for name in self.by_hand]
        return replace(
            own,
            limits=(*own.limits, *(limit for limit in limits if limit not in own.limits)),
            unchecked=tuple(name for name in own.unchecked if name not in self.by_hand),
        )

    def check_by_hand(self, run: Run, loaded: bool = False) -> None:
        for check in self.by_hand.values():
            if check.loaded == loaded:
                run.step("measure", _("Checking by hand"))
                self.take_by_hand(run, check)

    def take_by_hand(self, run: Run, check: FurtherCheck) -> None:
        take = read_caliper if check.name in self.by_caliper(run.rig.fixture) else ask_for
        take(run, check, self.specification[check.name])

    def by_caliper(self, fixture: Fixture) -> list[str]:
        """The sizes that the station's caliper takes. One that names another tool is typed."""
        return [
            name
            for name, check in self.by_hand.items()
            if Role.CALIPER in fixture.roles
            and check.tool in (None, Role.CALIPER)
            and is_size(self.specification[name])
        ]

    @property
    def hand_tools(self) -> tuple[Equipment, ...]:
        return tuple(dict.fromkeys(Equipment(c.tool) for c in self.by_hand.values() if c.tool))

    @classmethod
    def takes(cls, part: Part) -> bool:
        """Whether it can test such a part, given the right options."""
        return isinstance(part, cls.part_type)

    @classmethod
    def characteristics(cls) -> tuple[str, ...]:
        """The names of all the limits that it may judge, on any part."""
        return cls.usual_checks + cls.other_checks

    @abstractmethod
    def declare(self) -> Specification:
        """The limits and conditions for which `run` will find values.

        Raises `BadInput` if the part, the options and the checks do not go together.
        """

    def check_ready(self, fixture: Fixture, now: datetime) -> None:
        """Raise `BadInput`, before anything moves, if the test cannot be made here and now."""

    def reads(self, fixture: Fixture) -> tuple[Role, ...]:
        """The instruments that it works with at this station."""
        return self.needs

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        """The equipment for this part at this station."""
        return (*self.equipment, *self.hand_tools)

    @abstractmethod
    def run(self, run: Run) -> None: ...

    def report(self, memory: Any, findings: Findings, interruptions: int) -> None:
        """Write up a long test from its memory, however it ended."""

    def window(self, fixture: Fixture) -> Window | None:
        """For a screen to draw the growing curve in."""
        return None

    def label(self, values: Values) -> dict[str, str]:
        """Attributes for a part that has passed, such as its group."""
        return {}

    def lot_scheme(self, size: int, max_rejects: int | None) -> Scheme:
        """The standard's own rule for a lot."""
        if not isinstance(self.part, BasePart):
            return Sorting(size, self.checks, max_rejects=max_rejects)
        self.part.check_lot_size(size)
        return Sorting(size, self.checks, self.part.sample_sizes(size, self.checks), max_rejects)

    def match_sets(self, accepted: Mapping[str, Values]) -> tuple[MatchedSet, ...]:
        """Sets of the accepted parts, which come by serial, where parts work together."""
        return ()


AnyProcedure = Procedure[Any, Any]
