"""What a part says of itself beyond its limits, so that nobody has to ask what kind it is."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Mapping
from dataclasses import replace
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Self

from acceptance.further_checks import FurtherCheck
from acceptance.groups import Groups, SetClass
from acceptance.limits import Limit
from acceptance.specification import Specification
from acceptance.table_values import TableValue, values_stated

if TYPE_CHECKING:
    from acceptance.periodic import PeriodicTest


class Specimen:
    """What a maker would be told, from which a simulator makes the part."""

    def __init__(self, kind: str, **sizes: Decimal | float | str | bool) -> None:
        self.kind = kind
        self.sizes = {
            name: float(size) if isinstance(size, Decimal) else size for name, size in sizes.items()
        }


class BasePart(ABC):
    """A frozen dataclass. Only the designation and the specification have to be written."""

    @property
    @abstractmethod
    def designation(self) -> str: ...

    @property
    @abstractmethod
    def specification(self) -> Specification: ...

    @property
    def dimensions(self) -> Mapping[str, Decimal | str]:
        """By which to tell that the part in the hand is the one named. A number is in mm."""
        return {}

    @property
    def specimen(self) -> Specimen | None:
        """None if it cannot be simulated."""
        return None

    def groups(self, set_class: SetClass) -> Groups | None:
        """Into which parts that pass are sorted. Raises `BadInput` for a class that it lacks."""
        return None

    def check_lot_size(self, size: int) -> None:
        """Raise `BadInput` if its standard allows no such lot."""
        return

    def sample_sizes(self, lot_size: int, checks: Collection[str]) -> dict[str, int]:
        """Of those checks that its standard makes on a sample only."""
        return {}

    @property
    def required_checks(self) -> tuple[str, ...]:
        """Those that its standard asks of every lot."""
        return ()

    @property
    def repeat_clause(self) -> str | None:
        """The clause that has a sample that fails repeated on twice as many parts."""
        return None

    @property
    def method_clauses(self) -> Mapping[str, str]:
        """By check, the clause that says how it is made, if that is not the clause of its limit."""
        return {}

    @property
    def further_checks(self) -> tuple[FurtherCheck, ...]:
        return ()

    @property
    def periodic_test(self) -> "PeriodicTest | None":
        return None

    def ambient_limits(self, checks: Collection[str]) -> tuple[Limit, ...]:
        """`temperature` and `humidity`, where its standard sets them for these checks."""
        return ()

    @property
    def table_values(self) -> tuple[TableValue, ...]:
        """For a lab to compare with its own copy of the standard."""
        return tuple(values_stated(self.specification))

    def overridden(self, limits: Mapping[str, Limit]) -> Self:
        """With whatever else follows when a drawing changes these limits."""
        return self

    def revised(self, **fields: Any) -> Self:
        return replace(self, **fields)  # type: ignore[type-var]
