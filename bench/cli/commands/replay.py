from dataclasses import asdict
from pathlib import Path

import click

from acceptance.wording import _
from bench.cli.options.drivers import plugin_option
from bench.cli.reply import DONE, FAILED, json_option, print_json
from bench.cli.screen import say
from bench.station.tracing.replay import replay


@click.command("replay")
@click.argument("trace", type=click.Path(path_type=Path))
@plugin_option
@json_option
def command(trace: Path, as_json: bool) -> int:
    """Check that the drivers still do what a trace shows them doing. No port is opened.

    \b
    Example:
      qcbench check --station station.toml --trace desk.jsonl
      qcbench replay desk.jsonl
    """
    outcome = replay(trace)
    if as_json:
        print_json(asdict(outcome))
    else:
        tally = _(
            "Calls replayed: {calls}. Differences: {count}.",
            calls=outcome.calls,
            count=len(outcome.differences),
        )
        say(*outcome.differences, tally)
    return FAILED if outcome.differences else DONE
