from collections import deque

from simulators.clock import VirtualClock
from simulators.devices.device import Device


class Wire:
    """A serial port with a device on its far end. Every byte costs its time on the line."""

    def __init__(self, device: Device, clock: VirtualClock) -> None:
        self._device = device
        self._clock = clock
        self._arrivals: deque[tuple[float, bytes]] = deque()

    def write(self, data: bytes) -> None:
        device = self._device
        self._clock.reach_rig(len(data) * device.byte_s)
        if reply := device.receive(data):
            arrives_s = self._clock.time_s + device.latency_s + len(reply) * device.byte_s
            self._arrivals.append((arrives_s, reply))

    def read(self, timeout_s: float) -> bytes:
        if self._arrivals and (wait_s := self._arrivals[0][0] - self._clock.now()) <= timeout_s:
            self._clock.sleep(wait_s)
            return self._arrivals.popleft()[1]
        if timeout_s:
            self._clock.sleep(timeout_s)
        return b""

    def close(self) -> None:
        self._arrivals.clear()
