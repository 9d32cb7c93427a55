"""The units that a lab has chosen for its protocols. What is stored and judged does not change."""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import TYPE_CHECKING

from acceptance import Limit
from acceptance.units import MM_PER_INCH, NEWTONS_PER_KGF, NEWTONS_PER_LBF, significant

if TYPE_CHECKING:
    from bench.records.entries import Result

_SIZES = {
    "kgf": NEWTONS_PER_KGF,
    "lbf": NEWTONS_PER_LBF,
    "in": MM_PER_INCH,
    "lbf/in": NEWTONS_PER_LBF / MM_PER_INCH,
}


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
    return value if (unit := shown_unit(limit)) == limit.unit else value / _SIZES[unit]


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
        if (chosen := self._for(unit)) not in _SIZES:
            return value, unit
        return significant(float(value / _SIZES[chosen]), 5), chosen

    def applied_to(self, result: "Result") -> "Result":
        if not (self.force or self.length):
            return result
        measurements = tuple(replace(m, limit=self._limit(m.limit)) for m in result.measurements)
        return replace(result, measurements=measurements)

    def _limit(self, limit: Limit) -> Limit:
        chosen = self._for(limit.unit)
        if chosen in ("", shown_unit(limit)):
            return limit
        return _ConvertedLimit(**vars(limit), shown_in=chosen)

    def _for(self, unit: str) -> str:
        return {"N": self.force, "mm": self.length}.get(unit) or ""
