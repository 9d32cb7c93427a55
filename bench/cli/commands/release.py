from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.cli.screen import say
from bench.station.site import StationFile


@click.command("release")
@click.option("--station", type=click.Path(path_type=Path), metavar="FILE", required=True)
@json_option
def command(station: Path, as_json: bool) -> int:
    """Take the load off a part that a stop has left under it. The axis moves.

    \b
    Example:
      qcbench release --station station.toml
    """
    with terminal_bench(StationFile(station), None, None) as bench:
        problem = bench.release()
    if as_json:
        print_json({"released": problem is None, "problem": problem})
    else:
        say(problem or _("The fixture carries no load."))
    return NO_VERDICT if problem else DONE
