"""A Mitutoyo input tool or multiplexer, with a Digimatic gauge on each channel given."""

from collections.abc import Mapping
from dataclasses import dataclass

from simulators.clock import VirtualClock
from simulators.devices.device import decimals_for
from simulators.physics.sensor import Sensor

_TIMING_SLACK = 0.9
"""A served device sees requests with the jitter of the host's scheduler."""


@dataclass
class Mitutoyo:
    gauges: Mapping[int, Sensor]
    clock: VirtualClock
    interval_s: float = 1.0
    """A request that follows another sooner is lost."""
    inches: bool = False
    width: int = 8
    """Of the number. Sources give 8 and 9."""
    byte_s: float = 10 / 2400
    latency_s: float = 0.02

    def __post_init__(self) -> None:
        self._ready_s = 0.0

    def receive(self, data: bytes) -> bytes:
        # The digit alone is a request, with or without a CR.
        return b"".join(self._answer(byte - ord("0")) for byte in data if byte in b"123456789")

    def _answer(self, channel: int) -> bytes:
        if self.clock.time_s < self._ready_s:
            return b""
        self._ready_s = self.clock.time_s + _TIMING_SLACK * self.interval_s
        if channel not in self.gauges:
            return b"9%d1\r" % channel
        gauge = self.gauges[channel]
        position = round(gauge.read() / gauge.resolution) * gauge.resolution
        decimals = decimals_for(gauge.resolution)
        if self.inches:
            position, decimals = position / 25.4, decimals + 2
        number = f"{position:+z0{self.width + 1}.{decimals}f}"
        if len(number) > self.width + 1:
            return b"9%d2\r" % channel
        return f"0{channel}A{number}\r".encode()
