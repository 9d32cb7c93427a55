"""Serves the panel until a signal comes. The bench is stopped before anything else is."""

import mimetypes
import socket
import threading
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

import uvicorn
from starlette.applications import Starlette

from acceptance import BadInput
from acceptance.errors import cause_of
from acceptance.wording import _, term
from bench.runner.signals import handling_stops

_LAST_WORDS_S = 2


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        raise BadInput(
            _(
                "Cannot listen on {address}: {cause}. Choose another --port or --host.",
                address=f"{host}:{port}",
                cause=_cause(error),
            )
        ) from None
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


class Server(uvicorn.Server):
    def __init__(self, app: Starlette) -> None:
        # Windows' registry may call a script text/plain, and a browser then refuses to run it.
        mimetypes.add_type("text/javascript", ".js")
        config = uvicorn.Config(
            app,
            log_level="error",
            lifespan="off",
            ws="none",
            server_header=False,
            timeout_graceful_shutdown=_LAST_WORDS_S,
        )
        super().__init__(config)
        self._app = app

    def end(self) -> None:
        if controller := self._app.state.controller:
            controller.shut_down()
        self._app.state.closing = self.should_exit = True

    @contextmanager
    def capture_signals(self) -> Iterator[None]:
        """They are left to `ending_on_signals`, which outlasts the event loop."""
        yield

    def ending_on_signals(self) -> AbstractContextManager[None]:
        # On a thread, because the interrupted code may hold a lock that stopping needs.
        return handling_stops(lambda *_signal: threading.Thread(target=self.end).start())


def _cause(error: Exception) -> str:
    """Python adds the address to the system's words, and the message has it already."""
    return term(cause_of(error).partition(" (")[0])
