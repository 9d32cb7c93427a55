"""Limits and their verdicts. Limits are inclusive and compared in exact decimals."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Self

from acceptance.units import NEWTONS_PER_KGF, YES_NO, newtons
from acceptance.verdict import Verdict

_ONE = Decimal(1)


@dataclass(frozen=True)
class Source:
    """Where a value comes from, and how surely it was transcribed."""

    standard: str
    clause: str
    status: str

    def __str__(self) -> str:
        return f"{self.standard}, {self.clause} ({self.status})"


@dataclass(frozen=True)
class Limit:
    """A characteristic's bounds. With neither bound, the characteristic cannot be judged."""

    name: str
    unit: str
    nominal: Decimal | None
    lower: Decimal | None
    upper: Decimal | None
    source: Source
    in_kgf: bool = False
    """Whether people are shown kgf, as the standard prints it, beside the newtons."""

    @classmethod
    def around(
        cls, name: str, unit: str, nominal: Decimal, tolerance: Decimal, source: Source
    ) -> Self:
        return cls(name, unit, nominal, nominal - tolerance, nominal + tolerance, source)

    @classmethod
    def around_kgf(cls, name: str, nominal: Decimal, tolerance: Decimal, source: Source) -> Self:
        lower, upper = newtons(nominal - tolerance), newtons(nominal + tolerance)
        return cls(name, "N", newtons(nominal), lower, upper, source, in_kgf=True)

    @classmethod
    def yes_no(cls, name: str, source: Source) -> Self:
        return cls(name, YES_NO, _ONE, _ONE, _ONE, source)

    @property
    def target(self) -> float:
        """The value for a bench to aim at."""
        if self.nominal is None:
            raise LookupError(f"{self.name} has no nominal value")
        return float(self.nominal)

    @property
    def leeway(self) -> float:
        """The distance from the nominal value to the nearer bound."""
        return min(abs(float(bound) - self.target) for bound in self._bounds)

    def judge(self, value: Decimal | float | None) -> "Measurement":
        """A decimal is judged as it stands. A float is first rounded as it will be shown."""
        if value is None:
            return Measurement(self, None, Verdict.INCOMPLETE)
        exact = value if isinstance(value, Decimal) else self._rounded(value)
        if not exact.is_finite():
            return Measurement(self, None, Verdict.ERROR)
        if not self._bounds:
            return Measurement(self, exact, Verdict.INCOMPLETE)
        too_low = self.lower is not None and exact < self.lower
        too_high = self.upper is not None and exact > self.upper
        return Measurement(self, exact, Verdict.FAIL if too_low or too_high else Verdict.PASS)

    @property
    def _bounds(self) -> list[Decimal]:
        return [bound for bound in (self.lower, self.upper) if bound is not None]

    def _rounded(self, value: float) -> Decimal:
        """To about a thousandth of the tolerance, in the unit that the standard prints.

        Rounding a force in newtons could push a reading that is on a kgf limit over it.
        """
        exact = Decimal(str(float(value)))
        bounds = self._bounds
        if not bounds or not exact.is_finite():
            return exact
        scale = NEWTONS_PER_KGF if self.in_kgf else _ONE
        width = max(bounds) - min(bounds) or abs(bounds[0]) or _ONE
        step = _ONE.scaleb((width / scale).adjusted() - 3)
        return (exact / scale / step).to_integral_value() * step * scale


@dataclass(frozen=True)
class Measurement:
    limit: Limit
    value: Decimal | None
    verdict: Verdict

    @property
    def name(self) -> str:
        return self.limit.name
