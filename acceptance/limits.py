"""Limits and their verdicts. Limits are inclusive and compared in exact decimals."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import ROUND_FLOOR, Decimal
from typing import Self

from acceptance.uncertainty import Contribution
from acceptance.units import NEWTONS_PER_KGF, YES_NO, newtons
from acceptance.verdict import Verdict
from acceptance.wording import Kept, Message, joined, term

_ONE = Decimal(1)

MISSING = "missing"
"""The status of a value that is lost, or that the standard does not give."""

GIVEN = "given"
"""The status of a value that the user has stated."""

Zone = tuple[Decimal, Decimal]
"""The least and the greatest value that a bound might have."""


@dataclass(frozen=True)
class Source:
    """Where a value comes from, and how surely it was transcribed."""

    standard: str
    clause: str
    status: str

    def __str__(self) -> str:
        return Message("{standard}, {place}", standard=term(self.standard), place=self.place)

    @property
    def citation(self) -> str:
        """The standard and the clause, with no status."""
        return joined(", ", (term(self.standard), _terms(self.clause)))

    @property
    def clause_text(self) -> str:
        return _terms(self.clause)

    @property
    def place(self) -> str:
        """The clause, with its status."""
        return Message(
            "{clause} ({status})", clause=_terms(self.clause), status=_terms(self.status)
        )


FROM_OPTIONS = Source("plan", "options", GIVEN)


def _terms(phrase: str) -> str:
    if isinstance(phrase, Kept):
        return phrase
    return joined("", map(term, re.split(r"(, |; | and | by )", phrase)))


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
    lower_zone: Zone | None = None
    upper_zone: Zone | None = None
    """Where a bound is in doubt, because a table has two readings or a measurement is uncertain.

    A value passes if it would wherever in its zone the bound lay, and fails likewise.
    Any other is for a person to review.
    """
    drawn_in: str | None = None
    """`lbf`, `in` or `lbf/in`, where a drawing states it so. People are shown that unit first."""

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
    def deviated(
        cls,
        name: str,
        nominal_mm: Decimal,
        lowers_mm: Iterable[Decimal],
        uppers_mm: Iterable[Decimal],
        source: Source,
    ) -> Self:
        """A size, from the readings of its two deviations. The chosen reading comes first."""
        lowers = [nominal_mm + each for each in lowers_mm]
        uppers = [nominal_mm + each for each in uppers_mm]
        return cls(name, "mm", nominal_mm, lowers[0], uppers[0], source).also_read(lowers, uppers)

    @classmethod
    def at_most(cls, name: str, unit: str, readings: Sequence[Decimal], source: Source) -> Self:
        """The chosen reading comes first."""
        return cls(name, unit, None, None, readings[0], source).also_read(upper=readings)

    @classmethod
    def missing(cls, name: str, unit: str, source: Source, nominal: Decimal | None = None) -> Self:
        return cls(name, unit, nominal, None, None, replace(source, status=MISSING))

    @classmethod
    def yes_no(cls, name: str, source: Source) -> Self:
        return cls(name, YES_NO, _ONE, _ONE, _ONE, source)

    def also_read(self, lower: Iterable[Decimal] = (), upper: Iterable[Decimal] = ()) -> Self:
        """With zones that take in these other readings of the bounds."""
        return replace(
            self,
            lower_zone=_zone(self.lower, *self.lower_zone or (), *lower),
            upper_zone=_zone(self.upper, *self.upper_zone or (), *upper),
        )

    def widened(self, inward: Decimal, outward: Decimal) -> Self:
        """With zones that reach so much further into the tolerance, and out of it."""
        lowers, uppers = self._readings
        return self.also_read(
            [end for bound in lowers for end in (bound - outward, bound + inward)],
            [end for bound in uppers for end in (bound - inward, bound + outward)],
        )

    @property
    def zones(self) -> list[Zone]:
        return [zone for zone in (self.lower_zone, self.upper_zone) if zone]

    @property
    def target(self) -> float:
        """The value for a bench to aim at."""
        if self.nominal is None:
            raise LookupError(f"{self.name} has no nominal value")
        return float(self.nominal)

    @property
    def middle(self) -> float:
        """Of the tolerance, or the nominal value where it has no two bounds."""
        if self.lower is None or self.upper is None:
            return self.target
        return float(self.lower + self.upper) / 2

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
        return Measurement(self, exact, self._verdict(exact))

    def _verdict(self, value: Decimal) -> Verdict:
        lowers, uppers = self._readings
        if (lowers and value < lowers[0]) or (uppers and value > uppers[-1]):
            return Verdict.FAIL
        if (lowers and value < lowers[-1]) or (uppers and value > uppers[0]):
            return Verdict.REVIEW
        return Verdict.PASS

    @property
    def _readings(self) -> tuple[tuple[Decimal, ...], tuple[Decimal, ...]]:
        """Of the lower bound and of the upper, least first."""
        return (
            self.lower_zone or (() if self.lower is None else (self.lower,)),
            self.upper_zone or (() if self.upper is None else (self.upper,)),
        )

    @property
    def _bounds(self) -> list[Decimal]:
        return [bound for bound in (self.lower, self.upper) if bound is not None]

    @property
    def step(self) -> Decimal | None:
        """To which a float is rounded: about a thousandth of the tolerance.

        It is a round figure in the unit that the standard prints, since rounding a force in
        newtons could push a reading that is on a kgf limit over it.
        """
        if not (bounds := self._bounds):
            return None
        scale = NEWTONS_PER_KGF if self.in_kgf else _ONE
        width = max(bounds) - min(bounds) or abs(bounds[0]) or _ONE
        return _ONE.scaleb((width / scale).adjusted() - 3) * scale

    def _rounded(self, value: float) -> Decimal:
        exact, step = Decimal(str(float(value))), self.step
        if step is None or not exact.is_finite():
            return exact
        return (exact / step).to_integral_value() * step


def _zone(bound: Decimal | None, *others: Decimal) -> Zone | None:
    if bound is None or all(other == bound for other in others):
        return None
    return min(bound, *others), max(bound, *others)


@dataclass(frozen=True)
class Measurement:
    limit: Limit
    value: Decimal | None
    verdict: Verdict
    uncertainty: Decimal | None = None
    """Expanded, with k = 2. None where nothing is known of it."""
    budget: tuple[Contribution, ...] = ()
    guard_band: Decimal | None = None
    """How far inside its limits the value had to be in order to pass."""

    @property
    def name(self) -> str:
        return self.limit.name

    @property
    def uncertainty_ratio(self) -> Decimal | None:
        """The test uncertainty ratio, rounded down. Only a tolerance with two sides has one."""
        lower, upper = self.limit.lower, self.limit.upper
        if lower is None or upper is None or not self.uncertainty:
            return None
        return (10 * (upper - lower) / (2 * self.uncertainty)).to_integral_value(ROUND_FLOOR) / 10
