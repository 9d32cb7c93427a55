"""The switching rules: how a supplier's past lots set the severity for the next."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import reduce

from acceptance.sampling.plans import Severity
from acceptance.wording import _

_TIGHTEN_AT_REJECTS, _TIGHTEN_WITHIN_LOTS = 2, 5
_RELAX_AFTER_LOTS = 5
_REDUCE_AFTER_LOTS = 10
_STOP_AT_REJECTS = 5


@dataclass(frozen=True)
class PastLot:
    severity: Severity
    accepted: bool
    over_acceptance_number: bool = False
    """Under reduced inspection such a lot may still be accepted."""


@dataclass(frozen=True)
class Switching:
    """Where a series of lots stands."""

    severity: Severity = Severity.NORMAL
    run: tuple[bool, ...] = ()
    """Whether each lot was accepted, since the severity last changed."""
    cause: str = ""
    """Why it changed."""

    @classmethod
    def after(cls, lots: Iterable[PastLot]) -> "Switching":
        return reduce(cls._followed_by, lots, cls())

    @property
    def discontinued(self) -> bool:
        """Sampling stops until the supplier has put things right."""
        return self.severity is Severity.TIGHTENED and self.run.count(False) >= _STOP_AT_REJECTS

    def next_severity(self, allow_reduced: bool) -> tuple[Severity, str]:
        """With its reason. Reduced inspection is earned, but must also be approved."""
        if self.severity is Severity.REDUCED and not allow_reduced:
            return Severity.NORMAL, _("The plan no longer allows reduced inspection.")
        if self._has_earned_reduced and allow_reduced:
            return Severity.REDUCED, _("Ten lots in a row were accepted under normal inspection.")
        return self.severity, self.cause

    @property
    def _has_earned_reduced(self) -> bool:
        return self.severity is Severity.NORMAL and self._ends_well(_REDUCE_AFTER_LOTS)

    def _ends_well(self, count: int) -> bool:
        return len(self.run) >= count and all(self.run[-count:])

    def _followed_by(self, lot: PastLot) -> "Switching":
        state = self._entered_for(lot)
        # A lot let through more leniently than the rules ask earns nothing, but may still harm.
        if state.severity.is_stricter_than(lot.severity) and lot.accepted:
            return state
        state = replace(state, run=(*state.run, lot.accepted))
        match state.severity:
            case Severity.NORMAL if (
                state.run[-_TIGHTEN_WITHIN_LOTS:].count(False) >= _TIGHTEN_AT_REJECTS
            ):
                cause = _("Two lots were rejected within five under normal inspection.")
                return Switching(Severity.TIGHTENED, cause=cause)
            case Severity.TIGHTENED if state._ends_well(_RELAX_AFTER_LOTS):
                cause = _("Five lots in a row were accepted under tightened inspection.")
                return Switching(cause=cause)
            case Severity.REDUCED if lot.over_acceptance_number or not lot.accepted:
                return Switching(cause=_("A lot exceeded the reduced acceptance number."))
        return state

    def _entered_for(self, lot: PastLot) -> "Switching":
        """The changes that people make: approving, tightening, and resuming after a stop."""
        if lot.severity is Severity.REDUCED and self._has_earned_reduced:
            return Switching(Severity.REDUCED, cause=self.next_severity(True)[1])
        if self.discontinued or lot.severity.is_stricter_than(self.severity):
            return Switching(lot.severity, cause=_("The plan of an earlier lot set it."))
        return self
