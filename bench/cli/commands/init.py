from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.options import pairs_option
from bench.cli.reply import DONE, json_option, print_json
from bench.cli.screen import say
from bench.commissioning.examples import RIGS, write_examples


@click.command("init")
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@click.option("--rig", default="belt-length", show_default=True, help=f"One of {', '.join(RIGS)}.")
@pairs_option("--use", "drivers", "Choose a role's driver, as force=mt-sics or axis=none.")
@json_option
def command(folder: Path, rig: str, drivers: dict[str, str], as_json: bool) -> int:
    """Write a commented station.toml and plan.toml to start from.

    \b
    Example:
      qcbench init --rig spring --use force=mt-sics
    """
    station, plan = write_examples(rig, folder, drivers)
    if as_json:
        print_json({"rig": rig, "station": str(station), "plan": str(plan)})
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
