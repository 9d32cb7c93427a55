"""Delivers a store's chains to the collectors. An entry is pending until a receipt covers it."""

import asyncio
import time
from collections.abc import Callable
from contextlib import suppress

from acceptance.wording import _
from bench.mqtt.delivery import Offer, Receipt, decoded, encoded, pieces_of
from bench.mqtt.link import Link
from bench.mqtt.topics import Leaf
from bench.records.chain import Head
from bench.records.outbox import Outbox

_READER = "collector"
_LOOK_S = 1.0
"""Other programs add to the store too."""
_RESEND_S = 2.0
_REMIND_S = 60.0


class Sender:
    def __init__(self, station: str, outbox: Outbox, alarm: Callable[[str], None]) -> None:
        self._station = station
        self._outbox = outbox
        self._alarm = alarm
        self._heads = {head.chain: head for head in outbox.heads()}
        self._confirmed = outbox.confirmed(_READER)
        self._receipts: dict[tuple[str, str], Head] = {}
        """The newest of each collector for each chain, since this program began."""
        self._unanswered: asyncio.Queue[Receipt] = asyncio.Queue()
        self._problems: set[str] = set()
        self._news = asyncio.Event()
        self._sent: dict[str, tuple[int, float]] = {}
        """For each chain, where its last parcel began, and when it had left."""
        self._spoke_s = 0.0
        self.advanced_s = 0.0
        """When a receipt last covered more."""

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
        with suppress(ValueError):
            self._unanswered.put_nowait(decoded(Receipt, payload))

    async def keep_offering(self, link: Link) -> None:
        self._sent.clear()
        self._news.set()
        while True:
            await self.look()
            quiet_s = _REMIND_S if self.is_up_to_date else _RESEND_S
            if self._news.is_set() or time.monotonic() - self._spoke_s > quiet_s:
                self._news.clear()
                self._spoke_s = time.monotonic()
                offer = encoded(Offer(tuple(self._heads.values())))
                await link.publish(self._station, Leaf.OFFER, offer, retain=True)
            with suppress(TimeoutError):
                async with asyncio.timeout(_LOOK_S):
                    await self._news.wait()

    async def keep_answering(self, link: Link) -> None:
        while True:
            receipt = await self._unanswered.get()
            if receipt.head.chain in self._heads and await self._accept(receipt):
                await self._send_after(link, receipt.head)
                await self._file(receipt)

    async def _accept(self, receipt: Receipt) -> bool:
        head = receipt.head
        await self.look()
        possible = 0 <= head.length <= self._heads[head.chain].length
        agrees = possible and await asyncio.to_thread(self._outbox.holds, head)
        problem = receipt.problem
        if not agrees:
            problem = _("It holds another history. Was this store copied by hand, or changed?")
        if problem and problem not in self._problems:
            self._problems.add(problem)
            self._alarm(
                _(
                    "Collector {name} takes nothing after entry {number} of chain {chain}. {cause}",
                    name=receipt.collector,
                    number=head.length,
                    chain=head.chain,
                    cause=problem,
                )
            )
        return agrees

    async def _send_after(self, link: Link, head: Head) -> None:
        after, left_s = self._sent.get(head.chain, (None, 0.0))
        on_its_way = after == head.length and time.monotonic() - left_s < _RESEND_S
        if head.length < self._heads[head.chain].length and not on_its_way:
            parcel = await asyncio.to_thread(self._outbox.parcel, head.chain, head.length)
            for piece in pieces_of(parcel):
                await link.publish(self._station, Leaf.PARCEL, piece)
                self._spoke_s = time.monotonic()
            self._sent[head.chain] = (head.length, self._spoke_s)

    async def _file(self, receipt: Receipt) -> None:
        head = receipt.head
        if self._confirmed.get(head.chain, 0) != head.length:
            await asyncio.to_thread(self._outbox.confirm, _READER, head.chain, head.length)
            self._confirmed[head.chain] = head.length
            self.advanced_s = time.monotonic()
        self._receipts[receipt.collector, head.chain] = head
