import os
import sys
from contextlib import closing
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.benches import SiteOptions, site_options
from bench.cli.options import data_option
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.cli.screen import say
from bench.cli.speech import language, spoken
from bench.control import Controller, Halt
from bench.records.store import Records

_EXTRA = ("jinja2", "starlette", "uvicorn")


@click.command("serve")
@click.option("--port", type=click.IntRange(0, 65535), default=8750, help="0 takes any free one.")
@click.option(
    "--host",
    default="127.0.0.1",
    metavar="ADDRESS",
    help="To listen on. Any but loopback needs QCBENCH_TOKEN.",
)
@click.option(
    "--allow-host", "names", multiple=True, metavar="NAME", help="Answer to this host name too."
)
@click.option("--open", "opens", is_flag=True, help="Open the panel in the browser.")
@site_options
@data_option
@json_option
def command(
    port: int,
    host: str,
    names: tuple[str, ...],
    opens: bool,
    data: Path | None,
    as_json: bool,
    **site: Any,
) -> int:
    """Serve the operator's panel. Stopping the server stops the bench.

    \b
    Examples:
      qcbench serve --simulate --speed 2 --open
      qcbench serve --station station.toml --lang ru
    """
    if not all(map(find_spec, _EXTRA)):
        raise BadInput(_("The panel is not installed. Run: pip install 'qcbench[panel]'"))
    from bench.panel.access import Access
    from bench.panel.app import make_app
    from bench.panel.server import Server, listen, url_of

    access = Access(host, os.environ.get("QCBENCH_TOKEN") or None, names)
    chosen = SiteOptions(**site).site()
    with Records(data) as records, closing(listen(host, port)) as listener:
        records.database.open()
        controller = Controller(chosen, records)
        server = Server(make_app(records, controller, access, language()))
        with server.ending_on_signals(), controller:
            _announce(url_of(listener), as_json, opens)
            server.run([listener])
    for alarm in controller.state.alarms:
        click.echo(f"qcbench: {spoken(alarm)}", err=True)
    return NO_VERDICT if controller.state.halt is Halt.UNCONFIRMED else DONE


def _announce(url: str, as_json: bool, opens: bool) -> None:
    if as_json:
        print_json({"url": url})
    else:
        say(_("The panel is at {url} (Ctrl-C stops it, and the bench).", url=url))
    sys.stdout.flush()
    if opens:
        click.launch(url)
