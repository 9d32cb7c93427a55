from pathlib import Path
from typing import Any

import click

from acceptance.wording import _
from bench.cli.language import language
from bench.cli.options import data_option
from bench.cli.options.filters import filter_options, query_of
from bench.cli.options.tables import TableCommand
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.export import export
from bench.records.store import Records


@click.command("export", cls=TableCommand)
@click.option(
    "--out",
    type=click.Path(path_type=Path),
    required=True,
    metavar="FILE",
    help="Ends in .csv, .xlsx, .jsonl or .dfq.",
)
@click.option(
    "--decimal-comma", is_flag=True, help="CSV with semicolons, as a Russian Excel expects."
)
@click.option(
    "--printed-units", is_flag=True, help="Forces in kgf, where the standard has them so."
)
@filter_options
@data_option
@json_option
def command(
    out: Path,
    decimal_comma: bool,
    printed_units: bool,
    data: str | None,
    as_json: bool,
    **filters: Any,
) -> None:
    """Write stored results to a spreadsheet, to JSON Lines or to a Q-DAS file.

    \b
    Examples:
      qcbench export --out results.xlsx --lot 2026-117
      qcbench export --out failures.csv --verdict fail --since 2026-03-01
    """
    query = query_of(data, **filters)
    with Records(data) as records:
        count = export(
            records.results(query),
            out,
            decimal_comma=decimal_comma,
            language=language(),
            printed_units=printed_units,
        )
    if as_json:
        print_json({"file": str(out), "count": count})
    else:
        say(_("Results written to {file}: {count}.", file=out, count=count))
