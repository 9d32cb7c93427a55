"""A station on the broker. It has a thread of its own, so the bench never waits for a network."""

import asyncio
import threading
import time
from contextlib import suppress
from typing import Self

from acceptance import Verdict
from acceptance.wording import _
from bench.mqtt.announcer import Announcer, Shown
from bench.mqtt.broker import Broker
from bench.mqtt.delivery import encoded
from bench.mqtt.identity import Identity
from bench.mqtt.link import Link, Lost
from bench.mqtt.messages import StationState
from bench.mqtt.reconnect import Report, attempt, converse, race, run
from bench.mqtt.remote import Remote
from bench.mqtt.sender import Sender
from bench.mqtt.topics import Leaf
from bench.mqtt.warnings import Warnings
from bench.records.entries import Result
from bench.records.store import Records
from bench.station.events import Event, Stopped

_GLANCE_S = 0.02
_PATIENCE_S = 0.5
"""For a collector's receipt, on leaving. What it does not cover leaves next time."""
_LONGEST_LEAVING_S = 3.0
_LONGEST_GREETING_S = 1.0
_RETRIES = 4
"""Of a single delivery, which a namesake throws off the broker until one of them is told."""


class Publisher:
    def __init__(
        self,
        broker: Broker,
        records: Records,
        shown: Shown,
        report: Report,
        remote: Remote | None = None,
    ) -> None:
        self._broker = broker
        self._report = report
        self._remote = remote
        self._will = encoded(StationState(online=False, simulated=broker.simulated))
        standing = StationState(
            True, broker.simulated, remote_control=bool(remote and remote.is_on)
        )
        self.warnings = warnings = Warnings(self._complain)
        self._identity = Identity(broker, records.place, warnings)
        self.sender = Sender(broker.name, records.database, self._identity, warnings)
        self._announcer = Announcer(broker, records, shown, standing, self.sender, warnings)
        self._thread = threading.Thread(target=self._work, name="mqtt", daemon=True)
        self._loop: asyncio.AbstractEventLoop | None = None
        self._running = threading.Event()
        self._leaving = asyncio.Event()
        self._patience_s = _PATIENCE_S
        self._connected = False

    def __enter__(self) -> Self:
        self._thread.start()
        self._running.wait()
        return self

    def __exit__(self, *_exception: object) -> None:
        if self._loop:
            self._loop.call_soon_threadsafe(self._leaving.set)
        self._thread.join()

    def watch(self, event: Event) -> None:
        """A state may be missed, and an alarm must not be."""
        match event:
            case Stopped():
                for text in event.alarms:
                    self._announcer.alarm(text)
            case Result(verdict=Verdict.ERROR, problem=str(problem)):
                self._announcer.alarm(problem)

    def deliver(self, patience_s: float) -> None:
        """Send all that is pending, in this thread. Raises `LinkError`."""
        self._patience_s = patience_s
        self._leaving.set()
        run(self._deliver())

    async def _deliver(self) -> None:
        for _retry in range(_RETRIES):
            with suppress(Lost):
                return await attempt(self._link, self._talk)
        return await attempt(self._link, self._talk)

    def _work(self) -> None:
        run(race(converse(self._link, self._talk, self._report), self._lose_patience()))

    async def _lose_patience(self) -> None:
        self._loop = asyncio.get_running_loop()
        self._running.set()
        await self._leaving.wait()
        await asyncio.sleep(_LONGEST_GREETING_S)
        if self._connected:
            await asyncio.sleep(_LONGEST_LEAVING_S - _LONGEST_GREETING_S)

    def _link(self) -> Link:
        return Link(self._broker, self._identity.next_identifier(), self._will)

    async def _talk(self, link: Link) -> None:
        announcer, sender, remote = self._announcer, self.sender, self._remote
        await link.subscribe(self._broker.name, Leaf.RECEIPT)
        if remote:
            await link.subscribe(self._broker.name, Leaf.COMMAND)
        self._connected = True
        try:
            await race(
                self._listen(link),
                announcer.keep_telling(link),
                announcer.keep_reviewing(link),
                announcer.keep_reading(link),
                sender.keep_offering(link),
                sender.keep_answering(link),
                self._identity.keep_name(),
                self._leave(link),
                *([remote.keep_replying(link)] if remote else []),
            )
        finally:
            self._connected = False

    async def _listen(self, link: Link) -> None:
        async for message in link.messages():
            if message.leaf is Leaf.RECEIPT:
                self.sender.hear(message.payload)
            elif self._remote:
                await self._remote.hear(message, self._objection())

    def _objection(self) -> str | None:
        if self._identity.may_obey:
            return None
        return _("Another station has this name, so the command may be meant for that one.")

    async def _leave(self, link: Link) -> None:
        await self._leaving.wait()
        await self._announcer.tell(link, thoroughly=True)
        began_s = time.monotonic()
        while not self.sender.is_up_to_date:
            if time.monotonic() - max(began_s, self.sender.advanced_s) > self._patience_s:
                break
            await asyncio.sleep(_GLANCE_S)
        # An empty store gets no receipt, but may yet be told of its name or its clock.
        until_s = began_s + min(self._patience_s, _PATIENCE_S)
        while not self._identity.collectors and time.monotonic() < until_s:
            await asyncio.sleep(_GLANCE_S)
        await self._announcer.sign_off(link)

    def _complain(self, text: str) -> None:
        self._report(text)
        self._announcer.alarm(text)
