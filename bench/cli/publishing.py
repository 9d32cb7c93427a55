"""Puts a command's bench on its broker, if it has one. MQTT's libraries are loaded only then."""

from contextlib import AbstractContextManager, nullcontext
from typing import TYPE_CHECKING

import click

from bench.api import Bench
from bench.cli.language import complain
from bench.mqtt.broker import broker_of

if TYPE_CHECKING:
    from bench.service import Controller


def publish_job(bench: Bench) -> None:
    """Until the command ends, so that its verdict is shown before any broker is waited for."""
    if broker := broker_of(bench.site):
        from bench.mqtt.online import accompanying

        click.get_current_context().with_resource(accompanying(broker, bench, complain))


def publishing(controller: "Controller") -> AbstractContextManager[None]:
    if broker := broker_of(controller.site):
        from bench.mqtt.online import serving

        return serving(broker, controller, complain)
    return nullcontext()
