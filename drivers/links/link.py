"""One request and its own reply at a time, over a port that several instruments may share."""

import threading
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from drivers.clock import Clock
from drivers.errors import BadReply, Disconnected, NoReply
from drivers.links.causes import lost, unopened
from drivers.links.framing import Framing
from drivers.links.port import Port
from drivers.wording import _

T = TypeVar("T")

_LONGEST_REPLY = 4096
_QUIET_SHARE = 0.4
"""The share of the time-out for which a line must be silent to count as settled."""


class Link:
    """Opens its port on first use, and again after the port has gone."""

    def __init__(
        self, open_port: Callable[[], Port], clock: Clock, timeout_s: float, gap_s: float = 0.0
    ) -> None:
        self.clock = clock
        self.timeout_s = timeout_s
        self.losses = 0
        """How often the port has gone. What comes back may be another instrument."""
        self.unasked = 0
        """How often bytes that nobody asked for were waiting before a request."""
        self._gap_s = gap_s
        self._free_at = 0.0
        self._open_port = open_port
        self._port: Port | None = None
        self._lock = threading.RLock()
        self._in_step = True
        self._echoes = False

    def exchange(
        self,
        request: bytes,
        framing: Framing,
        parse: Callable[[bytes], T],
        *,
        urgent: bool = False,
        mirrored: bool = False,
        extra_s: float = 0.0,
        rest_s: float = 0.0,
    ) -> T:
        """Send a request once, and parse its reply.

        An `urgent` request goes out without waiting for a disturbed line to settle.
        A `mirrored` one is answered with its own bytes, which must not be taken for an echo.
        A slow one is allowed `extra_s` beyond the time-out, and no other follows within `rest_s`.
        """
        with self._lock:
            # Until the reply is in hand, anything that interrupts us leaves it on the line.
            was_in_step, self._in_step = self._in_step, False
            try:
                port = self._cleared_port(0 if was_in_step or urgent else self._quiet_s)
                port.write(request)
                self._free_at = self.clock.now() + rest_s
                reply = self._receive(port, framing, request, mirrored, self.timeout_s + extra_s)
                # Replies carry no sequence number. A late one shows itself by being followed.
                if not was_in_step and (second := self._drain(port, self._quiet_s)):
                    raise BadReply(reply + second)
            except OSError as error:
                raise self._lost(error) from error
            self._free_at = max(self._free_at, self.clock.now() + self._gap_s)
            value = parse(reply)
            self._in_step = True
            return value

    def send(self, request: bytes, quiet_s: float | None = None) -> None:
        """Send a command that has no reply, and let any complaint about it pass unread.

        `quiet_s` is how long the line must then be silent, if the instrument's needs are known.
        """
        with self._lock:
            try:
                port = self._cleared_port(0)
                port.write(request)
                self._drain(port, self._quiet_s if quiet_s is None else quiet_s)
            except OSError as error:
                raise self._lost(error) from error

    def close(self) -> None:
        with self._lock:
            port, self._port = self._port, None
            if port:
                with suppress(OSError):
                    port.close()

    @property
    def _quiet_s(self) -> float:
        return self.timeout_s * _QUIET_SHARE

    def _cleared_port(self, quiet_s: float) -> Port:
        if self._port is None:
            try:
                self._port = self._open_port()
            except OSError as error:
                raise unopened(error) from error
        if (wait_s := self._free_at - self.clock.now()) > 0:
            self.clock.sleep(wait_s)
        if self._drain(self._port, quiet_s):
            self.unasked += 1
        return self._port

    def _drain(self, port: Port, quiet_s: float) -> bytes:
        """Read until the line is quiet, or for one time-out if it never is."""
        last = port.read(quiet_s)
        if not last:
            return last
        deadline = self.clock.now() + self.timeout_s
        while self.clock.now() < deadline and (chunk := port.read(quiet_s)):
            last = (last + chunk)[-_LONGEST_REPLY:]
        return last.strip(b"\r\n")

    def _receive(
        self, port: Port, framing: Framing, request: bytes, mirrored: bool, timeout_s: float
    ) -> bytes:
        echo = b"" if mirrored and not self._echoes else request
        received = b""
        deadline = self.clock.now() + timeout_s
        while len(received) <= _LONGEST_REPLY and (left := deadline - self.clock.now()) > 0:
            chunk = port.read(left)
            if not chunk:
                break
            received += chunk
            if mirrored and received == 2 * request:
                echo = request
            if echo:
                # Some RS-485 adapters hear what they send.
                if len(received) < len(echo) and echo.startswith(received):
                    continue
                self._echoes = received.startswith(echo)
                received, echo = received.removeprefix(echo), b""
            length = framing(received) if received else None
            if length is not None and len(received) >= length:
                if received[length:].strip(b"\r\n"):
                    break
                return received[:length]
        if received.strip(b"\r\n"):
            raise BadReply(received)
        raise NoReply(_("No reply within {seconds:g} s.", seconds=timeout_s))

    def _lost(self, error: OSError) -> Disconnected:
        self.close()
        self.losses += 1
        return lost(error)
