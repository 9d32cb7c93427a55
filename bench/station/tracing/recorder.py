"""Writes a byte trace as a station works."""

import json
import logging
import re
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any, BinaryIO

from acceptance import BadInput
from acceptance.errors import cannot_write
from acceptance.wording import _
from bench.station.station import Attached, OpenPort, Station
from bench.station.tracing.lines import OPENING, Kind, as_logged, error_name
from bench.version import VERSION
from drivers.clock import Clock
from drivers.links import LineSettings, Port

_log = logging.getLogger(__name__)

_READABLE = re.compile(rb"[ -~\r\n\t\x02\x03\x1b]+")


@contextmanager
def tracing(station: Station, path: Path | None) -> Iterator[None]:
    """For a station whose ports are yet to be opened. A trace that exists is added to."""
    if path is None:
        yield
        return
    with _opened(path) as file:
        log = _Log(file, station.clock)
        log.write(
            "began",
            format=1,
            at=station.clock.utc().isoformat(),
            software=f"qcbench {VERSION}",
            simulated=station.setup.keys.simulated,
            instruments=as_logged(station.setup.keys.instruments),
        )
        open_port = station.open_port
        instruments = {attached: attached.instrument for attached in station.attached.values()}
        station.open_port = lambda address, line: _TracedPort(open_port, address, line, log)
        for attached in instruments:
            attached.instrument = _traced(attached, log)
        try:
            yield
        finally:
            station.close()
            station.open_port = open_port
            for attached, instrument in instruments.items():
                attached.instrument = instrument


def _opened(path: Path) -> BinaryIO:
    try:
        if path.is_file():
            with path.open("rb") as earlier:
                if earlier.read(len(OPENING)) not in (b"", OPENING):
                    problem = _("{file} is not a trace, and is left alone.", file=path)
                    raise BadInput(problem)
        # Unbuffered, so that a process that is killed leaves its last bytes behind.
        return path.open("ab", buffering=0)
    except OSError as error:
        raise cannot_write(path, error) from None


class _Log:
    def __init__(self, file: BinaryIO, clock: Clock) -> None:
        self._file: BinaryIO | None = file
        self._clock = clock
        self._lock = threading.Lock()
        self._began_s = clock.now()
        with suppress(OSError):
            if file.tell():
                file.write(b"\n")  # The last line of the earlier trace may have been cut short.

    def write(self, event: Kind, **fields: object) -> None:
        """It never fails: a full disk must not keep a stop command from a motor."""
        with self._lock:
            if self._file is None:
                return
            time_s = 0.0 if event == "began" else round(self._clock.now() - self._began_s, 6)
            try:
                line = json.dumps({"t": time_s, "event": event, **fields})
                self._file.write(line.encode() + b"\n")
            except (OSError, ValueError) as error:
                self._file = None
                _log.warning(_("The trace ends here: {cause}", cause=error))


class _TracedPort:
    def __init__(self, open_port: OpenPort, address: str, line: LineSettings, log: _Log) -> None:
        self._address = address
        self._log = log
        with self._noting_failure("open"):
            self._port: Port = open_port(address, line)

    def write(self, data: bytes) -> None:
        self._note("sent", data)
        with self._noting_failure("write"):
            self._port.write(data)

    def read(self, timeout_s: float) -> bytes:
        with self._noting_failure("read"):
            data = self._port.read(timeout_s)
        if data:
            self._note("received" if timeout_s else "stale", data)
        elif timeout_s:
            self._log.write("silence", port=self._address)
        return data

    def close(self) -> None:
        self._port.close()

    def _note(self, event: Kind, data: bytes) -> None:
        readable = {"text": data.decode()} if _READABLE.fullmatch(data) else {}
        self._log.write(event, port=self._address, hex=data.hex(" "), **readable)

    @contextmanager
    def _noting_failure(self, operation: str) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            self._log.write("failed", port=self._address, name=operation, text=str(error))
            raise


def _traced(attached: Attached[Any], log: _Log) -> object:
    """A stand-in with the same methods, so that optional roles such as `Homing` still show."""
    instrument, called = attached.instrument, attached.setup.name

    def logged(name: str) -> Callable[..., object]:
        def call(_self: object, *args: object, **kwargs: object) -> object:
            given = {"args": as_logged(args)} | ({"kwargs": as_logged(kwargs)} if kwargs else {})
            log.write("call", instrument=called, name=name, **given)
            try:
                value = getattr(instrument, name)(*args, **kwargs)
            except Exception as error:
                log.write("raised", instrument=called, name=error_name(error), text=str(error))
                raise
            log.write("returned", instrument=called, value=as_logged(value))
            return value

        return call

    kind = type(instrument)
    names = [name for name in dir(kind) if name[0] != "_" and callable(getattr(kind, name))]
    methods = {name: logged(name) for name in names}
    methods["__getattr__"] = lambda _self, name: getattr(instrument, name)
    return type(kind.__name__, (), methods)()
