"""Puts a station on its broker for as long as a command runs."""

import secrets
from collections.abc import Iterator
from contextlib import AbstractContextManager, ExitStack, contextmanager
from dataclasses import dataclass, replace

from acceptance import BadInput
from acceptance.wording import _
from bench.api import Bench
from bench.mqtt.broker import Broker
from bench.mqtt.publisher import Publisher
from bench.mqtt.reconnect import Report
from bench.mqtt.remote import Remote
from bench.records.store import Records
from bench.service import Controller, Question, State
from bench.service.latest import LatestState
from bench.station.locks import exclusively
from procedures import Operator, Prompt, Subject


def sole_voice(broker: Broker) -> AbstractContextManager[None]:
    """Two programs with one station's name would keep throwing each other off the broker."""
    refusal = _("Another qcbench is publishing for the station '{name}'.", name=broker.name)
    return exclusively(f"mqtt://{broker}/{broker.keys.prefix}/{broker.name}", refusal)


@contextmanager
def serving(broker: Broker, controller: Controller, report: Report) -> Iterator[None]:
    """A long-running station, which answers commands."""
    with sole_voice(broker):
        publisher = Publisher(
            broker, controller.records, controller, report, Remote(broker, controller)
        )
        controller.watchers.append(publisher.watch)
        publisher.warnings.watchers.append(controller.warn)
        with publisher, controller:  # The bench stops first, so that the line hears of it.
            yield


@contextmanager
def accompanying(broker: Broker, bench: Bench, report: Report) -> Iterator[None]:
    """One job at a terminal. If the station has a voice already, that one sends its results."""
    with ExitStack() as stack:
        try:
            stack.enter_context(sole_voice(broker))
        except BadInput as refusal:
            report(str(refusal))
        else:
            latest = LatestState()
            latest.change(lambda _idle: State(busy=True, operator=bench.operator_name))
            publisher = Publisher(broker, bench.records, latest, report)
            bench.watchers += [
                lambda e: latest.change(lambda state: state.after(e)),
                publisher.watch,
            ]
            bench.operator = bench.operator and _Overheard(bench.operator, latest)
            stack.callback(bench.records.close)
            stack.enter_context(publisher)
            stack.callback(latest.change, lambda state: state.ended(None, None))
        yield


def deliver(broker: Broker, records: Records, report: Report, patience_s: float) -> int:
    """Send what is pending while no test runs. Gives how many entries still are."""
    with sole_voice(broker):
        publisher = Publisher(broker, records, LatestState(), report)
        publisher.deliver(patience_s)
    return publisher.sender.pending


@dataclass(frozen=True)
class _Overheard:
    operator: Operator
    latest: LatestState

    def ask(self, prompt: Prompt, subject: Subject) -> str:
        question = Question(secrets.token_hex(6), prompt, subject)
        self.latest.change(lambda state: replace(state, question=question, sample=None))
        try:
            return self.operator.ask(prompt, subject)
        finally:
            self.latest.change(lambda state: replace(state, question=None))
