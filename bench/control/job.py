"""One test, lot or release, with the bench and the desk that serve it."""

import threading
from collections.abc import Iterator, Sequence
from concurrent.futures import Future
from contextlib import contextmanager
from typing import Any

from bench.api import Bench
from bench.control.board import Board
from bench.control.desk import Desk
from bench.records.store import Records
from bench.station.events import Event, Watcher
from bench.station.site import Site
from bench.station.station import Station
from procedures.procedure import AnyProcedure


class Job:
    def __init__(
        self, site: Site, records: Records, board: Board, operator: str, watchers: Sequence[Watcher]
    ) -> None:
        self.accepted: Future[None] = Future()
        """Settled when the job first shows itself, or is refused."""
        self.ended = threading.Event()
        self.desk = Desk(board, self.accept)
        self.bench = Bench(
            _Attended(site, self.desk),
            records,
            self.desk,
            operator_name=operator,
            watchers=[self._watch, *watchers],
        )
        self._board = board
        self._stop_reason: str | None = None

    def accept(self) -> None:
        if not self.accepted.done():
            self.accepted.set_result(None)

    def stop(self, reason: str) -> None:
        self._stop_reason = self._stop_reason or reason
        self.bench.stop(reason)
        self.desk.close(reason)

    def _watch(self, event: Event) -> None:
        if self._stop_reason:  # A bench forgets a stop that came before its job began.
            self.bench.stop(self._stop_reason)
        self._board.change(lambda state: state.after(event))
        self.accept()


class _Attended:
    """A site whose simulated operator lends hands to a person, instead of answering."""

    def __init__(self, site: Site, desk: Desk) -> None:
        self._site = site
        self._desk = desk

    @contextmanager
    def open(self, procedure: AnyProcedure | None) -> Iterator[Station]:
        with self._site.open(procedure) as station:
            self._desk.hands, station.operator = station.operator, None
            try:
                yield station
            finally:
                station.operator = self._desk.hands

    def describe(self) -> dict[str, Any]:
        return self._site.describe()
