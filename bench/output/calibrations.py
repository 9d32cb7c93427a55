"""Calibrations in words."""

from acceptance.belts.machines import MEASURING_PULLEYS, TEST_PULLEYS
from acceptance.wording import _
from bench.output.figures import title
from bench.records.entries import Calibration, Outcome, Standing, Status


def item_title(item: str) -> str:
    """Of an instrument's role, a fixture or a hand tool."""
    roles = {
        "force": _("Load cell"),
        "displacement": _("Displacement gauge"),
        "axis": _("Axis drive"),
        "spindle": _("Pulley drive"),
        "method": _("Method"),
    }
    for pulleys in (MEASURING_PULLEYS, TEST_PULLEYS):
        if (size := item.removeprefix(f"{pulleys.name}-")) in pulleys.sizes:
            return f"{item_title(pulleys.name)} (ISO {size})"
    return roles.get(item) or title(item.replace("-", " "))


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
    item, number = item_title(standing.item), standing.certificate
    if standing.status is Status.OVERDUE:
        return _("{item} was due for calibration on {due}.", item=item, due=standing.due_on)
    if standing.status is Status.SWAPPED:
        return _(
            "{item} is not the one that certificate '{number}' is for.", item=item, number=number
        )
    return _("{item} failed its calibration on {day}.", item=item, day=standing.calibrated_on)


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
