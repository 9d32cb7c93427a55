"""The options by which records are picked out."""

from datetime import datetime
from typing import Any

import click

from acceptance import Verdict
from bench.cli.library import designation_in
from bench.cli.options import DAY, together
from bench.records.query import Query, midnight

filter_options = together(
    click.option("--serial", help="Only this serial."),
    click.option("--lot", help="Only this lot number."),
    click.option("--part", help="Only this part."),
    click.option("--procedure", help="Only this procedure."),
    click.option("--station-name", "station", metavar="NAME", help="Only this station."),
    click.option(
        "--verdict", type=click.Choice(Verdict, case_sensitive=False), help="Only this verdict."
    ),
    click.option("--simulated/--real", default=None, help="Only simulated results, or only real."),
    click.option("--since", type=DAY, metavar="DATE", help="From this local day on."),
    click.option("--until", type=DAY, metavar="DATE", help="Up to the end of this local day."),
    click.option("--last", type=click.IntRange(1, 10**9), metavar="N", help="Only the newest N."),
)


def query_of(
    data: str | None,
    part: str | None,
    since: datetime | None,
    until: datetime | None,
    **others: Any,
) -> Query:
    return Query(
        part=None if part is None else designation_in(data, part),
        since=midnight(since),
        before=midnight(until, days_on=1),
        **others,
    )
