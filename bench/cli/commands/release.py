from typing import Any

import click

from acceptance.wording import _
from bench.cli.benches import terminal_bench
from bench.cli.options import data_option
from bench.cli.options.sites import SiteOptions, site_options
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.cli.screen import say


@click.command("release")
@site_options
@data_option
@json_option
def command(data: str | None, as_json: bool, **site: Any) -> int:
    """Take the load off a part that a stop has left under it. The axis moves.

    \b
    Example:
      qcbench release --station station.toml
    """
    with terminal_bench(SiteOptions(**site).site(), data, None) as bench:
        problem = bench.release()
    if as_json:
        print_json({"released": problem is None, "problem": problem})
    else:
        say(problem or _("The fixture carries no load."))
    return NO_VERDICT if problem else DONE
