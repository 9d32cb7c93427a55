"""Calibrations in words."""

from acceptance.wording import _
from bench.records.entries import Calibration, Outcome, Standing, Status


def status_text(status: Status) -> str:
    return {
        Status.VALID: _("valid"),
        Status.MISSING: _("no calibration"),
        Status.OVERDUE: _("overdue"),
        Status.SWAPPED: _("not the one calibrated"),
        Status.FAILED: _("failed its calibration"),
    }[status]


def standing_text(standing: Standing) -> str:
    """Why an item may not be used."""
    item, number = standing.item, standing.certificate
    if standing.status is Status.OVERDUE:
        return _("'{item}' was due for calibration on {due}.", item=item, due=standing.due_on)
    if standing.status is Status.SWAPPED:
        return _(
            "'{item}' is not the one that certificate '{number}' is for.", item=item, number=number
        )
    return _("'{item}' failed its calibration on {day}.", item=item, day=standing.calibrated_on)


def outcome_text(outcome: Outcome) -> str:
    return {
        Outcome.GOOD: _("found in order"),
        Outcome.ADJUSTED: _("found out of tolerance, and put right"),
        Outcome.FAILED: _("found out of tolerance, and not fit for use"),
    }[outcome]


def stated_uncertainty_text(calibration: Calibration) -> str:
    fixed = f"{calibration.uncertainty:.3g} {calibration.unit}"
    if not calibration.uncertainty_percent:
        return f"±{fixed}"
    return f"±({fixed} + {calibration.uncertainty_percent:.3g} %)"
