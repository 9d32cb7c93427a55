"""Calibrations in words."""

from acceptance.wording import _
from bench.records.entries import Calibration, Outcome, Status


def status_text(status: Status) -> str:
    return {
        Status.VALID: _("valid"),
        Status.MISSING: _("no calibration"),
        Status.OVERDUE: _("overdue"),
        Status.SWAPPED: _("not the one calibrated"),
        Status.FAILED: _("failed its calibration"),
    }[status]


def outcome_text(outcome: Outcome) -> str:
    return {
        Outcome.GOOD: _("found within tolerance"),
        Outcome.ADJUSTED: _("found out of tolerance, and put right"),
        Outcome.FAILED: _("found out of tolerance, and not fit for use"),
    }[outcome]


def stated_uncertainty_text(calibration: Calibration) -> str:
    fixed = f"{calibration.uncertainty:.3g} {calibration.unit}"
    if not calibration.uncertainty_percent:
        return f"±{fixed}"
    return f"±({fixed} + {calibration.uncertainty_percent:.3g} %)"
