"""One connection to the broker. Each gets a new client: an old one would replay its backlog."""

import asyncio
import json
import logging
import math
import socket
import ssl
from collections.abc import AsyncIterator, Mapping
from contextlib import asynccontextmanager, suppress
from typing import Any, NamedTuple

import aiomqtt
from aiomqtt.exceptions import MqttConnectError
from paho.mqtt.reasoncodes import ReasonCode
from paho.mqtt.subscribeoptions import SubscribeOptions

from acceptance.wording import _, term
from bench.mqtt.broker import PASSWORD_VARIABLE, Broker
from bench.mqtt.topics import Leaf, Topics

Payload = Mapping[str, object] | bytes

_MOST_WAITING = 5000
_LEAST_PATIENCE_S = 5
_FAREWELL_S = 1
_NOT_LET_IN = (0x86, 0x87, 0x8A, 0x8C)  # MQTT 5.0, 3.2.2.2.

_UNHEARD = logging.Logger("aiomqtt", logging.CRITICAL)


class LinkError(Exception):
    """The connection could not be made, or was lost."""


class Refusal(LinkError):
    """Trying again will not help until someone changes a setting."""


class Message(NamedTuple):
    station: str
    leaf: Leaf
    payload: bytes
    retained: bool


class _Client(aiomqtt.Client):
    """aiomqtt takes a refusal for an acknowledgement, and leaks a socket that never answers."""

    refusal: ReasonCode | None = None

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
            will=aiomqtt.Will(state, _encoded(will), qos=1, retain=True) if will else None,
            max_queued_incoming_messages=_MOST_WAITING,
            socket_options=[(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)],
            logger=_UNHEARD,
            timeout=math.inf,  # Its own time-outs can swallow a cancellation, on Python 3.11.
        )

    async def open(self) -> None:
        async with self._exchange():
            await self._client.__aenter__()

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

    async def publish(
        self, station: str, leaf: Leaf, payload: Payload, *, qos: int = 1, retain: bool = False
    ) -> None:
        """With QoS 1, returns once the broker has it."""
        topic = self._topics.of(station, leaf)
        async with self._exchange():
            await self._client.publish(topic, _encoded(payload), qos, retain)
        if self._client.refusal is not None:
            raise self._forbidden(topic, self._client.refusal)

    async def messages(self) -> AsyncIterator[Message]:
        try:
            async for message in self._client.messages:
                station, leaf = self._topics.split(message.topic.value)
                yield Message(station, leaf, message.payload, message.retain)
        except aiomqtt.MqttError:
            raise LinkError(_("The broker at {broker} was lost.", broker=self._broker)) from None

    @asynccontextmanager
    async def _exchange(self) -> AsyncIterator[None]:
        try:
            async with asyncio.timeout(self._patience_s):
                yield
        except TimeoutError:
            problem = _("The broker at {broker} does not answer.", broker=self._broker)
            raise LinkError(problem) from None
        except aiomqtt.MqttError as error:
            raise _explained(error, self._broker) from None

    def _forbidden(self, topic: str, code: ReasonCode) -> Refusal:
        return Refusal(
            _(
                "The broker at {broker} refused {topic}: {cause}. Check its access rules.",
                broker=self._broker,
                topic=topic,
                cause=code,
            )
        )


def _encoded(payload: Payload) -> bytes:
    if isinstance(payload, bytes):
        return payload
    text = json.dumps(payload, ensure_ascii=False, allow_nan=False, separators=(",", ":"))
    return text.encode(errors="backslashreplace")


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
