"""One test, lot or release, with the bench and the prompts that serve it."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from bench.api import Bench
from bench.lab.actors import Actor
from bench.records.store import Records
from bench.service.latest import LatestState
from bench.service.loads import force_at_rest, weighed
from bench.service.prompts import Prompts
from bench.service.specimens import suited_to
from bench.service.state import State
from bench.station.events import Event, TestBegan, Watcher
from bench.station.site import Site
from bench.station.station import Station
from drivers.roles import Role
from procedures import Sample
from procedures.procedure import AnyProcedure


class Worker:
    def __init__(
        self,
        site: Site,
        records: Records,
        latest: LatestState,
        actor: Actor,
        watchers: Sequence[Watcher],
    ) -> None:
        self.accepted: Future[None] = Future()
        """Settled when the job first shows itself, or is refused."""
        self.ended = threading.Event()
        self.prompts = Prompts(latest, self.accept, self._weigh)
        self._site = _Attended(site, self.prompts)
        self.bench = Bench(
            self._site,
            records,
            self.prompts,
            actor=actor,
            watchers=[self._watch, *watchers],
        )
        self._latest = latest
        self._stop_reason: str | None = None

    def accept(self) -> None:
        if not self.accepted.done():
            self.accepted.set_result(None)

    def stop(self, reason: str) -> None:
        self._stop_reason = self._stop_reason or reason
        self.bench.stop(reason)
        self.prompts.close(reason)

    def _watch(self, event: Event) -> None:
        if self._stop_reason:  # A bench forgets a stop that came before its job began.
            self.bench.stop(self._stop_reason)
        self._latest.change(lambda state: self._after(state, event))
        self.accept()

    def _after(self, state: State, event: Event) -> State:
        state, station = state.after(event), self._site.station
        if station and isinstance(event, TestBegan):
            return replace(state, has_gauge=Role.DISPLACEMENT in station.attached)
        if station and isinstance(event, Sample):
            return weighed(state, event.force_n, station)
        return state

    def _weigh(self) -> None:
        """On the job's own thread, while it waits for an answer."""
        station = self._site.station
        if station and (force_n := force_at_rest(station)) != self._latest.state.force_n:
            self._latest.change(
                lambda state: (
                    weighed(replace(state, force_n=force_n), force_n, station)
                    if state.question
                    else state
                )
            )


class _Attended:
    """A site whose simulated operator lends hands to a person, instead of answering."""

    def __init__(self, site: Site, prompts: Prompts) -> None:
        self._site = site
        self.name, self.simulated = site.name, site.simulated
        self._prompts = prompts
        self.station: Station | None = None

    @contextmanager
    def open(self, procedure: AnyProcedure | None) -> Iterator[Station]:
        with suited_to(self._site, procedure), self._site.open(procedure) as station:
            self.station = station
            self._prompts.hands, station.operator = station.operator, None
            try:
                yield station
            finally:
                station.operator, self.station = self._prompts.hands, None

    def describe(self) -> dict[str, Any]:
        return self._site.describe()
