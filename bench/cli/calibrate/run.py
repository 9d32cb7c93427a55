from typing import Any

import click

from acceptance import BadInput
from acceptance.units import NEWTONS_PER_KGF
from acceptance.wording import _
from bench.cli.options import number_option
from bench.cli.options.calibrations import calibrator_for, certificate_of, certificate_options
from bench.cli.reply import DONE, FAILED, json_option
from bench.cli.views.results import conclude
from bench.jobs.calibrating.guided import References
from bench.records.entries import CalibrationOutcome
from bench.station.calibration.items import item_named


@click.command("run")
@click.argument("item")
@number_option(
    "--reference",
    "-r",
    "references",
    multiple=True,
    required=True,
    help="A force in N, or the span in mm that blocks set. Give it for each reference.",
)
@click.option("--kgf", is_flag=True, help="The weights are in kgf. All else stays in N.")
@click.option("--degree", default=1, help="Of the correction, up to 3. By default 1.")
@click.option("--series", default=3, help="How often each reference is read. By default 3.")
@number_option("--tolerance", help="Of the error found. By default, the uncertainty.")
@certificate_options
@json_option
def command(
    item: str,
    references: tuple[float, ...],
    kgf: bool,
    degree: int,
    series: int,
    tolerance: float | None,
    as_json: bool,
    **options: Any,
) -> int:
    """Take a load cell through weights, or a gauge through blocks, and correct it from now on.

    The uncertainty to give is that of the references. No motor moves. The exit status is 1 if
    the instrument was found out of tolerance.

    \b
    Example:
      qcbench calibrate run force --simulate -r 10 -r 20 -r 50 -r 100 --kgf \\
          --certificate W-12 --due 2030-01-01 --uncertainty-percent 0.01
    """
    certificate = certificate_of(options)
    scale = float(NEWTONS_PER_KGF) if kgf else 1.0
    values = tuple(scale * value for value in references)
    with calibrator_for(**options) as calibrator:
        if kgf and item_named(calibrator.station.setup, item).unit != "N":
            raise BadInput(_("--kgf goes with a load cell only."))
        entry = calibrator.calibrate(
            item, References(values, degree, series, tolerance), certificate
        )
    conclude(entry, as_json)
    return DONE if entry.outcome is CalibrationOutcome.GOOD else FAILED
