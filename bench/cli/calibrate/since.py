from typing import Any

import click

from acceptance.wording import _
from bench.cli.options import data_option
from bench.cli.options.calibrations import calibrated_site_options, setup_of
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.cli.views.listing import list_entries
from bench.records.store import Records
from bench.reporting.documents import calibration_document, result_document
from bench.station.calibration.items import item_named
from bench.station.calibration.recall import since_last_good


@click.command("since")
@click.argument("item")
@click.option("--serial", help="Of the instrument. By default, the one last calibrated here.")
@calibrated_site_options
@data_option
@json_option
def command(item: str, serial: str | None, data: str | None, as_json: bool, **site: Any) -> None:
    """List every result that an item has had a part in since its last good calibration.

    \b
    Example:
      qcbench calibrate since cell --station station.toml
    """
    setup = setup_of(**site)
    keys, item = setup.keys, item_named(setup, item).item
    with Records(data) as records:
        recall = since_last_good(records, keys.name, keys.simulated, item, serial)
    good = recall.last_good
    if as_json:
        results = [result_document(result) for result in recall.results]
        print_json({"last_good": good and calibration_document(good), "results": results})
        return
    if good:
        number, day = good.certificate, good.calibrated_on
        say(_("Last found good on {day}: certificate '{number}'.", day=day, number=number))
    else:
        say(_("'{item}' has no good calibration, so all its results are listed.", item=item))
    list_entries(recall.results, records.place)
