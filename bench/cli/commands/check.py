from typing import Any

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.library import look_up_in
from bench.cli.options import data_option, pairs_option
from bench.cli.options.stations import StationOptions, station_options
from bench.cli.reply import DONE, FAILED, json_option, print_json
from bench.cli.views.checkups import checkup_document, show_checkup
from bench.jobs.checking import checked
from bench.jobs.commissioning.baud_search import search_baud_rates
from bench.jobs.commissioning.choice import procedure_at
from bench.records.store import Records


@click.command("check")
@click.option("--part", help="Say whether the station's ranges suit this part.")
@click.option("--procedure", help="For that part. By default, the usual one on this rig.")
@pairs_option("--set", "options", "Set one of the procedure's options.")
@click.option("--find-baud", is_flag=True, help="Try other baud rates on a cell or a gauge.")
@station_options
@data_option
@json_option
def command(
    part: str | None,
    procedure: str | None,
    options: dict[str, str],
    find_baud: bool,
    data: str | None,
    as_json: bool,
    **site_keys: Any,
) -> int:
    """Identify and read every instrument, and say what is wrong. Nothing moves.

    \b
    Example:
      qcbench check --station station.toml --part "C-2500 T"
    """
    if part is None and (procedure or options):
        raise BadInput(_("--procedure and --set go with --part."))
    part = part and look_up_in(data)(part)
    chosen = StationOptions(**site_keys)
    # A simulated rig is built for the part. A real one is as it is, and may not suit it.
    test = procedure_at(chosen.rig, part, procedure, options) if part and chosen.simulate else None
    with Records(data) as records, chosen.standing_site(test).open(None) as station:
        if part is not None:
            test = procedure_at(station.setup.keys.rig, part, procedure, options)
        checkup = checked(station, records, test)
        if find_baud:
            search_baud_rates(station, checkup)
    print_json(checkup_document(checkup)) if as_json else show_checkup(checkup)
    return DONE if checkup.ok else FAILED
