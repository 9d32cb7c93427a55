"""One connection to the broker. Each gets a new client: an old one would replay its backlog."""

import asyncio
import logging
import math
import socket
import ssl
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from typing import Any, NamedTuple

import aiomqtt
from aiomqtt.exceptions import MqttConnectError
from paho.mqtt.packettypes import PacketTypes
from paho.mqtt.properties import Properties
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from acceptance.wording import _, term
from bench.mqtt.broker import PASSWORD_VARIABLE, Broker
from bench.mqtt.payloads import Payload, abridged, payload_bytes
from bench.mqtt.topics import Leaf, Topics

_MOST_WAITING = 5000
_LEAST_PATIENCE_S = 5
_FAREWELL_S = 1
_NOT_LET_IN = (0x86, 0x87, 0x8A, 0x8C)  # MQTT 5.0, 3.2.2.2.
_TAKEN_OVER, _TOO_LARGE = 0x8E, 0x95  # 3.14.2.1.
_LARGEST_HEARD_BYTES = 1_048_576
_LARGEST_PACKET_BYTES = 268_435_455
_HEADER_BYTES = 10
"""Of a packet that publishes, at most, besides its topic."""
_SMALL_BYTES = 4096
"""No broker is suspected of hanging up on a packet of this size."""
_NEEDED_WHOLE = (Leaf.OFFER, Leaf.PARCEL, Leaf.RECEIPT)

_UNHEARD = logging.Logger("aiomqtt", logging.CRITICAL)


class LinkError(Exception):
    """The connection could not be made, or was lost."""


class Lost(LinkError):
    """The broker hung up, as it also does when another client comes with the same name."""


class Refusal(LinkError):
    """Trying again will not help until someone changes a setting."""


class Message(NamedTuple):
    station: str
    leaf: Leaf
    payload: bytes
    retained: bool


class _Client(aiomqtt.Client):
    """aiomqtt takes a refusal for an acknowledgement, and leaks a socket that never answers.

    It also drops what the broker says of its limits.
    """

    refusal: ReasonCode | None = None
    largest_bytes = _LARGEST_PACKET_BYTES

    def _on_connect(
        self,
        client: Any,
        userdata: Any,
        flags: Any,
        reason_code: ReasonCode,
        properties: Any = None,
    ) -> None:
        self.largest_bytes = getattr(properties, "MaximumPacketSize", _LARGEST_PACKET_BYTES)
        super()._on_connect(client, userdata, flags, reason_code, properties)

    def _on_publish(
        self, client: Any, userdata: Any, mid: int, reason_code: ReasonCode, properties: Any
    ) -> None:
        if reason_code.is_failure:
            self.refusal = reason_code
        super()._on_publish(client, userdata, mid, reason_code, properties)

    def hang_up(self) -> None:
        if isinstance(line := self._client.socket(), socket.socket):
            with suppress(OSError):
                socket.socket.shutdown(line, socket.SHUT_RDWR)


