from contextlib import ExitStack
from decimal import Decimal
from pathlib import Path
from typing import Any

import click

from acceptance import BadInput
from acceptance.groups import SetClass
from acceptance.wording import _
from bench.cli.library import look_up_in
from bench.cli.options import data_option, number_option
from bench.cli.options.lots import judged_lot_options, store_lot, submission_in
from bench.cli.options.tables import TableCommand, table_options
from bench.cli.reply import json_option, status_of
from bench.cli.views.judged import print_judged, show_judged
from bench.files.tables import Dialect
from bench.files.writing import format_of, replacing
from bench.jobs.imports.judging import judge_table


@click.command("judge", cls=TableCommand)
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--part", help="For rows that do not name their own.")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write the table with its verdicts, as .csv or .xlsx.",
)
@click.option(
    "--set-class",
    type=click.Choice(list(map(str, SetClass))),
    default="I",
    show_default=True,
    help="Of belts' length groups.",
)
@number_option("--control-height", help="Of a spring, in mm, from the drawing.")
@click.option("--lot", metavar="NUMBER", help="Store the rows as this lot.")
@judged_lot_options
@data_option
@table_options
@json_option
def command(
    file: Path,
    part: str | None,
    out: Path | None,
    set_class: str,
    control_height: float | None,
    lot: str | None,
    data: str | None,
    dialect: Dialect,
    as_json: bool,
    **more: Any,
) -> int:
    """Judge a CSV, TSV, xlsx or Q-DAS table of parts measured elsewhere.

    It has a column 'serial', perhaps one 'part', and one for each characteristic, such as
    'length, mm'. Nothing is stored without --lot.

    \b
    Example:
      qcbench judge belts.xlsx --part "Ремень В-2500 Т ГОСТ 10286-75" --out verdicts.xlsx
    """
    submission = submission_in(more, lot)
    kind = out and format_of(out, ("csv", "xlsx"))
    if out and out.exists() and file.exists() and out.samefile(file):
        raise BadInput(_("--out would overwrite the measurements. Choose another name."))
    height_mm = None if control_height is None else Decimal(str(control_height))
    judged = judge_table(file, dialect, part, SetClass(set_class), height_mm, look_up_in(data))
    stored = None
    with ExitStack() as unfinished:
        # The file takes its place last, so that it never shows verdicts that failed to be stored.
        if out and kind:
            from bench.jobs.imports.writing_back import write_back

            write_back(unfinished.enter_context(replacing(out)), judged, kind)
        if lot is not None:
            from bench.jobs.imports.lots import lot_in

            stored = store_lot(lot_in(judged, submission), lot, data, more)
    print_judged(judged, stored) if as_json else show_judged(judged, stored)
    return status_of((stored or judged).verdict)
