"""What is kept of a lot's inspection."""

from dataclasses import dataclass, field
from typing import Any

from acceptance import Measurement
from acceptance.groups import MatchedSet
from acceptance.lots import Disposition
from bench.records.entries.results import Judgement, Result, Review


@dataclass(frozen=True, kw_only=True)
class WholeLot:
    """What all the inspections of a lot come to. It is worked out when asked for, never stored."""

    disposition: Disposition
    checks: tuple[str, ...]
    missing_checks: tuple[str, ...]
    size: int
    fit_count: int
    fit: tuple[str, ...]
    """The serials that may be used. Of a sampled lot, those that nobody scanned are not listed."""
    retests: int
    reasons: tuple[str, ...]
    notes: tuple[str, ...]
    jobs: tuple[str, ...]
    """Of its inspections, oldest first, and then of the single tests made under its number."""


@dataclass(frozen=True, kw_only=True)
class LotResult(Judgement):
    kind = "lot"

    size: int
    plan: dict[str, Any]
    seed: int
    """From which the samples were drawn."""
    reasons: tuple[str, ...]
    accepted: tuple[str, ...]
    """The serials that may be used."""
    sets: tuple[MatchedSet, ...] = ()
    supersedes: str | None = None
    """The lot's entry before a review was closed."""
    reviews: tuple[Review, ...] = ()
    """Those that this verdict takes into account."""
    result_ids: tuple[str, ...] = ()
    results: tuple[Result, ...] = field(default=(), repr=False)
    """Stored as entries of their own."""
    ambient: tuple[Measurement, ...] = ()
    """The room's temperature and humidity, if they were given or the part's standard sets them."""
    notes: tuple[str, ...] = ()
    periodic_note: str | None = None
    """How the periodic test of its part stood when this inspection began."""
    also_required: tuple[str, ...] = ()
    """The checks that a failed periodic test had made due on every lot by then."""
    whole: WholeLot | None = field(default=None, compare=False, repr=False)
    """As the records stood when this entry was read or made."""

    @property
    def is_imported(self) -> bool:
        """Whether it was measured elsewhere, and judged from a file."""
        return "file" in self.plan

    @property
    def disposition(self) -> Disposition | None:
        return self.whole.disposition if self.whole else None

    @property
    def missing_checks(self) -> tuple[str, ...]:
        return self.whole.missing_checks if self.whole else ()
