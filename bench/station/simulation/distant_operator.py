"""The simulated operator of a served rig, who hears prompts as lines of JSON on a socket."""

import json
from collections.abc import Sequence
from contextlib import closing, suppress
from dataclasses import dataclass
from functools import partial

from pydantic import ValidationError

from acceptance import BadInput
from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.station.simulation.orders import Specimens, order_for
from drivers.clock import SystemClock
from drivers.errors import BadReply, InstrumentError
from drivers.links import Link, ending_with
from drivers.links.tcp import TcpPort
from procedures import BenchFault, Prompt, Subject
from simulators.operator import Operator
from simulators.specimens import Size, Traits

_PATIENCE_S = 10.0
_LONGEST_REQUEST = 4096
_NO_SUCH_PART = b"null\n"


@dataclass(frozen=True)
class _Request:
    key: str
    amount: float | None
    unit: int
    size: Size | None
    """None where there is no part to simulate, as in a set-up step."""
    family: str
    """Of its traits. A drawing's spring has those of a standard's, but another kind of size."""


class ServedOperator:
    """The server's end. It is served as a device, so it handles the rig on the server's thread."""

    byte_s = latency_s = 0.0

    def __init__(self, hands: Operator, stock: Sequence[Specimens]) -> None:
        self._hands = hands
        self._stock = stock
        self._pending = b""

    def receive(self, data: bytes) -> bytes:
        *lines, rest = (self._pending + data).split(b"\n")
        self._pending = rest[-_LONGEST_REQUEST:]
        return b"".join(map(self._reply, lines))

    def _reply(self, line: bytes) -> bytes:
        try:
            asked: _Request = adapter_for(_Request).validate_json(line, extra="forbid")
        except ValidationError:
            return b""
        size = asked.size or self._stock[0].size
        stocked = (each.traits(asked.unit) for each in self._stock)
        traits = next((each for each in stocked if _is_of(each, asked.family)), None)
        if traits is None or (asked.key == "load" and not asked.size):
            return _NO_SUCH_PART
        answer = self._hands.answer(asked.key, asked.amount, asked.unit, size, traits)
        return json.dumps(answer).encode() + b"\n"


@dataclass(frozen=True)
class DistantOperator:
    """The station's end."""

    address: str

    def ask(self, prompt: Prompt, subject: Subject) -> str:
        size, traits = None, Traits
        with suppress(BadInput):
            size, traits = order_for(subject.part)
        request = _Request(prompt.key, prompt.amount, subject.unit, size, traits.__name__)
        # The first line end cuts off whatever a client that was killed left unfinished.
        line = b"\n%s\n" % adapter_for(_Request).dump_json(request)
        try:
            with closing(Link(partial(TcpPort, self.address), SystemClock(), _PATIENCE_S)) as link:
                return link.exchange(line, ending_with(b"\n"), _parse_answer)
        except InstrumentError as error:
            raise BenchFault(
                _("The simulated operator does not answer. {cause}", cause=error)
            ) from error


def _is_of(traits: Traits, family: str) -> bool:
    return family in (kind.__name__ for kind in type(traits).__mro__)


def _parse_answer(reply: bytes) -> str:
    if reply == _NO_SUCH_PART:
        raise BenchFault(_("The served rig has no such part. See its --part and --specimen."))
    try:
        answer: str = adapter_for(str).validate_json(reply)
    except ValidationError:
        raise BadReply(reply) from None
    return answer
