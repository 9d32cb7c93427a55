"""Calibrations in words."""

from acceptance.belts.machines import MEASURING_PULLEYS, TEST_PULLEYS
from acceptance.units import quantity
from acceptance.wording import Message, _
from bench.records.entries import Calibration, CalibrationOutcome, Standing, Status
from bench.reporting.figures import title


def item_title(item: str) -> str:
    """Of an instrument's role, a fixture or a hand tool."""
    roles = {
        "force": _("Load cell"),
        "displacement": _("Displacement gauge"),
        "caliper": _("Caliper"),
        "axis": _("Axis drive"),
        "spindle": _("Pulley drive"),
        "method": _("Method"),
    }
    for pulleys in (MEASURING_PULLEYS, TEST_PULLEYS):
        if (size := item.removeprefix(f"{pulleys.name}-")) != item:
            iso_name = size.removeprefix("ISO-")
            size = f"ISO {iso_name}" if len(iso_name) == 1 else size
            return item_title(pulleys.name) + f" ({size})"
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


def outcome_text(outcome: CalibrationOutcome) -> str:
    return {
        CalibrationOutcome.GOOD: _("found in order"),
        CalibrationOutcome.ADJUSTED: _("found out of tolerance, and put right"),
        CalibrationOutcome.FAILED: _("found out of tolerance, and not fit for use"),
    }[outcome]


def stated_uncertainty_text(calibration: Calibration) -> str:
    fixed = quantity(calibration.uncertainty, calibration.unit, ".3g")
    if not calibration.uncertainty_percent:
        return "±" + fixed
    return Message("±({fixed} + {share:.3g} %)", fixed=fixed, share=calibration.uncertainty_percent)
