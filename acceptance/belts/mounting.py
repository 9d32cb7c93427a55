"""What a belt machine needs to know of a belt, whichever standard it is made to."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from decimal import Decimal

from acceptance.specification import Specification


@dataclass(frozen=True)
class Mounting:
    section: str
    """As the operator knows it."""
    pulleys: str
    """The size under which its pulleys' calibrations are kept."""
    height_mm: Decimal
    outer_mm: Decimal
    circumference_mm: Decimal
    """Of a measuring pulley, at the line along which the length is stated."""
    revolutions: int
    run_in_pulley_mm: Decimal | None


class AnyBelt(ABC):
    @property
    @abstractmethod
    def designation(self) -> str: ...

    @property
    @abstractmethod
    def specification(self) -> Specification:
        """With `length` and `measuring_force`, and all of a run-in if it has a pulley for one."""

    @property
    @abstractmethod
    def mounting(self) -> Mounting: ...
