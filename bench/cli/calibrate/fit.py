from pathlib import Path

import click

from acceptance import BadInput
from acceptance.fits import fit_polynomial
from acceptance.wording import _, as_text, joined
from bench.cli.options.tables import TableCommand, table_options
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say, table
from bench.cli.views.calibrations import polynomial_text
from bench.files.tables import Dialect
from bench.jobs.calibrating.readings import read_readings

_MOST_ROWS = 200


@click.command("fit", cls=TableCommand)
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--degree", type=click.IntRange(0, 10), default=1, metavar="N", help="By default 1.")
@json_option
@table_options
def command(file: Path, degree: int, as_json: bool, dialect: Dialect) -> None:
    """Fit a table's column `reading` against its column `reference`. Nothing is stored.

    \b
    Example:
      qcbench calibrate fit cell.csv --degree 2
    """
    readings = read_readings(file, dialect)
    receipt = readings.receipt
    try:
        fit = fit_polynomial(readings.points, degree)
    except BadInput as refusal:
        raise BadInput(joined(": ", (file, refusal))) from None
    if as_json:
        print_json(
            vars(fit)
            | {"residual_sd": fit.residual_sd, "notes": receipt.notes, "read": receipt.document}
        )
        return
    rows = [
        (as_text(reference, ".12g"), as_text(reading, ".12g"), as_text(residual, "+.3g"))
        for (reference, reading), residual in zip(readings.points, fit.residuals, strict=True)
    ]
    if len(rows) <= _MOST_ROWS:
        table((_("Reference"), _("Reading"), _("Residual")), rows)
    say(
        *receipt.notes,
        _("At a reference x, the reading is {formula}", formula=polynomial_text(fit.coefficients)),
        _(
            "Residual standard deviation: {sd:.4g}. Degrees of freedom: {count}.",
            sd=fit.residual_sd,
            count=fit.freedom,
        ),
    )
