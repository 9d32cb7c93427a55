from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.options import pairs_option
from bench.cli.reply import DONE, json_option, print_json
from bench.cli.screen import say
from bench.jobs.commissioning.examples import RIGS, write_example_part, write_examples


@click.command("init")
@click.argument("folder", type=click.Path(path_type=Path), default=".")
@click.option("--rig", default="belt-length", show_default=True, help=f"One of {', '.join(RIGS)}.")
@pairs_option("--use", "drivers", "Choose a role's driver, as force=mt-sics or axis=none.")
@click.option("--part-file", is_flag=True, help="Write only a part.toml for this rig.")
@json_option
def command(folder: Path, rig: str, drivers: dict[str, str], part_file: bool, as_json: bool) -> int:
    """Write a commented station.toml and plan.toml to start from.

    \b
    Examples:
      qcbench init --rig spring --part-file
      qcbench init --rig spring --use force=mt-sics
    """
    if part_file:
        if drivers:
            raise BadInput(_("--use is for a station file, and does not go with --part-file."))
        return _report_part(rig, write_example_part(rig, folder), as_json)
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


def _report_part(rig: str, part: Path, as_json: bool) -> int:
    if as_json:
        print_json({"rig": rig, "part": str(part)})
    else:
        say(_("Wrote {file}. Put in your figures, and then: qcbench limits {file}", file=part))
    return DONE
