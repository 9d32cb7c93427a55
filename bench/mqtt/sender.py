"""Delivers a store's chains to the collectors. An entry is pending until a receipt covers it."""

import asyncio
import time
from contextlib import suppress
from dataclasses import replace

from acceptance.wording import _
from bench.mqtt.comparison import Comparison
from bench.mqtt.delivery import Greeting, Offer, Receipt, decoded, encoded, pieces_of
from bench.mqtt.identity import Identity
from bench.mqtt.link import Link
from bench.mqtt.topics import Leaf
from bench.mqtt.warnings import Warnings
from bench.records.chain import Head
from bench.records.database import Database
from bench.records.outbox import Outbox

_READER = "collector"
_LOOK_S = 1.0
"""Other programs add to the store too."""
_RESEND_S = 2.0
_RESEND_REFUSED_S = 10.0
_REMIND_S = 60.0


class Sender:
    def __init__(
        self, station: str, database: Database, identity: Identity, warnings: Warnings
    ) -> None:
        self._station = station
        self._outbox = outbox = Outbox(database)
        self._identity = identity
        self._warnings = warnings
        self._comparison = Comparison(station, database, warnings.alarm)
        self._heads = {head.chain: head for head in outbox.heads()}
        self._confirmed = outbox.confirmed(_READER)
        self._receipts: dict[tuple[str, str], Head] = {}
        """The newest of each collector for each chain, since this program began."""
        self._unanswered: asyncio.Queue[Receipt] = asyncio.Queue()
        self._refused: dict[tuple[str, str], Head] = {}
        """For each collector and chain, the head after which it takes nothing."""
        self._news = asyncio.Event()
        self._sent: dict[str, tuple[int, float]] = {}
        """For each chain, where its last parcel began, and when it had left."""
        self._spoke_s = 0.0
        self.advanced_s = 0.0
        """When delivery last got further."""

    @property
    def pending(self) -> int:
        """The entries that the last receipts do not cover."""
        lengths = (
            (head.length, self._confirmed.get(name, 0)) for name, head in self._heads.items()
        )
        return sum(length - confirmed for length, confirmed in lengths)

    @property
    def is_up_to_date(self) -> bool:
        """Whether a collector has just said that it holds every chain, and none lags."""
        answered = {chain for _collector, chain in self._receipts}
        current = all(head == self._heads.get(head.chain) for head in self._receipts.values())
        return current and answered == self._heads.keys()

    async def look(self) -> None:
        """For new entries."""
        heads = {head.chain: head for head in await asyncio.to_thread(self._outbox.heads)}
        if heads != self._heads:
            self._heads = heads
            self._news.set()

    def hear(self, payload: bytes) -> None:
        try:
            self._unanswered.put_nowait(decoded(Receipt, payload))
        except ValueError:
            with suppress(ValueError):
                if self._identity.hear(decoded(Greeting, payload)):
                    self._news.set()

    async def keep_offering(self, link: Link) -> None:
        self._sent.clear()
        self._news.set()
        while True:
            await self.look()
            quiet_s = _REMIND_S if self.is_up_to_date else _RESEND_S
            if self._news.is_set() or time.monotonic() - self._spoke_s > quiet_s:
                self._news.clear()
                self._spoke_s = time.monotonic()
                heads, landmarks = tuple(self._heads.values()), self._comparison.landmarks
                offer = encoded(Offer(heads, landmarks, self._identity.caller()))
                await link.publish(self._station, Leaf.OFFER, offer, retain=True)
            with suppress(TimeoutError):
                async with asyncio.timeout(_LOOK_S):
                    await self._news.wait()

    async def keep_answering(self, link: Link) -> None:
        while True:
            receipt = await self._unanswered.get()
            if receipt.head.chain in self._heads and (head := await self._agreed(receipt)):
                self._note_refusal(receipt, head, receipt.problem)
                await self._send_after(link, head)
                await self._file(receipt.collector, head)

    async def _agreed(self, receipt: Receipt) -> Head | None:
        """As much of the chain as the collector is known to have."""
        comparison = self._comparison
        await self.look()
        landmarks, forks = comparison.landmarks, len(comparison.forks)
        head = await asyncio.to_thread(comparison.agreed, receipt, self._heads[receipt.head.chain])
        if (landmarks, forks) != (comparison.landmarks, len(comparison.forks)):
            await self.look()
            self._news.set()
            self.advanced_s = time.monotonic()
        if head is None and receipt.collector not in self._identity.collectors and not receipt.ends:
            problem = _(
                "It holds another history, as after a data folder is rolled back or copied. "
                "Upgrade the collector, and it will take both."
            )
            self._note_refusal(receipt, receipt.head, problem)
        return head

    def _note_refusal(self, receipt: Receipt, head: Head, problem: str | None) -> None:
        cause = (receipt.collector, head.chain)
        if problem:
            self._refused[cause] = head
            text = _(
                "Collector {name} takes nothing after entry {number} of chain {chain}. {cause}",
                name=receipt.collector,
                number=head.length,
                chain=head.chain,
                cause=problem,
            )
            self._warnings.set(("refusal", cause), text)
        elif self._refused.get(cause, head) != head:
            del self._refused[cause]
            self._warnings.set(("refusal", cause), None)

    async def _send_after(self, link: Link, head: Head) -> None:
        after, left_s = self._sent.get(head.chain, (None, 0.0))
        pause_s = _RESEND_REFUSED_S if head in self._refused.values() else _RESEND_S
        on_its_way = after == head.length and time.monotonic() - left_s < pause_s
        if head.length < self._heads[head.chain].length and not on_its_way:
            parcel = await asyncio.to_thread(self._outbox.parcel, head.chain, head.length)
            parcel = replace(parcel, forks=head in self._comparison.forks)
            for piece in pieces_of(parcel, link.room_bytes(self._station, Leaf.PARCEL)):
                await link.publish(self._station, Leaf.PARCEL, piece)
                self._spoke_s = time.monotonic()
                if after != head.length:  # A large parcel may take long on a slow line.
                    self.advanced_s = self._spoke_s
            self._sent[head.chain] = (head.length, self._spoke_s)

    async def _file(self, collector: str, head: Head) -> None:
        if self._confirmed.get(head.chain, 0) != head.length:
            await asyncio.to_thread(self._outbox.confirm, _READER, head.chain, head.length)
            self._confirmed[head.chain] = head.length
            self.advanced_s = time.monotonic()
        self._receipts[collector, head.chain] = head
