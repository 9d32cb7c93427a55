import socket
from contextlib import suppress
from urllib.parse import urlsplit

from drivers.wording import _

_CONNECT_S = 2.0
_WRITE_S = 0.5
_CHUNK = 4096


def host_and_port(address: str) -> tuple[str, int]:
    with suppress(ValueError):
        parts = urlsplit(address)
        if parts.hostname and parts.port:
            return parts.hostname, parts.port
    raise ValueError(_("Write the address as socket://HOST:PORT."))


class TcpPort:
    """A serial server. pyserial's own handler reads byte by byte and lets writes be delayed."""

    def __init__(self, address: str) -> None:
        try:
            self._socket = socket.create_connection(host_and_port(address), _CONNECT_S)
        except ValueError as error:
            raise OSError(str(error)) from error
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket.setsockopt(socket.SOL_SOCKET, socket.SO_KEEPALIVE, 1)

    def write(self, data: bytes) -> None:
        self._socket.settimeout(_WRITE_S)
        self._socket.sendall(data)

    def read(self, timeout_s: float) -> bytes:
        self._socket.settimeout(timeout_s)
        try:
            data = self._socket.recv(_CHUNK)
        except (TimeoutError, BlockingIOError):
            return b""
        if not data:
            raise ConnectionResetError(_("The other end closed the connection."))
        return data

    def close(self) -> None:
        self._socket.close()
