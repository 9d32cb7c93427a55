from datetime import datetime
from pathlib import Path
from typing import Any

import click

from bench.cli.options import DAY, number_option
from bench.cli.options.calibrations import calibrator_for, certificate_of, certificate_options
from bench.cli.options.tables import table_options
from bench.cli.reply import json_option
from bench.cli.views.results import conclude
from bench.files.tables import Dialect
from bench.jobs.calibrating.readings import read_readings
from bench.records.entries import CalibrationOutcome
from bench.station.calibration.correction import HIGHEST_DEGREE
from bench.station.calibration.items import item_named


@click.command("add")
@click.argument("item")
@click.option("--date", "day", type=DAY, metavar="DATE", help="When it was made. By default today.")
@number_option("--repeatability", help="The standard deviation of one reading.")
@click.option(
    "--outcome",
    type=click.Choice(CalibrationOutcome, case_sensitive=False),
    default=CalibrationOutcome.GOOD,
    help="adjusted: it was found out of tolerance, and put right. By default good.",
)
@click.option("--serial", help="As on the certificate. Without it, the instrument is asked.")
@click.option(
    "--readings",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="A table of `reference` and `reading`, by which to correct the instrument.",
)
@click.option("--degree", type=click.IntRange(1, HIGHEST_DEGREE), default=1, help="By default 1.")
@certificate_options
@json_option
@table_options
def command(
    item: str,
    day: datetime | None,
    serial: str | None,
    readings: Path | None,
    degree: int,
    as_json: bool,
    dialect: Dialect,
    **options: Any,
) -> int:
    """Enter the certificate of an instrument, a fixture or a hand tool.

    \b
    Examples:
      qcbench calibrate add cell --station station.toml --certificate K-117 \\
          --date 2026-03-02 --due 2027-03-02 --uncertainty 0.05 --uncertainty-percent 0.1
      qcbench calibrate add measuring-pulleys-C --station station.toml --certificate P-9 \\
          --uncertainty 0.1
    """
    certificate = certificate_of(options, calibrated_on=day and day.date())
    with calibrator_for(**options) as calibrator:
        unit = item_named(calibrator.station.setup, item).unit
        points = read_readings(readings, dialect, unit).points if readings else ()
        entry = calibrator.enter(item, certificate, serial, points, degree)
    return conclude(entry, as_json)
