"""Faults between an instrument and the computer."""

from collections.abc import Callable
from random import Random

from simulators.clock import VirtualClock
from simulators.devices.device import Device
from simulators.faults.fault import Fault
from simulators.wording import _

LINE_KINDS = ("silence", "late", "cut", "garbage", "checksum", "echo", "unplug")

_LATE_S = 0.3


class FaultyLine:
    """A device behind a bad cable."""

    def __init__(
        self,
        device: Device,
        faults: list[Fault],
        clock: VirtualClock,
        chance: Random,
        before_request: Callable[[], None],
    ) -> None:
        self.device = device
        self.byte_s = device.byte_s
        self.latency_s = device.latency_s
        self._faults = faults
        self._clock = clock
        self._chance = chance
        self._before_request = before_request

    def receive(self, data: bytes) -> bytes:
        self._before_request()
        if self._strikes("unplug"):
            raise ConnectionResetError(_("the adapter has been unplugged"))
        if self._strikes("silence"):
            return b""
        reply = self.device.receive(data)
        self.latency_s = self.device.latency_s
        if reply:
            reply = self._damaged(reply)
        return data + reply if self._strikes("echo") else reply

    def _damaged(self, reply: bytes) -> bytes:
        if self._strikes("late"):
            self.latency_s += _LATE_S
        if self._strikes("garbage"):
            return self._chance.randbytes(self._chance.randint(1, 2 * len(reply)))
        if self._strikes("checksum"):
            # The top bit, so that a text protocol, which has no checksum, can tell too.
            middle = len(reply) // 2
            return reply[:middle] + bytes((reply[middle] ^ 0x80,)) + reply[middle + 1 :]
        if self._strikes("cut"):
            return reply[: self._chance.randrange(len(reply))]
        return reply

    def _strikes(self, kind: str) -> bool:
        return any(f.kind == kind and f.strikes(self._clock.time_s) for f in self._faults)
