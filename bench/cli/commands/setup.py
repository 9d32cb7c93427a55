from typing import Any, Literal

import click

from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.options import data_option, number_option, together
from bench.cli.options.stations import StationOptions, station_options
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.cli.screen import say
from bench.jobs.commissioning.geometry import Datum, Deflection
from bench.jobs.commissioning.motion import Home, Jog
from bench.jobs.commissioning.response import Response
from bench.jobs.commissioning.stand import StandMotion
from bench.jobs.commissioning.steps import SetUpStep

_step_options = together(station_options, data_option, json_option)
_master_options = together(
    number_option("--master", required=True, help="The master's span, in mm."),
    click.option(
        "--pull/--press", "pulled", default=None, help="By default a belt rig pulls, others press."
    ),
    _step_options,
)


@click.group("setup")
def command() -> None:
    """Guided steps that set a station up, and store what they find in its file. The axis moves.

    \b
    Example:
      qcbench setup datum --master 100 --station station.toml
    """


@command.command()
@_step_options
def home(**options: Any) -> int:
    """Send the empty axis to its home switch, and note the span there.

    \b
    Example:
      qcbench setup home --station station.toml
    """
    return _take(Home(), **options)


@command.command()
@number_option("--by", required=True, help="Up to 50 mm. A negative distance closes the span.")
@click.option("--past-travel", is_flag=True, help="While the datum or the travel is not yet set.")
@click.option(
    "--mark",
    type=click.Choice(["least", "greatest"]),
    help="Store where it ends as this end of the travel.",
)
@_step_options
def jog(
    by: float, past_travel: bool, mark: Literal["least", "greatest"] | None, **options: Any
) -> int:
    """Move the unloaded axis a short way, slowly. It stops at the first touch.

    \b
    Example:
      qcbench setup jog --by -2.5 --station station.toml
    """
    return _take(Jog(by, past_travel, mark), **options)


@command.command()
@_master_options
def datum(master: float, pulled: bool | None, **options: Any) -> int:
    """Set the centre-distance or height datum from a master.

    \b
    Example:
      qcbench setup datum --master 100 --station station.toml
    """
    return _take(Datum(master, pulled), **options)


@command.command()
@_master_options
def deflection(master: float, pulled: bool | None, **options: Any) -> int:
    """Measure the frame's give, loading a rigid master to 90 % of the force limit.

    \b
    Example:
      qcbench setup deflection --master 100 --station station.toml
    """
    return _take(Deflection(master, pulled), **options)


@command.command()
@_master_options
def response(master: float, pulled: bool | None, **options: Any) -> int:
    """Time the load cell's response and refresh, loading a rigid master to 30 % of the force limit.

    \b
    Example:
      qcbench setup response --master 100 --station station.toml
    """
    return _take(Response(master, pulled), **options)


@command.command()
@_step_options
def stand(**options: Any) -> int:
    """Prove that an empty stand's travel limits stop it, and let tests move it.

    \b
    Example:
      qcbench setup stand --station station.toml
    """
    return _take(StandMotion(), **options)


def _take(step: SetUpStep, data: str | None, as_json: bool, **options: Any) -> int:
    chosen = StationOptions(**options)
    with terminal_bench(chosen.standing_site(), data, None) as bench:
        found = bench.set_up(step)
    if as_json:
        print_json({**found.values, "stored": bool(found.stored_in), "problem": found.problem})
    else:
        where = _("Stored in {file}.", file=found.stored_in) if found.stored_in else None
        mark = _("SIMULATED: nothing is stored.") if chosen.simulate else None
        say(*filter(None, (found.summary, found.problem, where, mark)))
    return NO_VERDICT if found.problem else DONE
