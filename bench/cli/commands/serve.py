import os
import sys
import time
from contextlib import ExitStack, closing
from dataclasses import dataclass
from importlib.util import find_spec
from typing import TYPE_CHECKING, Any

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.language import complain, language
from bench.cli.options import data_option
from bench.cli.options.sites import SiteOptions, site_options
from bench.cli.publishing import publishing
from bench.cli.reply import DONE, NO_VERDICT, json_option, print_json
from bench.cli.screen import say
from bench.cli.terminal import RELEASE_ADVICE
from bench.mqtt.broker import Broker, broker_of
from bench.mqtt.plant.stations import is_plant
from bench.records.store import Records
from bench.runner.signals import awaiting_stop
from bench.service import Controller, Halt, State
from bench.service.specimens import require_known_traits

if TYPE_CHECKING:
    from bench.panel.access import Access

USUAL_PORT = 8750

_EXTRA = ("jinja2", "starlette", "uvicorn")
_GLANCE_S = 0.02


@click.command("serve")
@click.option(
    "--port",
    type=click.IntRange(0, 65535),
    default=USUAL_PORT,
    help="By default 8750. 0 takes any free one.",
)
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
@click.option("--no-panel", is_flag=True, help="Serve only the line, over MQTT.")
@site_options
@data_option
@json_option
def command(
    port: int,
    host: str,
    names: tuple[str, ...],
    opens: bool,
    no_panel: bool,
    data: str | None,
    as_json: bool,
    **site: Any,
) -> int:
    """Serve the operator's panel and the line. Stopping the server stops the bench.

    With no bench, it shows a plant's database, read-only.

    \b
    Examples:
      qcbench serve --simulate --speed 2 --open
      qcbench serve --station station.toml --lang ru
      qcbench serve --data postgresql://reader@db.lan/plant
    """
    options, panel = SiteOptions(**site), _Panel(host, port, names, opens, as_json)
    with Records(data) as records:
        if _shows_plant(records, no_panel, site):
            panel.serve(records, None)
            return DONE
        controller = Controller(options.site(), records)
        require_known_traits(controller.site)
        if no_panel or (not _has_extra() and broker_of(controller.site)):
            _serve_line(controller, as_json)
        else:
            panel.serve(records, controller)
    return _leave(controller.state)


def check(records: Records, no_panel: bool, host: str, names: tuple[str, ...], **site: Any) -> None:
    """Refuse now what `serve` would refuse at its start, with nothing opened."""
    broker = None
    if not _shows_plant(records, no_panel, site):
        broker = broker_of(SiteOptions(**site).site())
    if no_panel or (broker and not _has_extra()):
        _required(broker)
    else:
        _access(host, names)


def _shows_plant(records: Records, no_panel: bool, site: dict[str, Any]) -> bool:
    return not (no_panel or any(site.values())) and is_plant(records)


def _required(broker: Broker | None) -> Broker:
    if broker is None:
        raise BadInput(_("With no panel, a station needs an [mqtt] table to be of any use."))
    return broker


def _access(host: str, names: tuple[str, ...]) -> "Access":
    if not _has_extra():
        raise BadInput(_("The panel is not installed. Run: pip install 'qcbench[panel]'"))
    from bench.panel.access import Access

    return Access(host, os.environ.get("QCBENCH_TOKEN") or None, names)


def _leave(state: State) -> int:
    unconfirmed = state.halt is Halt.UNCONFIRMED
    advice = [RELEASE_ADVICE] if state.alarms and not unconfirmed else []
    for text in (*state.alarms, *advice):
        complain(text)
    return NO_VERDICT if unconfirmed else DONE


def _has_extra() -> bool:
    return all(map(find_spec, _EXTRA))


@dataclass(frozen=True)
class _Panel:
    host: str
    port: int
    names: tuple[str, ...]
    opens: bool
    as_json: bool

    def serve(self, records: Records, controller: Controller | None) -> None:
        access = _access(self.host, self.names)
        from bench.panel.app import make_app
        from bench.panel.server import Server, listen, url_of

        with closing(listen(self.host, self.port)) as listener, ExitStack() as stack:
            server = Server(make_app(records, controller, access, language()))
            stack.enter_context(server.ending_on_signals())
            url = url_of(listener)
            text = _("The plant is shown at {url} (Ctrl-C stops it).", url=url)
            if controller:
                records.database.open()
                stack.enter_context(controller)
                stack.enter_context(publishing(controller))
                text = _("The panel is at {url} (Ctrl-C stops it, and the bench).", url=url)
            _announce(url, text, self.as_json)
            if self.opens:
                click.launch(url)
            server.run([listener])


def _serve_line(controller: Controller, as_json: bool) -> None:
    broker = _required(broker_of(controller.site))
    with awaiting_stop() as stop, publishing(controller):
        text = _("Serving through {broker}, with no panel (Ctrl-C stops the bench).", broker=broker)
        _announce(None, text, as_json)
        while not stop.is_set():
            time.sleep(_GLANCE_S)


def _announce(url: str | None, text: str, as_json: bool) -> None:
    if as_json:
        print_json({"url": url})
    else:
        say(text)
    sys.stdout.flush()
