import sys
from pathlib import Path
from typing import Any

import click

from acceptance.wording import _
from bench.cli.library import look_up_in
from bench.cli.options import data_option
from bench.cli.options.sites import simulation_options
from bench.cli.reply import DONE, json_option, print_json
from bench.cli.screen import say, table
from bench.runner.signals import awaiting_stop
from bench.station.simulation.served import ServedRig, serve
from bench.station.simulation.site import Simulation


@click.command("simulate")
@click.option("--rig", required=True, help="The kind of rig, such as belt-length or spring.")
@click.option(
    "--station-out",
    required=True,
    type=click.Path(path_type=Path),
    metavar="FILE",
    help="The station file to write. It is there while the devices answer.",
)
@click.option("--pty", is_flag=True, help="Serve on pseudo-terminals, not on loopback sockets.")
@click.option("--part", help="Size the rig for this part. By default it suits a wide range.")
@simulation_options
@data_option
@json_option
def command(
    rig: str,
    station_out: Path,
    pty: bool,
    part: str | None,
    seed: int | None,
    data: str | None,
    as_json: bool,
    **changes: Any,
) -> int:
    """Serve a rig's simulated devices and its operator, in real time, until stopped.

    \b
    Example:
      qcbench simulate --rig spring --station-out served.toml
    """
    part = part and look_up_in(data)(part)
    simulation = Simulation(seed or 0, **changes)
    with awaiting_stop() as stop, serve(rig, station_out, simulation, part=part, pty=pty) as served:
        _announce(served, as_json)
        served.server.wait(until=stop.is_set)
    return DONE


def _announce(served: ServedRig, as_json: bool) -> None:
    instruments = served.station["instruments"]
    if as_json:
        print_json({"station": str(served.path), "instruments": instruments})
    else:
        rows = [(name, keys["driver"], keys["address"]) for name, keys in instruments.items()]
        table((_("Instrument"), _("Driver"), _("Address")), rows)
        say(_("Use them with --station {file}. Ctrl-C stops them.", file=served.path))
    sys.stdout.flush()
