"""Makes a trace's calls again, with the logged bytes in place of the instruments."""

from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path

from pydantic import ValidationError

from acceptance import BadInput
from acceptance.errors import cannot_read
from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.station.setup import bare_setup
from bench.station.station import Station
from bench.station.tracing.lines import Line, as_logged, error_name
from simulators.clock import VirtualClock

_MOST_DIFFERENCES = 20
_LONGEST_LINE = 1_000_000


@dataclass
class Replay:
    calls: int = 0
    differences: list[str] = field(default_factory=list)
    """Where a driver now sends other bytes, or makes something else of the replies."""


def replay(path: str | PathLike[str]) -> Replay:
    """No port is opened. It ends early once there are enough differences to go on with."""
    outcome, playback = Replay(), None
    # Calls on separate ports overlap. A line that names neither belongs with the one before it.
    calls: dict[str, tuple[str, list[Line]]] = {}
    port = ""
    for number, line in _lines(Path(path)):
        if line.event == "began":
            playback, calls = _Playback(line, f"{path}:{number}"), {}
            continue
        if playback is None:
            break
        port = playback.ports.get(line.instrument) or line.port or port
        if line.event == "call":
            calls[port] = f"{path}:{number}", [line]
        elif port in calls and line.event in ("returned", "raised"):
            place, (call, *traffic) = calls.pop(port)
            outcome.calls += 1
            if difference := playback.make(call, traffic, line, place):
                outcome.differences.append(f"{place}: {call.instrument}.{call.name}: " + difference)
        elif port in calls:
            calls[port][1].append(line)
        if len(outcome.differences) == _MOST_DIFFERENCES:
            break
    if not outcome.calls:
        raise BadInput(_("{file} holds no call to replay. Make one with --trace.", file=path))
    return outcome


def _lines(path: Path) -> Iterator[tuple[int, Line]]:
    """A line cut short is passed over if its run ends there, as it does after a kill."""
    cut = None
    try:
        with path.open(encoding="utf-8-sig", errors="replace") as file:
            for number, text in enumerate(iter(lambda: file.readline(_LONGEST_LINE), ""), start=1):
                if not text.strip():
                    continue
                try:
                    line: Line = adapter_for(Line).validate_json(text)
                except ValidationError as error:
                    damage = _damaged(path, number, error)
                    if cut or number == 1 or not _is_cut_short(text):
                        raise cut or damage from None
                    cut = damage
                    continue
                if cut and line.event != "began":
                    raise cut
                cut = None
                yield number, line
    except OSError as error:
        raise cannot_read(path, error) from None


def _is_cut_short(text: str) -> bool:
    return text.startswith("{") and text.count("{") > text.count("}")


def _damaged(path: Path, number: int, error: ValidationError) -> BadInput:
    first = error.errors()[0]
    return BadInput(
        _(
            "{file}:{line}: {cause}. A trace is JSON Lines in UTF-8, as --trace writes it.",
            file=path,
            line=number,
            cause=": ".join([*map(str, first["loc"]), first["msg"]]),
        )
    )


class _Playback:
    """Stands in for every port of one traced run."""

    def __init__(self, began: Line, place: str) -> None:
        self._clock = VirtualClock()
        station = Station(bare_setup(began.instruments, place), self._clock, self._open)
        self._instruments = {each.setup.name: each.instrument for each in station.attached.values()}
        self.ports = {each.name: each.keys.address for each in station.setup.instruments.values()}
        self._left: deque[Line] = deque()
        self._sent: list[bytes] = []

    def make(self, call: Line, traffic: list[Line], end: Line, place: str) -> str | None:
        """What now goes otherwise than it did."""
        if call.instrument not in self._instruments or call.name.startswith("_"):
            raise BadInput(_("{place}: The trace's instruments have no such call.", place=place))
        self._left, self._sent = deque(traffic), []
        self._clock.time_s = call.t
        try:
            method = getattr(self._instruments[call.instrument], call.name)
            now = as_logged(method(*call.args, **call.kwargs))
        except Exception as error:  # noqa: BLE001 - Compared with what was raised then.
            now = error_name(error)
        requests = [line.data for line in traffic if line.event == "sent"]
        if self._sent != requests:
            return _("It sends {now}, and sent {then}.", now=_hex(self._sent), then=_hex(requests))
        then = end.name if end.event == "raised" else end.value
        return None if now == then else _("It gives {now}, and gave {then}.", now=now, then=then)

    def write(self, data: bytes) -> None:
        self._sent.append(data)
        while self._left and self._next().event != "sent":
            pass
        self._fail_if_it_did("write")

    def read(self, timeout_s: float) -> bytes:
        self._fail_if_it_did("read")
        wanted = ("received", "silence") if timeout_s else ("stale",)
        if self._left and self._left[0].event in wanted:
            return self._next().data
        self._clock.sleep(timeout_s)
        return b""

    def close(self) -> None:
        pass

    def _open(self, _address: str, _line: object) -> "_Playback":
        self._fail_if_it_did("open")
        return self

    def _fail_if_it_did(self, operation: str) -> None:
        if self._left and (self._left[0].event, self._left[0].name) == ("failed", operation):
            raise OSError(self._next().text)

    def _next(self) -> Line:
        line = self._left.popleft()
        self._clock.time_s = max(self._clock.time_s, line.t)
        return line


def _hex(requests: list[bytes]) -> str:
    return "[" + ", ".join(request.hex(" ") for request in requests) + "]"
