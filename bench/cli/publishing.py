"""Finds a site's broker, if it has one. MQTT's libraries are loaded only then."""

from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from pathlib import Path

import click

from bench.api import Bench
from bench.cli.speech import complain
from bench.control import Controller
from bench.mqtt.broker import Broker, read_broker
from bench.simulation.site import Simulation
from bench.station.site import Site, StationFile


def broker_of(site: Site) -> Broker | None:
    if isinstance(site, StationFile) and site.setup.keys.mqtt:
        return read_broker(site.path)
    if isinstance(site, Simulation) and site.mqtt:
        return replace(read_broker(Path(site.mqtt)), simulated=True)
    return None


def publish_job(bench: Bench) -> None:
    """Until the command ends, so that its verdict is shown before any broker is waited for."""
    if broker := broker_of(bench.site):
        from bench.mqtt.joining import accompanying

        click.get_current_context().with_resource(accompanying(broker, bench, complain))


def publishing(controller: Controller) -> AbstractContextManager[None]:
    if broker := broker_of(controller.site):
        from bench.mqtt.joining import serving

        return serving(broker, controller, complain)
    return nullcontext()
