"""Calibrations on the screen."""

from collections.abc import Sequence

from acceptance.wording import _
from bench.calibration.correction import Correction
from bench.cli.screen import say, table
from bench.output.calibrations import outcome_text, stated_uncertainty_text
from bench.records.entries import Calibration, Outcome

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
    if calibration.outcome is not Outcome.GOOD:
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
            f"{reference:.8g} {unit}",
            f"{reading:.8g} {unit}",
            f"{reading - reference:+.3g}",
            f"{correction(reading) - reference:+.3g}" if correction else "—",
        )
        for reference, reading in sorted(calibration.points, key=lambda point: point[0])
    ]
    table((_("Reference"), _("Reading"), _("Error of reading"), _("Residual")), rows)
    if correction:
        formula = polynomial_text(correction.coefficients)
        say(_("A reading x is corrected to {formula}", formula=formula))
