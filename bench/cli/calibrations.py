"""Calibrations on the screen."""

from acceptance.wording import _
from bench.cli.screen import say
from bench.output.calibrations import outcome_text, stated_uncertainty_text
from bench.records.entries import Calibration


def show_calibration(calibration: Calibration) -> None:
    names = (calibration.station, calibration.item, calibration.model, calibration.serial)
    say("", " · ".join(filter(None, names)), style="bold")
    say(
        _(
            "Certificate {number} of {day}, due {due}: {outcome}.",
            number=calibration.certificate,
            day=calibration.calibrated_on,
            due=calibration.due_on,
            outcome=outcome_text(calibration.outcome),
        ),
        _("Uncertainty (k = 2): {text}", text=stated_uncertainty_text(calibration)),
    )
    mark = _("SIMULATED") + " · " if calibration.simulated else ""
    say(mark + _("record {id}", id=calibration.id))