class Link:
    def __init__(self, broker: Broker, identifier: str, will: Payload | None) -> None:
        """The `will` becomes the station's state if the connection is lost."""
        self._broker = broker
        self._topics = Topics(broker.keys.prefix)
        self._patience_s = max(2 * broker.keys.keepalive_s, _LEAST_PATIENCE_S)
        self._unanswered: list[int] = []
        """The sizes of the packets that the broker has yet to acknowledge."""
        self._accepted_bytes = _SMALL_BYTES
        self._is_open = False
        state = self._topics.of(broker.name, Leaf.STATE)
        self._client = _Client(
            broker.keys.host,
            broker.port,
            identifier=identifier,
            username=broker.keys.username,
            password=broker.password,
            tls_context=broker.tls,
            protocol=aiomqtt.ProtocolVersion.V5,
            keepalive=broker.keys.keepalive_s,
            will=aiomqtt.Will(state, payload_bytes(will), qos=1, retain=True) if will else None,
            properties=_limits(),
            max_queued_incoming_messages=_MOST_WAITING,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
            logger=_UNHEARD,
            timeout=math.inf,  # Its own time-outs can swallow a cancellation, on Python 3.11.
        )

    async def open(self) -> None:
        async with self._exchange():
            await self._client.__aenter__()
        self._is_open = True
        if self._largest_bytes < _SMALL_BYTES:
            raise self._too_small(_SMALL_BYTES)

    async def leave(self) -> None:
        """Without the will being published."""
        with suppress(aiomqtt.MqttError, TimeoutError):
            async with asyncio.timeout(_FAREWELL_S):
                await self._client.__aexit__(None, None, None)

    def drop(self) -> None:
        self._client.hang_up()

    async def subscribe(self, station: str | None, leaf: Leaf) -> None:
        topic = self._topics.of(station, leaf)
        # Or else a retained message looks like any other to those already subscribed.
        options = SubscribeOptions(qos=1, retainAsPublished=True)
        async with self._exchange():
            (code,) = await self._client.subscribe(topic, options=options)
        if isinstance(code, ReasonCode) and code.is_failure:
            raise self._forbidden(topic, code)

    def room_bytes(self, station: str, leaf: Leaf) -> int:
        """For a payload."""
        return self._largest_bytes - _HEADER_BYTES - len(self._topics.of(station, leaf).encode())

    async def publish(
        self, station: str, leaf: Leaf, payload: Payload, *, qos: int = 1, retain: bool = False
    ) -> list[str]:
        """With QoS 1, returns once the broker has it. Gives the keys that there was no room for."""
        topic, room = self._topics.of(station, leaf), self.room_bytes(station, leaf)
        data, omitted = payload_bytes(payload), list[str]()
        if len(data) > room and leaf not in _NEEDED_WHOLE:
            data, omitted = abridged(data, room)
        size = len(data) + self._largest_bytes - room
        if len(data) > room:
            raise self._too_small(size)
        self._unanswered.append(size)
        async with self._exchange():
            await self._client.publish(topic, data, qos, retain)
        self._unanswered.remove(size)
        if self._client.refusal is not None:
            raise self._forbidden(topic, self._client.refusal)
        self._accepted_bytes = max(self._accepted_bytes, size)
        return omitted

    async def messages(self) -> AsyncIterator[Message]:
        try:
            async for message in self._client.messages:
                station, leaf = self._topics.split(message.topic.value)
                yield Message(station, leaf, message.payload, message.retain)
        except aiomqtt.MqttError as error:
            raise self._lost(error.__cause__) from None

    @asynccontextmanager
    async def _exchange(self) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(self._patience_s):
                yield
        except TimeoutError:
            problem = _("The broker at {broker} does not answer.", broker=self._broker)
            raise LinkError(problem) from None
        except aiomqtt.MqttError as error:
            raise self._lost(error) if self._is_open else _explained(error, self._broker) from None

    @property
    def _largest_bytes(self) -> int:
        chosen = self._broker.keys.max_packet_bytes or _LARGEST_PACKET_BYTES
        return min(chosen, self._client.largest_bytes)

    def _lost(self, cause: BaseException | None) -> LinkError:
        code = getattr(getattr(cause, "rc", None), "value", None)
        size = max(self._unanswered, default=0)
        if code == _TAKEN_OVER:
            return Lost(
                _(
                    "The broker at {broker} gave this connection to another client that is also "
                    "called '{name}'. Give each station a name of its own.",
                    broker=self._broker,
                    name=self._broker.name,
                )
            )
        if code == _TOO_LARGE or size > self._accepted_bytes:
            return Lost(
                _(
                    "The broker at {broker} hung up on a packet of {size} bytes. If it limits "
                    "their size without saying so, set max_packet_bytes to its limit.",
                    broker=self._broker,
                    size=size,
                )
            )
        return Lost(_("The broker at {broker} was lost.", broker=self._broker))

    def _too_small(self, needed_bytes: int) -> Refusal:
        return Refusal(
            _(
                "Packets to the broker at {broker} are limited to {size} bytes, and qcbench needs "
                "{least}. Raise the broker's limit, or max_packet_bytes.",
                size=self._largest_bytes,
                broker=self._broker,
                least=needed_bytes,
            )
        )

    def _forbidden(self, topic: str, code: ReasonCode) -> Refusal:
        return Refusal(
            _(
                "The broker at {broker} refused {topic}: {cause}. Check its access rules.",
                broker=self._broker,
                topic=topic,
                cause=code,
            )
        )


def _limits() -> Properties:
    """The broker drops a larger message, which would be read whole before it was refused."""
    limits = Properties(PacketTypes.CONNECT)  # type: ignore[no-untyped-call]
    limits.MaximumPacketSize = _LARGEST_HEARD_BYTES
    # Mosquitto 2.0.11 counts a dropped message as in flight for good. By default it allows 20,
    # after which not even a stop would be delivered.
    limits.ReceiveMaximum = 65_535
    return limits


def _explained(error: aiomqtt.MqttError, broker: Broker) -> LinkError:
    if isinstance(error, MqttConnectError) and getattr(error.rc, "value", None) in _NOT_LET_IN:
        return Refusal(
            _(
                "The broker at {broker} refused the user name or the password. Check username, "
                "and password_file or {variable}.",
                broker=broker,
                variable=PASSWORD_VARIABLE,
            )
        )
    if isinstance(error.__context__, ssl.SSLCertVerificationError):
        return Refusal(
            _(
                "The certificate of the broker at {broker} is not trusted: {cause}. Check that "
                "ca_file holds its issuer, and that host is a name in it.",
                broker=broker,
                cause=error.__context__.verify_message.rstrip("."),
            )
        )
    cause = term(str(getattr(error.__context__, "strerror", None) or error).rstrip("."))
    return LinkError(_("Cannot reach the broker at {broker}: {cause}.", broker=broker, cause=cause))
