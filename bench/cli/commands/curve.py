import re
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from acceptance import BadInput
from acceptance.curves import Window, WindowEnd
from acceptance.verdict import worst
from acceptance.wording import _
from bench.cli.library import look_up_in
from bench.cli.options import data_option, number_in, number_option
from bench.cli.options.lots import judged_lot_options, store_lot, submission_in
from bench.cli.options.tables import TableCommand, table_options
from bench.cli.reply import DONE, json_option, print_json, status_of
from bench.cli.views.curves import curves_document, show_curves
from bench.files.parts import part_named
from bench.files.tables import Dialect
from bench.files.tables.units import converted, unit_spelt, units_like
from bench.jobs.imports.channels import Choice
from bench.jobs.imports.curve_file import Options, read_specimens
from bench.jobs.imports.entries import Origin
from bench.jobs.imports.spring_curve import FREE, PROCEDURE, SpringCurves
from bench.records.entries import Result


def _window_end(text: str) -> WindowEnd:
    digits = re.sub(r"[^0-9]*$", "", text)
    value, given = Decimal(str(number_in(digits or text))), text[len(digits) :].strip() or "mm"
    for unit in ("mm", "N", "%"):
        if unit_spelt(given) in units_like(unit):
            return WindowEnd(converted(value, given, unit), unit)
    raise ValueError(_("Write a travel, a force or a share, such as 5mm, 50N or 30%."))


def _height(text: str) -> Decimal | str:
    return FREE if text.lower() == FREE else Decimal(str(number_in(text)))


@click.command("curve", cls=TableCommand)
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--part", help="A spring to judge. Needs --zero-at.")
@click.option(
    "--zero-at",
    type=_height,
    metavar="MM|free",
    help="The spring's height where travel reads zero; 0 if the column is the height itself.",
)
@number_option("--control-height", help="In mm, from the drawing.")
@number_option("--frame-stiffness", help="In N/mm, unless the machine has allowed for it.")
@click.option(
    "--rate-window",
    type=_window_end,
    nargs=2,
    metavar="FROM TO",
    help="Such as 5mm 15mm, or 50N 150N. By default 30% 70% of the loaded travel.",
)
@click.option("--one-specimen", is_flag=True, help="The blocks of the file are cycles of one test.")
@click.option("--serial", help="By default, the file's name. Several specimens get -1, -2.")
@click.option("--lot", metavar="NUMBER", help="Store the specimens and their curves as this lot.")
@judged_lot_options
@data_option
@click.option("--force", metavar="COLUMN", help="Its heading, or its number from 1.")
@click.option("--travel", metavar="COLUMN", help="Its heading, or its number from 1.")
@click.option("--force-unit", metavar="UNIT", help="Such as N, kN, mN, kgf, lbf or ozf.")
@click.option("--travel-unit", metavar="UNIT", help="Such as mm, µm, in or mil.")
@table_options
@json_option
def command(
    file: Path,
    part: str | None,
    zero_at: Decimal | str | None,
    control_height: float | None,
    frame_stiffness: float | None,
    rate_window: Window | None,
    one_specimen: bool,
    serial: str | None,
    lot: str | None,
    data: str | None,
    dialect: Dialect,
    as_json: bool,
    **more: Any,
) -> int:
    """Read a testing machine's export of force and travel, of one specimen or several.

    \b
    Examples:
      qcbench curve export.csv
      qcbench curve export.csv --part "4x32x120 D81-5-73" --zero-at 120
    """
    if part is None and (zero_at, control_height, serial) != (None, None, None):
        raise BadInput(_("--zero-at, --control-height and --serial go with --part."))
    if part is None and lot is not None:
        raise BadInput(_("--lot goes with --part."))
    submission = submission_in(more, lot)
    if part is not None and zero_at is None:
        raise BadInput(
            _(
                "To judge a spring, say where travel zero lies: --zero-at with the spring's "
                "height there in mm, or --zero-at free."
            )
        )
    force = Choice(more["force"], more["force_unit"])
    travel = Choice(more["travel"], more["travel_unit"])
    options = Options(force, travel, frame_stiffness, rate_window, one_specimen, serial)
    specimens = read_specimens(file, dialect, options)
    results: list[Result] = []
    stored = None
    if part is not None and zero_at is not None:
        height_mm = None if control_height is None else Decimal(str(control_height))
        springs = SpringCurves.of(part_named(look_up_in(data)(part)), specimens, zero_at, height_mm)
        if lot is not None:
            stored = store_lot(springs.as_lot(file, submission), lot, data, more)
        results = list(stored.results) if stored else springs.results(Origin(PROCEDURE))
    if as_json:
        print_json(curves_document(specimens, results, stored))
    else:
        show_curves(specimens, results, stored)
    if not results:
        return DONE
    return status_of(stored.verdict if stored else worst(each.verdict for each in results))
