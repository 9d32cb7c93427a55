"""A port with a simulated device at its far end, and every way for the cable between to fail."""

import errno
import math
from collections.abc import Callable, Iterable

from simulators.clock import VirtualClock
from simulators.devices.device import Device
from simulators.wire import Wire

Pieces = Iterable[tuple[float, bytes]]
"""What arrives in place of a reply, each piece with its delay in seconds."""

_BABBLE_EVERY_S = 0.001
_MOST_USES, _USES_PER_CALL = 100_000, 100
"""These end a loop that takes no time."""


class Hung(BaseException):
    """A call has outlasted its allowance. No driver's `except` can swallow this."""


class Cable(Wire):
    def __init__(self, device: Device, clock: VirtualClock) -> None:
        super().__init__(device, clock)
        self.replies: list[bytes] = []
        """As the device gave them."""
        self.spoil: Callable[[int, bytes], Pieces | None] = lambda _number, _reply: None
        """Given a reply and its place in `replies`. None leaves it alone."""
        self.babble = b""
        """Sent over and over, in place of anything else."""
        self.unplugs_after = math.inf
        """How many more reads and writes succeed."""
        self.after_write: Callable[[], object] = lambda: None
        self._deadline_s = self._uses_left = math.inf

    def allow(self, seconds: float, calls: int = 1) -> None:
        """For each of so many calls."""
        self._deadline_s = self._clock.time_s + calls * seconds
        self._uses_left = (
            _MOST_USES + calls * _USES_PER_CALL if math.isfinite(seconds) else math.inf
        )

    def deliver(self, data: bytes, delay_s: float = 0.0) -> None:
        """Bytes keep their order, so what is late holds up all that follows it."""
        earliest_s = self._arrivals[-1][0] if self._arrivals else 0.0
        start_s = max(earliest_s, self._clock.time_s + delay_s)
        if data:
            self._arrivals.append((start_s + len(data) * self._device.byte_s, data))

    def open(self) -> "Cable":
        if self.unplugs_after <= 0:
            raise FileNotFoundError(errno.ENOENT, "No such device")
        return self

    def write(self, data: bytes) -> None:
        self._use()
        self._clock.sleep(len(data) * self._device.byte_s)
        if reply := self._device.receive(data):
            pieces = self.spoil(len(self.replies), reply)
            self.replies.append(reply)
            for delay_s, piece in [(0.0, reply)] if pieces is None else pieces:
                self.deliver(piece, self._device.latency_s + delay_s)
        self.after_write()

    def read(self, timeout_s: float) -> bytes:
        self._use()
        if self.babble:
            self._arrivals.clear()
            self._clock.sleep(_BABBLE_EVERY_S)
            return self.babble
        return super().read(timeout_s)

    def _use(self) -> None:
        self._uses_left -= 1
        if self._clock.time_s > self._deadline_s or self._uses_left < 0:
            raise Hung
        if self.unplugs_after <= 0:
            raise OSError(errno.EIO, "Input/output error")
        self.unplugs_after -= 1
