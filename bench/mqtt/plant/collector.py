"""Stores what the stations send, and only then says so. Only the store has to last."""

import asyncio
import secrets
import time
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from datetime import UTC, datetime

from acceptance.wording import _
from bench.files.names import checked_name
from bench.mqtt.broker import Broker
from bench.mqtt.delivery import Assembly, Greeting, Offer, Receipt, decoded, encoded
from bench.mqtt.link import Link, Message
from bench.mqtt.messages import StationState
from bench.mqtt.plant.namesakes import Namesakes
from bench.mqtt.plant.stations import note_states
from bench.mqtt.reconnect import Report, converse, race, told
from bench.mqtt.topics import Leaf
from bench.mqtt.warnings import namesakes_text
from bench.records.database import Database
from bench.records.errors import RecordsError
from bench.records.intake import held, take

_EVERY_STATION: Sequence[str | None] = (None,)
_NOTE_S = 0.5
_VOUCH_S = 20.0
_REPEAT_S = 60.0
"""A complaint is not made again sooner."""
_LARGEST_STATE_BYTES = 100_000


class Collector:
    def __init__(
        self, broker: Broker, database: Database, report: Report, only: Sequence[str] = ()
    ) -> None:
        """For `only` these stations, or else for all."""
        self._broker = broker
        self._database = database
        self._report = report
        self._only = only
        self._assemblies: dict[str, Assembly] = defaultdict(Assembly)
        self._states: dict[str, StationState] = {}
        self._complaints: dict[str, float] = {}
        self._namesakes = Namesakes()
        self.collected = 0

    async def collect(self) -> None:
        """Until it is cancelled. Raises `Refusal` if the broker will not have it at all."""
        identifier = f"qcbench-collector-{secrets.token_hex(4)}"
        await converse(
            lambda: Link(self._broker, identifier, None), self._talk, self._report, insist=False
        )

    async def _talk(self, link: Link) -> None:
        self._states.clear()
        self._namesakes.forget_programs()
        for station in self._only or _EVERY_STATION:
            for leaf in (Leaf.PARCEL, Leaf.STATE, Leaf.OFFER):
                await link.subscribe(station, leaf)
        self._report(
            _(
                "Collecting from {broker} into {place}.",
                broker=self._broker,
                place=self._database.name,
            )
        )
        await race(self._listen(link), self._keep_noting())

    async def _listen(self, link: Link) -> None:
        async for message in link.messages():
            for receipt in await asyncio.to_thread(self._receipts_for, message):
                await link.publish(message.station, Leaf.RECEIPT, encoded(receipt), qos=0)

    def _receipts_for(self, message: Message) -> Sequence[Receipt | Greeting]:
        """A message that fails gets none, so its station sends it again."""
        try:
            return self._handle(checked_name(message.station), message)
        except ValueError:
            self._complain(
                _(
                    "A malformed {kind} from {station!r} was passed over.",
                    kind=message.leaf,
                    station=message.station[:100],
                )
            )
        except Exception as failure:  # noqa: BLE001 - One message must not stop a plant.
            self._complain(told(failure))
        return []

    def _handle(self, station: str, message: Message) -> Sequence[Receipt | Greeting]:
        name, payload = self._broker.name, message.payload
        if not payload:  # Someone cleared a retained message.
            return []
        if message.leaf is Leaf.STATE:
            self._states[station] = decoded(StationState, payload[:_LARGEST_STATE_BYTES])
            return []
        if message.leaf is Leaf.OFFER:
            offer = decoded(Offer, payload)
            holdings = (held(self._database, head, offer.landmarks) for head in offer.heads)
            return [*self._greetings(station, offer), *(Receipt(name, **vars(h)) for h in holdings)]
        if (parcel := self._assemblies[station].add(payload)) is None:
            return []
        taken = take(self._database, parcel, station)
        self.collected += taken.added
        if taken.problem:
            self._complain(
                _(
                    "Entry {number} from {station} was refused. {cause}",
                    number=taken.head.length + 1,
                    station=station,
                    cause=taken.problem,
                )
            )
        # Answering a parcel that came twice would make every later one come twice.
        return [Receipt(name, taken.head, taken.problem)] if taken.added or taken.problem else []

    def _greetings(self, station: str, offer: Offer) -> list[Greeting]:
        """A station of the first release gets none, and is known only by its chains."""
        namesakes, caller, now_s = self._namesakes, offer.caller, time.monotonic()
        place = caller.place if caller else " ".join(head.chain for head in offer.heads[:3])
        if place:
            namesakes.hear(station, caller.program if caller else None, place, now_s)
        if places := namesakes.of(station, now_s):
            self._complain(namesakes_text(station, places))
        if caller is None:
            return []
        overlapping = namesakes.overlap(station, now_s)
        return [Greeting(self._broker.name, caller, datetime.now(UTC), places, overlapping)]

    def _with_namesakes(self, station: str, state: StationState) -> StationState:
        """The state may be of one that does not know yet, or its last will."""
        if places := self._namesakes.of(station, time.monotonic()):
            warnings = dict.fromkeys((*state.warnings, namesakes_text(station, places)))
            return replace(state, warnings=tuple(warnings))
        return state

    async def _keep_noting(self) -> None:
        noted: dict[str, StationState] = {}
        vouched_s = time.monotonic()
        while True:
            await asyncio.sleep(_NOTE_S)
            if time.monotonic() - vouched_s > _VOUCH_S:
                noted, vouched_s = {}, time.monotonic()
            heard = {name: self._with_namesakes(name, s) for name, s in self._states.copy().items()}
            if news := {name: state for name, state in heard.items() if state != noted.get(name)}:
                try:
                    await asyncio.to_thread(note_states, self._database, news)
                    noted |= news
                except RecordsError as failure:
                    self._complain(str(failure))

    def _complain(self, text: str) -> None:
        now_s = time.monotonic()
        recent = {
            said: at_s for said, at_s in self._complaints.copy().items() if now_s - at_s < _REPEAT_S
        }
        if text not in recent:
            self._complaints = recent | {text: now_s}
            self._report(text)
