"""A simulated rig on real ports, in real time, for any program to use as a station."""

import re
import sys
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from os import PathLike
from pathlib import Path
from typing import Any

import tomlkit

from acceptance import BadInput, Part
from acceptance.wording import _, suggestion
from bench.files.parts import part_named
from bench.files.toml import read_toml
from bench.files.writing import replacing
from bench.station.simulation.distant_operator import ServedOperator
from bench.station.simulation.orders import Specimens, order_for
from bench.station.simulation.site import Simulation, feeder_for
from procedures.catalogue import PROCEDURES
from simulators.clock import VirtualClock
from simulators.duties import DUTIES
from simulators.operator import Operator
from simulators.rig import Rig
from simulators.serving import Server

_HEADING = "# Written by `qcbench simulate`. Its addresses last only as long as that runs.\n"
_RANGES = (
    ("C-2500 T", "A-1600 T", "E-4000 T", "C-8000 T"),
    ("4x32x120 D81-5-73", "6x50x400 D81-5-73"),
    ("Drive C-2500 centres=700 tension=400",),
    ("Ø50 L0/js6",),
    ("Tr 20×8 (P4)-8e",),
)
"""For each kind of part, a usual one and the extremes that a general-purpose rig spans."""


@dataclass(frozen=True)
class ServedRig:
    path: Path
    """The station file."""
    station: dict[str, Any]
    """What that file says."""
    rig: Rig
    """It knows the truth. While it is served, touch it only through `server.call`."""
    server: Server


@contextmanager
def serve(
    rig: str,
    station_file: str | PathLike[str],
    simulation: Simulation | None = None,
    *,
    part: str | None = None,
    pty: bool = False,
) -> Iterator[ServedRig]:
    """The station file is there for just as long as its devices answer."""
    path, simulation = Path(station_file), simulation or Simulation()
    if pty and sys.platform == "win32":
        raise BadInput(_("Windows has no pseudo-terminals. Leave out --pty."))
    parts = parts_for(rig, part)
    stock = _stock([each[0] for each in _ranges_for(rig, part)], simulation.specimen)
    if any(re.search(r"@\D", fault) for fault in simulation.faults):
        raise BadInput(_("--fault: a served rig knows nothing of steps. Give a time."))
    _require_ours(path)
    clock = VirtualClock()
    built = simulation.build_rig(rig, [order_for(each)[0] for each in parts], clock)
    if built.io:
        feeder_for(built, stock[0], simulation.seed)
    server = Server(clock)
    connect = server.on_pty if pty else server.on_socket
    addresses = {role: connect(device) for role, device in built.devices.items()}
    operator = server.on_socket(ServedOperator(Operator(built, simulation.seed), stock))
    station = built.station(rig, addresses) | {"simulated_operator": operator}
    text = _HEADING + tomlkit.dumps(station)
    with server:
        try:
            with replacing(path) as file:
                file.write(text.encode())
            yield ServedRig(path, station, built, server)
        finally:
            with suppress(OSError):
                if path.is_file() and operator.encode() in path.read_bytes():
                    path.unlink()


def parts_for(rig: str, part: str | None) -> Sequence[Part]:
    """Those that the rig is sized for."""
    return _ranges_for(rig, part)[0]


def _ranges_for(rig: str, part: str | None) -> Sequence[Sequence[Part]]:
    if rig not in DUTIES:
        advice = suggestion(rig, DUTIES)
        raise BadInput(_("There is no rig '{name}'. {advice}", name=rig, advice=advice))
    kinds = tuple(procedure.part_type for procedure in PROCEDURES if procedure.rig == rig)
    ranges = [list(map(part_named, each)) for each in (_RANGES if part is None else [(part,)])]
    if testable := [parts for parts in ranges if isinstance(parts[0], kinds)]:
        return testable
    if part is None:
        raise BadInput(_("A '{rig}' rig is built for one part. Name it with --part.", rig=rig))
    raise BadInput(_("A '{rig}' rig cannot test {part}.", rig=rig, part=part))


def _stock(parts: list[Part], changes: Mapping[str, object]) -> list[Specimens]:
    """Of each kind of part that the changes make sense for."""
    stock, refusals = [], []
    for part in parts:
        try:
            stock.append(Specimens(part, changes))
        except BadInput as refusal:
            refusals.append(refusal)
    if not stock:
        raise refusals[0]
    return stock


def _require_ours(path: Path) -> None:
    """A slip of the finger must not cost a real station its file."""
    with suppress(OSError, BadInput):
        if not path.exists():
            return
        if path.is_file() and (not path.stat().st_size or "simulated_operator" in read_toml(path)):
            return
    raise BadInput(
        _("{file} is not a served station's file, and is left alone. Give a new name.", file=path)
    )
