"""What a belt machine needs to know of a belt, whichever standard it is made to."""

from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date, datetime
from decimal import Decimal
from typing import ClassVar, Self

from acceptance.base_part import BasePart, Specimen
from acceptance.belts.lot_rules import Fibre, Inspector
from acceptance.equipment import Interval
from acceptance.errors import BadInput
from acceptance.groups import SetClass
from acceptance.limits import Limit
from acceptance.lots import Scheme
from acceptance.wording import _

VARIATION = "centre_distance_variation"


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


@dataclass(frozen=True)
class VisualCheck:
    limit: Limit
    question: str
    """Put so that yes means the belt conforms."""


class AnyBelt(BasePart):
    """Has `length` and `measuring_force`, and all of a run-in if it has a pulley for one."""

    must_rest: ClassVar[bool] = False
    """Whether its standard has it rest after manufacture. It then has `rested_at`."""
    is_measured_turning: ClassVar[bool] = False
    """Whether its length comes from the greatest and least centre distance as it turns."""
    is_taped_taut: ClassVar[bool] = False
    """Whether the outer lengths of a run-in are taken under tension."""
    has_sets_of_one_group: ClassVar[bool] = False
    """Whether the belts of a set must share their group, and not only meet its spread."""
    storage: ClassVar[Interval | None] = None
    """For how long after manufacture it may be kept."""

    @property
    @abstractmethod
    def mounting(self) -> Mounting: ...

    @property
    def visual_checks(self) -> Mapping[str, VisualCheck]:
        return {}

    @property
    def grade_question(self) -> str | None:
        """For a standard that grades appearance as 1 or 2."""
        return None

    @property
    def size_notes(self) -> tuple[str, ...]:
        """Those of its notes that bear on its length."""
        return self.specification.notes

    @property
    def why_unmeasurable(self) -> str | None:
        """Where its pulleys or its measuring force are not known."""
        return None

    def under_load(self, force_n: Decimal | None, power_kw: Decimal | None) -> Self:
        """With the load of a run-in, where its standard leaves that to the lab."""
        if force_n or power_kw:
            raise BadInput(_("At this length the standard sets the load. Remove the option."))
        return self

    @property
    def doubt_of_load(self) -> str | None:
        """Why a run-in under that load can neither pass nor fail it."""
        return None

    @property
    def dimensions(self) -> Mapping[str, Decimal | str]:
        return {_("Section"): self.mounting.section}

    @property
    def specimen(self) -> Specimen | None:
        """Made for the pulleys, loads and hours at which it is tested."""
        mounting, stated = self.mounting, self.specification
        if why := self.why_unmeasurable:
            raise BadInput(why)
        running = {}
        if mounting.run_in_pulley_mm is not None and stated["run_in_force"].nominal:
            running = {
                "running_pulley_mm": float(mounting.run_in_pulley_mm),
                "running_load_n": stated["run_in_force"].target,
                "rpm": stated["run_in_speed"].target,
                "hours": float(stated["running_time"].lower or 1),
                "most_percent": float(stated["elongation"].upper or 10),
            }
        return Specimen(
            "special-belt",
            section=mounting.pulleys,
            length_mm=stated["length"].target,
            outer_mm=mounting.outer_mm,
            circumference_mm=mounting.circumference_mm,
            load_n=stated["measuring_force"].target,
            **running,
        )

    def set_spread_mm(self, set_class: SetClass) -> Decimal:
        """The most by which the belts of one set may differ."""
        raise BadInput(_("No rule for such sets is known for this belt. Give set_spread_mm."))

    def group(self, length_mm: Decimal, set_class: SetClass) -> str | None:
        groups = self.groups(set_class)
        return groups.of(length_mm) if groups else None

    def marking(self, group: str, maker: str | None, made: date | None) -> str | None:
        """The text on the belt's base, less the maker or the date if it is not known."""
        return None

    def rested_at(self, made: datetime | date, fibre: Fibre | None) -> datetime:
        """When it may first be measured."""
        raise BadInput(_("No rest time is known for this belt. Leave out 'made'."))

    def run_in_scheme(
        self, size: int, checks: tuple[str, ...], inspector: Inspector
    ) -> Scheme | None:
        """Its standard's rule for running in a sample of a lot."""
        return None
