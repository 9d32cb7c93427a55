from dataclasses import dataclass
from typing import Protocol


class Port(Protocol):
    """A two-way stream of bytes. Any failure is an `OSError`."""

    def write(self, data: bytes) -> None: ...

    def read(self, timeout_s: float) -> bytes:
        """Whatever has arrived, as soon as anything has; nothing if the time runs out."""

    def close(self) -> None: ...


@dataclass(frozen=True)
class LineSettings:
    baud: int
    format: str = "8N1"
    """Data bits, parity and stop bits."""
    gap_s: float = 0.0
    """The least silence between a reply and the next request."""
    dtr: bool = True
    rts: bool = True
    """Some cables take their power from these two."""

    @property
    def character_s(self) -> float:
        """With a start bit, eight data bits, and two for parity and stopping."""
        return 11 / self.baud
