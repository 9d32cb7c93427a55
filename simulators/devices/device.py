import math
from typing import Protocol


class Device(Protocol):
    byte_s: float
    """The time that one character takes on the line."""
    latency_s: float

    def receive(self, data: bytes) -> bytes:
        """Take any number of bytes, and give the replies to the requests that they complete."""


class UsbAdapter:
    """Holds each reply back until its latency timer runs out."""

    def __init__(self, device: Device, timer_s: float) -> None:
        self.device = device
        self.byte_s = device.byte_s
        self.latency_s = device.latency_s + timer_s
        self._timer_s = timer_s

    def receive(self, data: bytes) -> bytes:
        reply = self.device.receive(data)
        self.latency_s = self.device.latency_s + self._timer_s
        return reply


def decimals_for(step: float) -> int:
    """How many a display needs, to show a value that moves in such steps."""
    return max(0, math.ceil(-math.log10(step) - 1e-9))


class LineBuffer:
    """Gathers the requests of a device that speaks lines of text."""

    _KEPT = 256

    def __init__(self, terminator: bytes) -> None:
        self._terminator = terminator
        self._pending = b""

    def lines(self, data: bytes) -> list[bytes]:
        *whole, rest = (self._pending + data).split(self._terminator)
        self._pending = rest[-self._KEPT :]
        return [line.strip(b"\r\n") for line in whole]
