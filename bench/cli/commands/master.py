from dataclasses import replace
from pathlib import Path
from typing import Any

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.language import language
from bench.cli.library import look_up_in
from bench.cli.options import data_option, number_option, operator_option
from bench.cli.options.calibrations import calibrated_site_options, setup_of
from bench.cli.options.stations import StationOptions, station_options
from bench.cli.reply import DONE, FAILED, json_option, print_json
from bench.cli.screen import say
from bench.cli.views.calibrations import show_master_checks
from bench.cli.views.listing import list_entries
from bench.files.validation import validated
from bench.jobs.commissioning.choice import procedure_at
from bench.records.entries import MasterCheck
from bench.records.store import Records
from bench.reporting.charts.masters import drift_charts
from bench.reporting.charts.pictures import write_picture
from bench.reporting.documents import master_check_document, result_document
from bench.station.masters import checks_of, results_in_doubt
from bench.station.setup import MasterKeys


@click.group("master")
def command() -> None:
    """Check a station against a reference spring, belt or block, and see its drift.

    \b
    Example:
      qcbench master check --station station.toml
    """


@command.command()
@click.option("--part", help="The master's designation. With none, it is a block or a link.")
@number_option("--value", help="Its known value, in N or mm. By default, the station's [master].")
@number_option("--tolerance", help="By how much the bench may differ from that.")
@click.option("--name", help="Under which its checks are kept.")
@station_options
@operator_option
@data_option
@json_option
def check(data: str | None, operator: str | None, as_json: bool, **options: Any) -> int:
    """Measure the master, and store the outcome. A failed check blocks testing.

    \b
    Example:
      qcbench master check --part "4x32x120 D81-5-73" --value 411.9 --tolerance 2 --simulate
    """
    keys = {key: options.pop(key) for key in ("part", "value", "tolerance", "name")}
    given = {key: value for key, value in keys.items() if value is not None}
    master = validated(MasterKeys, given, "master check") if given else None
    if master and master.part:
        master = replace(master, part=look_up_in(data)(master.part))
    usual = procedure_at(None, master.part, None, {}) if master and master.part else None
    with terminal_bench(StationOptions(**options).standing_site(usual), data, operator) as bench:
        made = bench.check_master(master)
        _show([made], bench.records, as_json)
    return DONE if made.passed else FAILED


@command.command("list")
@click.option("--out", type=click.Path(path_type=Path), help="A chart: .svg, .png or .pdf.")
@calibrated_site_options
@data_option
@json_option
def list_checks(out: Path | None, data: str | None, as_json: bool, **site: Any) -> None:
    """List a station's checks and, after a failed one, the results since the last good one.

    \b
    Example:
      qcbench master list --out drift.svg --station station.toml
    """
    keys = setup_of(**site).keys
    with Records(data) as records:
        if not (checks := checks_of(records, keys.name, keys.simulated)):
            raise BadInput(_("{station} has not been checked against a master.", station=keys.name))
        if out:
            write_picture(drift_charts(checks), out, language())
        _show(checks, records, as_json)


def _show(checks: list[MasterCheck], records: Records, as_json: bool) -> None:
    last = checks[-1]
    doubted = results_in_doubt(records, last.station, last.simulated)
    if as_json:
        lists = {
            "checks": [master_check_document(each) for each in checks],
            "results_in_doubt": [result_document(each) for each in doubted],
        }
        print_json(master_check_document(last) | lists)
        return
    show_master_checks(checks)
    if not last.passed:
        say(_("Nothing may be tested until a check passes. These results are in doubt:"))
        list_entries(doubted, records.place)
