"""Calibrations on the screen."""

from collections.abc import Sequence

from acceptance import Verdict
from acceptance.units import quantity
from acceptance.wording import _, as_text
from bench.cli.screen import badge, say, table
from bench.records.entries import Calibration, CalibrationOutcome, MasterCheck
from bench.reporting.calibrations import outcome_text, stated_uncertainty_text
from bench.reporting.figures import moment
from bench.station.calibration.correction import Correction

_POWERS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")


def show_calibration(calibration: Calibration) -> None:
    names = (calibration.station, calibration.item, calibration.model, calibration.serial)
    say("", " · ".join(filter(None, names)), style="bold")
    if calibration.points:
        _show_points(calibration)
    say(
        _(
            "Certificate '{number}' of {day}, due {due}: {outcome}.",
            number=calibration.certificate,
            day=calibration.calibrated_on,
            due=calibration.due_on,
            outcome=outcome_text(calibration.outcome),
        ),
        _("Uncertainty (k = 2): {text}", text=stated_uncertainty_text(calibration)),
    )
    if calibration.outcome is not CalibrationOutcome.GOOD:
        say(_("'qcbench calibrate since' lists the results that are now in doubt."))
    mark = _("SIMULATED") + " · " if calibration.simulated else ""
    say(mark + _("record {id}", id=calibration.id))


def polynomial_text(coefficients: Sequence[float]) -> str:
    powers = ["", "·x", *(f"·x{power}".translate(_POWERS) for power in range(2, len(coefficients)))]
    terms = [f"{each:.12g}{x}" for each, x in zip(coefficients, powers, strict=False) if each]
    return " + ".join(terms).replace("+ -", "- ") or "0"


def _show_points(calibration: Calibration) -> None:
    correction, unit = Correction.of(calibration), calibration.unit
    rows = [
        (
            quantity(reference, unit, ".8g"),
            quantity(reading, unit, ".8g"),
            as_text(reading - reference, "+.3g"),
            as_text(correction(reading) - reference, "+.3g") if correction else "—",
        )
        for reference, reading in sorted(calibration.points, key=lambda point: point[0])
    ]
    table((_("Reference"), _("Reading"), _("Error of reading"), _("Residual")), rows)
    if correction:
        formula = polynomial_text(correction.coefficients)
        say(_("A reading x is corrected to {formula}", formula=formula))


def show_master_checks(checks: Sequence[MasterCheck]) -> None:
    rows = [
        (
            moment(each.recorded_at),
            each.name,
            quantity(each.value, each.unit, ".7g"),
            quantity(each.value - each.reference, each.unit, "+.3g"),
            "±" + quantity(each.tolerance, each.unit, "g"),
            badge(Verdict.PASS if each.passed else Verdict.FAIL),
        )
        for each in checks
    ]
    table(
        (_("Time"), _("Master"), _("Value"), _("Error of reading"), _("Allowed"), _("Verdict")),
        rows,
    )
    if checks[-1].simulated:
        say(_("SIMULATED"), style="bold")
