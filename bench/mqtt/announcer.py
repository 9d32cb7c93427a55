"""Tells the line what the station is doing: state, readings, prompts, alarms and verdicts."""

import asyncio
from collections import deque
from collections.abc import AsyncIterator
from dataclasses import replace
from datetime import UTC, datetime
from typing import Protocol

from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.jobs.resuming import interrupted
from bench.mqtt.broker import Broker
from bench.mqtt.delivery import encoded
from bench.mqtt.link import Link
from bench.mqtt.messages import (
    Resumable,
    StationState,
    job_fields,
    reading_message,
    verdict_message,
)
from bench.mqtt.sender import Sender
from bench.mqtt.topics import Leaf
from bench.mqtt.warnings import Warnings
from bench.records.entries import LotResult, Result
from bench.records.outbox import Outbox
from bench.records.store import Records
from bench.reporting.documents import Document
from bench.service.state import State

_VERDICTS = {Result.kind: (Result, Leaf.RESULT), LotResult.kind: (LotResult, Leaf.LOT)}
_GLANCE_S = 0.01
_REVIEW_S = 1.0
_MOST_ALARMS = 100


class Shown(Protocol):
    """A `Controller`, or the `LatestState` of a test run from a terminal."""

    @property
    def state(self) -> State: ...

    def follow(self, every_s: float) -> AsyncIterator[State]: ...


class Announcer:
    def __init__(
        self,
        broker: Broker,
        records: Records,
        shown: Shown,
        standing: StationState,
        sender: Sender,
        warnings: Warnings,
    ) -> None:
        """`standing` is as much of the state as never changes."""
        self._station = broker.name
        self._readings_hz = broker.keys.readings_hz
        self._records = records
        self._shown = shown
        self._standing = standing
        self._sender = sender
        self._warnings = warnings
        self._outbox = Outbox(records.database)
        self._reader = f"station:{broker.name}"
        self._outbox.join(self._reader)
        self._alarms: deque[Document] = deque(maxlen=_MOST_ALARMS)
        self._turn = asyncio.Lock()
        self._seen = State()
        self._told: StationState | None = None

    def alarm(self, text: str) -> None:
        """From any thread. It waits, in memory, for a connection."""
        self._alarms.append({"text": text, "at": datetime.now(UTC).isoformat()})

    async def keep_telling(self, link: Link) -> None:
        self._told = None
        async for _state in self._shown.follow(_GLANCE_S):
            await self.tell(link)

    async def keep_reviewing(self, link: Link) -> None:
        """For what changes with no word from the bench."""
        while True:
            await asyncio.sleep(_REVIEW_S)
            await self.tell(link, thoroughly=True)

    async def keep_reading(self, link: Link) -> None:
        if not self._readings_hz:
            await asyncio.Event().wait()
        last = None
        async for state in self._shown.follow(1 / self._readings_hz):
            if state.sample and state.sample is not last:
                last, serial = state.sample, state.test.subject.serial if state.test else None
                await link.publish(
                    self._station, Leaf.READING, reading_message(last, serial), qos=0
                )

    async def tell(self, link: Link, thoroughly: bool = False) -> None:
        """A verdict goes out before any state or prompt that comes after it."""
        async with self._turn:
            state = self._shown.state
            while self._alarms:
                await link.publish(self._station, Leaf.ALARM, self._alarms[0])
                self._alarms.popleft()
            moved_on = self._told is None or _milestone(state) != _milestone(self._seen)
            if moved_on:
                jobs = () if state.busy else await asyncio.to_thread(self._resumable)
                self._standing = replace(self._standing, resumable=jobs)
            if moved_on or thoroughly:
                await self._empty_outbox(link)
                await self._sender.look()
                self._standing = replace(self._standing, pending=self._sender.pending)
            self._standing = replace(self._standing, warnings=self._warnings.texts)
            self._seen = state
            await self._tell_state(link, replace(self._standing, **job_fields(state)))

    async def sign_off(self, link: Link) -> None:
        """Nothing is told after this."""
        await self.tell(link, thoroughly=True)
        await self._turn.acquire()
        try:
            ended = job_fields(self._seen.ended(self._seen.failure, None))
            await self._tell_state(link, replace(self._standing, **ended, online=False))
        except BaseException:
            self._turn.release()
            raise

    async def _tell_state(self, link: Link, state: StationState) -> None:
        if state != self._told:
            await link.publish(self._station, Leaf.STATE, encoded(state), retain=True)
            if state.prompt and (self._told is None or state.prompt != self._told.prompt):
                await link.publish(self._station, Leaf.PROMPT, state.prompt)
            self._told = state

    async def _empty_outbox(self, link: Link) -> None:
        outbox = self._outbox
        heads, confirmed = await asyncio.to_thread(
            lambda: (outbox.heads(), outbox.confirmed(self._reader))
        )
        for head in heads:
            reach = confirmed.get(head.chain, 0)
            while reach < head.length:
                bodies, reach = await asyncio.to_thread(
                    outbox.bodies, head, reach, self._station, [*_VERDICTS]
                )
                for kind, body in bodies:
                    await self._tell_verdict(link, kind, body)
                await asyncio.to_thread(outbox.confirm, self._reader, head.chain, reach)

    async def _tell_verdict(self, link: Link, kind: str, body: str) -> None:
        entry_type, leaf = _VERDICTS[kind]
        entry = adapter_for(entry_type).validate_json(body)
        if isinstance(entry, LotResult):
            entry = await asyncio.to_thread(self._records.with_whole, entry)
        if omitted := await link.publish(self._station, leaf, verdict_message(entry)):
            self._warnings.alarm(
                _(
                    "Record {id} is too large for the broker's packets, so it was published "
                    "without {keys}. Collectors get all of it.",
                    id=entry.id,
                    keys=", ".join(omitted),
                )
            )

    def _resumable(self) -> tuple[Resumable, ...]:
        jobs = interrupted(self._records, self._station, self._standing.simulated)
        return tuple(Resumable(job.job, job.part, job.lot) for job in jobs)


def _milestone(state: State) -> tuple[object, ...]:
    return state.busy, state.results and state.results[-1].id, state.lot_result is None
