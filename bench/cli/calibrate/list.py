from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.options import data_option
from bench.cli.reply import DONE, FAILED, json_option, print_json
from bench.cli.screen import say, table
from bench.records.store import Records
from bench.reporting.calibrations import stated_uncertainty_text, status_text
from bench.reporting.documents import calibration_document
from bench.station.calibration.standing import Due, calibrations_due
from bench.station.site import StationFile


@click.command("list")
@click.option(
    "--station", type=click.Path(path_type=Path), metavar="FILE", help="By default, all of them."
)
@click.option(
    "--within", type=click.IntRange(0), metavar="DAYS", help="Only what needs attention so soon."
)
@data_option
@json_option
def command(station: Path | None, within: int | None, data: str | None, as_json: bool) -> int:
    """List the latest calibrations, the soonest due first.

    The exit status is 1 if one is overdue or has failed, or is due --within so many days.

    \b
    Example:
      qcbench calibrate list --within 30
    """
    name, simulated = None, None
    if station:
        keys = StationFile(station).setup.keys
        name, simulated = keys.name, keys.simulated
    with Records(data) as records:
        listed = calibrations_due(records, name, simulated)
    urgent = [
        each
        for each in listed
        if each.standing.status.blocks or (within is not None and each.days_left <= within)
    ]
    shown = listed if within is None else urgent
    if as_json:
        documents = [
            calibration_document(each.calibration)
            | {"status": each.standing.status, "days_left": each.days_left}
            for each in shown
        ]
        print_json({"calibrations": documents})
    else:
        if shown:
            which = (_("Station"), _("Item"), _("Serial"), _("Certificate"))
            table((*which, _("Uncertainty"), _("Due"), _("Status")), map(_row, shown))
        say(_("Calibrations found: {count}.", count=len(shown)))
    return FAILED if urgent else DONE


def _row(due: Due) -> tuple[str, ...]:
    each = due.calibration
    status = status_text(due.standing.status) + (" " + _("(simulated)") if each.simulated else "")
    which = (each.station, each.item, each.serial, each.certificate)
    return (*which, stated_uncertainty_text(each), str(each.due_on), status)
