from typing import Any

import click

from bench.cli.options import data_option
from bench.cli.options.filters import filter_options, query_of
from bench.cli.reply import json_option, print_json
from bench.cli.views.issues import show_issues
from bench.cli.views.listing import list_entries
from bench.cli.views.results import conclude
from bench.records.entries import Issue
from bench.records.store import Records
from bench.reporting.documents import issue_document, lot_document, result_document


@click.command("records")
@click.argument("entry_id", metavar="[ID]", required=False)
@click.option("--lots", is_flag=True, help="List the verdicts on lots, not on parts.")
@click.option("--issues", is_flag=True, help="List the protocols that were issued.")
@filter_options
@data_option
@json_option
def command(
    entry_id: str | None, lots: bool, issues: bool, data: str | None, as_json: bool, **filters: Any
) -> None:
    """List stored results, oldest first, or show one record whole.

    \b
    Examples:
      qcbench records --lot 2026-117 --verdict fail
      qcbench records --lots --last 5
    """
    query = query_of(data, **filters)
    with Records(data) as records:
        if entry_id:
            conclude(records.get(entry_id), as_json)
        elif issues and as_json:
            print_json({"issues": list(map(issue_document, records.find(Issue, query)))})
        elif issues:
            show_issues(records.find(Issue, query))
        elif not as_json:
            list_entries(
                list(records.lots(query) if lots else records.results(query)), records.place
            )
        elif lots:
            print_json({"lots": [lot_document(lot) for lot in records.lots(query)]})
        else:
            print_json({"results": [result_document(each) for each in records.results(query)]})
