import sys
from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.interview import ask_instruments, ask_rig
from bench.cli.options import pairs_option
from bench.cli.reply import DONE, json_option, print_json
from bench.cli.screen import say, table
from bench.jobs.commissioning.examples import (
    RIGS,
    Found,
    require_room,
    write_example_part,
    write_examples,
)
from bench.jobs.commissioning.ports import found_at, list_ports
from bench.runner.stop_request import Aborted
from procedures import BenchFault

_USUAL_RIG = "belt-length"


@click.command("init")
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@click.option("--rig", help=f"One of {', '.join(RIGS)}. By default {_USUAL_RIG}.")
@pairs_option("--use", "drivers", "Choose a role's driver, as force=mt-sics or axis=none.")
@click.option("--part-file", is_flag=True, help="Write only a part.toml for this rig.")
@click.option(
    "--ask", is_flag=True, help="Ask what is on the desk, as it does at a terminal with no option."
)
@click.option(
    "--port", "ports", multiple=True, metavar="ADDRESS", help="Identify what is on this port."
)
@click.option(
    "--list-ports", "listing", is_flag=True, help="Only list the serial ports. None is opened."
)
@json_option
def command(
    folder: Path,
    rig: str | None,
    drivers: dict[str, str],
    part_file: bool,
    ask: bool,
    ports: tuple[str, ...],
    listing: bool,
    as_json: bool,
) -> int:
    """Write a commented station.toml and plan.toml to start from.

    \b
    Examples:
      qcbench init --rig spring --port COM3
      qcbench init --rig spring --part-file
      qcbench init --rig spring --use force=mt-sics
    """
    if listing:
        return _list_ports(as_json)
    if drivers and (ask or ports):
        raise BadInput(_("--use does not go with --ask or --port."))
    at_terminal = sys.stdin.isatty() and sys.stdout.isatty()
    ask = ask or (at_terminal and not (rig or drivers or ports or part_file or as_json))
    try:
        rig = rig or (ask_rig() if ask else _USUAL_RIG)
        found = [] if part_file else _find(rig, folder, ports, ask)
    except (Aborted, BenchFault) as cause:
        raise BadInput(str(cause)) from None
    if part_file:
        if drivers:
            raise BadInput(_("--use is for a station file, and does not go with --part-file."))
        return _report_part(rig, write_example_part(rig, folder), as_json)
    station, plan = write_examples(rig, folder, drivers, found)
    if as_json:
        print_json(
            {
                "rig": rig,
                "station": str(station),
                "plan": str(plan),
                "found": [each._asdict() for each in found],
            }
        )
    else:
        say(
            _("Wrote {station} and {plan}.", station=station, plan=plan),
            _(
                "Put in your ports and limits, and then: qcbench check --station {file}",
                file=station,
            ),
            _("To try the plan with no hardware: qcbench lot {file} --simulate", file=plan),
        )
    return DONE


def _find(rig: str, folder: Path, ports: tuple[str, ...], ask: bool) -> list[Found]:
    require_room(rig, folder)
    found = []
    for address in ports:
        if (there := found_at(address)) is None:
            raise BadInput(
                _("Nothing known answers at {port}. Name its driver with --use.", port=address)
            )
        found.append(there)
    return found + ask_instruments() if ask else found


def _list_ports(as_json: bool) -> int:
    ports = list_ports()
    if as_json:
        print_json({"ports": [each._asdict() for each in ports]})
    else:
        table((_("Port"), _("Instrument"), _("Address")), ports)
    return DONE


def _report_part(rig: str, part: Path, as_json: bool) -> int:
    if as_json:
        print_json({"rig": rig, "part": str(part)})
    else:
        say(_("Wrote {file}. Put in your figures, and then: qcbench limits {file}", file=part))
    return DONE
