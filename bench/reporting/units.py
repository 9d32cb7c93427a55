"""The units that a lab has chosen for its protocols. What is stored and judged does not change."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from acceptance import Limit
from acceptance.units import MM_PER_INCH, NEWTONS_PER_KGF, NEWTONS_PER_LBF, significant

if TYPE_CHECKING:
    from bench.records.entries import Result

_SIZES = {
    "N": Decimal(1),
    "kgf": NEWTONS_PER_KGF,
    "lbf": NEWTONS_PER_LBF,
    "mm": Decimal(1),
    "in": MM_PER_INCH,
}


def _size(unit: str) -> Decimal:
    """In N, mm or N/mm."""
    first, _per, second = unit.partition("/")
    return _SIZES[first] / _SIZES[second or "mm"]


@dataclass(frozen=True)
class _ConvertedLimit(Limit):
    shown_in: str = ""


def own_unit(limit: Limit) -> str:
    """The one that its standard prints."""
    return "kgf" if limit.in_kgf else limit.unit


def shown_unit(limit: Limit) -> str:
    return (
        limit.shown_in if isinstance(limit, _ConvertedLimit) else limit.drawn_in or own_unit(limit)
    )


def printed(limit: Limit, value: Decimal) -> Decimal:
    """In the unit in which it is shown."""
    return value if (unit := shown_unit(limit)) == limit.unit else value / _size(unit)


def converted(limit: Limit, value: Decimal) -> Decimal:
    """Rounded no more coarsely than keeps it on its own side of each bound."""
    exact = printed(limit, value)
    ends = [printed(limit, end) for end in (limit.lower, limit.upper) if end is not None]
    finest = printed(limit, limit.step).adjusted() + 1 if limit.step else exact.adjusted() - 4
    places = max(0, -finest, 1 - exact.adjusted() if exact else 0)
    while places < 12 and any(
        round(exact, places).compare(round(end, places)) != exact.compare(end) for end in ends
    ):
        places += 1
    return round(exact, places)


@dataclass(frozen=True)
class Units:
    force: str | None = None
    length: str | None = None

    def figure(self, value: Decimal, unit: str) -> tuple[Decimal, str]:
        """Of one that is not judged."""
        if (chosen := self.unit_for(unit)) == unit:
            return value, unit
        digits = len(value.as_tuple().digits) + 1
        return significant(float(value / _size(chosen)), digits), chosen

    def applied_to(self, result: "Result") -> "Result":
        if not (self.force or self.length):
            return result
        measurements = tuple(replace(m, limit=self._limit(m.limit)) for m in result.measurements)
        return replace(result, measurements=measurements)

    def unit_for(self, unit: str, usual: str | None = None) -> str:
        """`usual` is the one in which it is shown if the lab has chosen none."""
        usual = usual or unit
        if unit == "N/mm":
            force, length = usual.split("/")
            return f"{self.force or force}/{self.length or length}"
        return {"N": self.force, "mm": self.length}.get(unit) or usual

    def _limit(self, limit: Limit) -> Limit:
        chosen = self.unit_for(limit.unit, shown_unit(limit))
        return (
            limit
            if chosen == shown_unit(limit)
            else _ConvertedLimit(**vars(limit), shown_in=chosen)
        )
