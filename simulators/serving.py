"""Serves devices in real time, on loopback sockets or pseudo-terminals."""

import heapq
import os
import selectors
import socket
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from functools import partial
from itertools import count
from queue import SimpleQueue
from typing import Any, Self, TypeVar

from simulators.clock import VirtualClock
from simulators.devices.device import Device

_IDLE_S = 0.02
_CHUNK = 4096

T = TypeVar("T")
Send = Callable[[bytes], object]


class Server:
    """One thread serves every device, so the rig behind them needs no lock."""

    def __init__(self, clock: VirtualClock) -> None:
        self._clock = clock
        self._opened = ExitStack()
        self._selector = self._opened.enter_context(selectors.DefaultSelector())
        self._due: list[tuple[float, int, Send, bytes]] = []
        self._order = count()
        self._errands: SimpleQueue[tuple[Callable[[], Any], Future[Any]]] = SimpleQueue()
        self._closing = False
        self._thread = threading.Thread(target=self._serve, name="simulators", daemon=True)

    def on_socket(self, device: Device) -> str:
        """The device's address."""
        listener = self._opened.enter_context(socket.create_server(("127.0.0.1", 0)))
        self._selector.register(
            listener, selectors.EVENT_READ, partial(self._accept, listener, device)
        )
        return f"socket://127.0.0.1:{listener.getsockname()[1]}"

    def on_pty(self, device: Device) -> str:
        """The device's address."""
        if sys.platform == "win32":
            raise OSError("Windows has no pseudo-terminals")
        import tty

        ours, theirs = os.openpty()
        # Holding both ends open lets clients come and go.
        self._opened.callback(os.close, ours)
        self._opened.callback(os.close, theirs)
        tty.setraw(theirs)
        os.set_blocking(ours, False)
        self._selector.register(
            ours,
            selectors.EVENT_READ,
            lambda: self._answer(device, os.read(ours, _CHUNK), partial(os.write, ours)),
        )
        return os.ttyname(theirs)

    def call(self, errand: Callable[[], T]) -> T:
        """Look at the rig, or change it, from another thread."""
        outcome: Future[T] = Future()
        self._errands.put((errand, outcome))
        self.wait(until=outcome.done)
        return outcome.result()

    def wait(self, until: Callable[[], bool]) -> None:
        while not until():
            if not self._thread.is_alive():
                raise RuntimeError("The simulated devices are no longer served")
            self._thread.join(_IDLE_S)

    def __enter__(self) -> Self:
        self._thread.start()
        return self

    def __exit__(self, *_exception: object) -> None:
        self._closing = True
        self._thread.join()
        for key in list(self._selector.get_map().values()):
            if isinstance(key.fileobj, socket.socket):
                key.fileobj.close()
        self._opened.close()

    def _serve(self) -> None:
        origin_s = time.perf_counter() - self._clock.time_s
        while not self._closing:
            wait_s = self._due[0][0] - self._clock.time_s if self._due else _IDLE_S
            ready = self._selector.select(min(wait_s, _IDLE_S))
            self._clock.time_s = time.perf_counter() - origin_s
            for key, _events in ready:
                key.data()
            self._run_errands()
            while self._due and self._due[0][0] <= self._clock.time_s:
                _due_s, _order, send, data = heapq.heappop(self._due)
                with suppress(OSError):  # A device talks whether or not anyone listens.
                    send(data)

    def _run_errands(self) -> None:
        while not self._errands.empty():
            errand, outcome = self._errands.get()
            try:
                outcome.set_result(errand())
            except Exception as error:  # noqa: BLE001 - Raised again in the caller's thread.
                outcome.set_exception(error)

    def _accept(self, listener: socket.socket, device: Device) -> None:
        client, _address = listener.accept()
        client.setblocking(False)
        client.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._selector.register(client, selectors.EVENT_READ, partial(self._hear, client, device))

    def _hear(self, client: socket.socket, device: Device) -> None:
        try:
            data = client.recv(_CHUNK)
        except OSError:
            data = b""
        if not (data and self._answer(device, data, client.send)):
            self._selector.unregister(client)
            client.close()

    def _answer(self, device: Device, request: bytes, send: Send) -> bool:
        """Whether the device is still plugged in."""
        try:
            reply = device.receive(request)
        except ConnectionError:
            return False
        if reply:
            delay_s = (len(request) + len(reply)) * device.byte_s + device.latency_s
            heapq.heappush(
                self._due, (self._clock.time_s + delay_s, next(self._order), send, reply)
            )
        return True
