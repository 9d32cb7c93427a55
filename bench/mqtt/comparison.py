"""Compares a collector's receipt with the store's own chain, and finds where the two fork."""

from collections.abc import Callable

from bench.mqtt.delivery import Receipt
from bench.records.chain import Head
from bench.records.database import Database
from bench.records.forks import store_fork
from bench.records.outbox import Outbox
from bench.reporting.forks import fork_text

_STEPS = 8
"""Each offer narrows the search by this factor."""


class Comparison:
    def __init__(self, station: str, database: Database, alarm: Callable[[str], None]) -> None:
        self._station = station
        self._database = database
        self._outbox = Outbox(database)
        self._alarm = alarm
        self._searches: dict[tuple[str, str], tuple[Head, ...]] = {}
        self.landmarks: tuple[Head, ...] = ()
        """For the next offer."""
        self.forks: set[Head] = set()
        """The heads after which a collector has other entries."""

    def agreed(self, receipt: Receipt, own: Head) -> Head | None:
        """The head from which to send. None while that is not known."""
        ends, shared, apart = receipt.ends or (receipt.head,), receipt.shared, receipt.apart
        possible = {h for h in ends if h.chain == own.chain and 0 <= h.length <= own.length}
        if held := {own} & possible or self._outbox.held_of(possible):
            return self._settle(receipt, max(held, key=lambda head: head.length))
        if receipt.head == own:  # The plant has all of this store's entries, and more.
            return self._fork(receipt, own)
        if not (shared and apart and shared.chain == apart.chain == own.chain):
            return None
        if len(self._outbox.held_of({shared, apart})) < 2:  # It answers a copy of this store.
            return None
        if (gap := apart.length - shared.length) == 1:
            return self._fork(receipt, shared)
        lengths = {shared.length + gap * step // _STEPS for step in range(_STEPS + 1)}
        self._search(receipt, self._outbox.heads_at(own.chain, lengths))
        return None

    def _fork(self, receipt: Receipt, shared: Head) -> Head:
        if shared not in self.forks:
            fork = store_fork(
                self._database, self._station, receipt.collector, shared, receipt.ends
            )
            self.forks.add(shared)
            if fork:
                self._alarm(fork_text(fork))
        return self._settle(receipt, shared)

    def _settle(self, receipt: Receipt, head: Head) -> Head:
        self._search(receipt, ())
        return head

    def _search(self, receipt: Receipt, landmarks: tuple[Head, ...]) -> None:
        self._searches[receipt.collector, receipt.head.chain] = landmarks
        self.landmarks = tuple(mark for marks in self._searches.values() for mark in marks)
