from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.judged import print_judged, show_judged
from bench.cli.options import data_option
from bench.cli.reply import json_option, status_of
from bench.cli.table_options import table_options
from bench.files.tables import Dialect
from bench.files.writing import format_of, replacing
from bench.imports.judging import JudgedTable, judge_table

if TYPE_CHECKING:
    from bench.records.entries import LotResult


@click.command("judge")
@click.argument("file", type=click.Path(path_type=Path))
@click.option("--part", help="For rows that do not name their own.")
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="Write the table with its verdicts, as .csv or .xlsx.",
)
@click.option("--lot", metavar="NUMBER", help="Store the rows as this lot.")
@click.option(
    "--max-rejects",
    type=click.IntRange(0),
    metavar="N",
    help="Accept the lot with up to N parts taken out. By default 0.",
)
@click.option("--operator", metavar="NAME", help="For the record. By default, your login.")
@data_option
@table_options
@json_option
def command(
    file: Path,
    part: str | None,
    out: Path | None,
    lot: str | None,
    max_rejects: int | None,
    operator: str | None,
    data: str | None,
    dialect: Dialect,
    as_json: bool,
) -> int:
    """Judge a CSV, TSV or xlsx table of parts measured elsewhere.

    It has a column 'serial', perhaps one 'part', and one for each characteristic, such as
    'length, mm'. Nothing is stored without --lot.

    \b
    Example:
      qcbench judge belts.xlsx --part "Ремень В-2500 Т ГОСТ 10286-75" --out verdicts.xlsx
    """
    if lot is None and (max_rejects, operator) != (None, None):
        raise BadInput(_("--max-rejects and --operator go with --lot."))
    kind = out and format_of(out, ("csv", "xlsx"))
    if out and out.exists() and file.exists() and out.samefile(file):
        raise BadInput(_("--out would overwrite the measurements. Choose another name."))
    judged = judge_table(file, dialect, part)
    with ExitStack() as unfinished:
        # The file takes its place last, so that it never shows verdicts that failed to be stored.
        if out and kind:
            from bench.imports.writing_back import write_back

            write_back(unfinished.enter_context(replacing(out)), judged, kind)
        stored = None if lot is None else _store(judged, lot, max_rejects or 0, operator, data)
    print_judged(judged, stored) if as_json else show_judged(judged, stored)
    return status_of((stored or judged).verdict)


def _store(
    judged: JudgedTable, number: str, max_rejects: int, operator: str | None, data: str | None
) -> "LotResult":
    from bench.files.names import checked_name, login_name
    from bench.imports.entries import Origin
    from bench.imports.lots import PROCEDURE, lot_of
    from bench.records.store import Records

    name = checked_name(login_name() if operator is None else operator)
    lot = lot_of(judged, Origin(PROCEDURE, name, checked_name(number)), max_rejects)
    with Records(data) as records:
        records.append_all([*lot.results, lot])
    return lot
