from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.options import data_option, operator_option
from bench.cli.options.drivers import plugin_option, trace_option
from bench.cli.options.sites import fault_option, override_of, override_options, speed_option
from bench.cli.reply import DONE, json_option, print_json
from bench.cli.screen import say, table
from bench.cli.views.results import conclude
from bench.jobs.resuming import find_job, interrupted, site_of
from bench.records.store import Records
from bench.reporting.documents import job_document
from bench.station.site import StationFile


@click.command("resume")
@click.argument("wanted", metavar="[ID]", required=False)
@click.option("--list", "listing", is_flag=True, help="Only list what can be resumed.")
@click.option("--close", is_flag=True, help="End it as incomplete instead. Nothing moves.")
@click.option(
    "--station",
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The station's file, if it has moved.",
)
@click.option("--simulate", is_flag=True, hidden=True, expose_value=False)
@speed_option
@fault_option
@plugin_option
@trace_option
@override_options
@operator_option
@data_option
@json_option
def command(
    wanted: str | None,
    listing: bool,
    close: bool,
    station: Path | None,
    speed: float | None,
    faults: tuple[str, ...],
    trace: Path | None,
    reason: str | None,
    by: str | None,
    operator: str | None,
    data: str | None,
    as_json: bool,
) -> int:
    """Continue an interrupted long test or lot: by default, the latest.

    \b
    Examples:
      qcbench resume --list
      qcbench resume
    """
    with Records(data) as records:
        if listing:
            return _list(records, as_json)
        job = find_job(records, wanted)
    site = StationFile(station) if station else site_of(job, speed=speed, faults=faults)
    site.trace = trace
    with terminal_bench(site, data, operator) as bench:
        entry = bench.resume(job.job, close=close, override=override_of(by, reason))
    return conclude(entry, as_json)


def _list(records: Records, as_json: bool) -> int:
    jobs = list(map(job_document, interrupted(records)))
    if as_json:
        print_json({"jobs": jobs})
    elif jobs:
        headings = (_("Job"), _("Test"), _("Part"), _("Lot"), _("Serial"), _("Station"))
        keys = ("job", "procedure", "part", "lot", "serial", "station")
        table(headings, [[job[key] or "" for key in keys] for job in jobs])
    else:
        say(_("Nothing in {folder} is waiting to be resumed.", folder=records.place))
    return DONE
