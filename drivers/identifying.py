"""Finds which instrument is on a port, with queries alone.

Each is heard by whatever is there, so none holds a letter that moves a stand, or a digit that
sets a Sauter gauge. Instruments that obey single bytes are asked first.
"""

import re
from collections.abc import Callable
from contextlib import closing
from functools import partial
from itertools import groupby

from drivers.clock import Clock
from drivers.errors import Disconnected, InstrumentError, Refused
from drivers.instruments import driver_named, modbus_io
from drivers.links import LineSettings, Link, Port

_TIMEOUT_S = 0.3
_QUERIES: dict[str, tuple[bytes, bytes] | None] = {
    "sauter-fh": (b"9", rb"^[01][0-9.]{6}$"),
    "mark10-stand": (b"n", rb"[0-9] (?:mm|in)\r?\n"),
    "mark10": (b"\r?C\r", rb"[0-9] (?:[kmN]{1,2}|[a-z]{1,2}F)\r\n"),
    "zaber": (b"\n/\n", rb"@[0-9]{2} [0-9] OK"),
    "grbl": (b"?", rb"Grbl 1\.1|<[A-Z][a-z]+[:0-9]*\|[MW]Pos"),
    "imada": (b"D\r", rb"[+-][0-9.]{5}[NKO][TP][LOHE]\r"),
    "delta-ms300": None,
    "abb-acs": None,
    "invt": None,
    "laumas": None,
    "tmcl": None,
    "modbus-io": None,
    "mt-sics": (b"SI\r\n", rb"S [SD] [ -9]{10} "),
    "tenso-m": (bytes.fromhex("FF 01 C3 E3 FF FF"), rb"\xff\x01\xc3[\s\S]{4,7}\xff\xff"),
    "heidenhain": (b"\x1bA0000\r", rb"\x02 *ND"),
    "scpi-bridge": (b"*IDN?\n", rb",344[06]1A,"),
    "sylvac": (b"?\r", rb"[+\- ][0-9]{1,4}\.[0-9]{1,6}[ <=>]*\r"),
    "mitutoyo": (b"1\r", rb"0[1-9]A[+-][0-9.]{8}|^9[1-9][0-9]\r"),
    "riftek": (b"\x01\x81", rb"^[\x80-\xff]{16}$"),
}
"""A request and what its reply holds, or None where the driver's own `connect` only asks."""
_TRIES = {"grbl": 5, "mitutoyo": 3}
"""A board restarts as its port opens, and an input tool answers once a second."""


def identify(open_port: Callable[[LineSettings], Port], clock: Clock) -> str | None:
    """The driver's name, for an instrument with its usual line settings and bus address."""
    for line, names in groupby(_QUERIES, key=lambda name: driver_named(name).line):
        with closing(Link(partial(open_port, line), clock, _TIMEOUT_S, line.gap_s)) as link:
            for name in names:
                # The first try may only end a line that the queries before it began.
                if any(_answers(link, name) for _try in range(_TRIES.get(name, 2))):
                    return name
    return None


def speaks_modbus_tcp(open_port: Callable[[LineSettings], Port], clock: Clock) -> bool:
    """To be asked first, since such a module may hang up on anything else."""
    with closing(Link(partial(open_port, modbus_io.DRIVER.line), clock, _TIMEOUT_S)) as link:
        try:
            modbus_io.ModbusIo(link, modbus_io.Settings(framing="tcp")).connect()
        except InstrumentError as error:
            return isinstance(error, Refused)
    return True


def _answers(link: Link, name: str) -> bool:
    try:
        if query := _QUERIES[name]:
            link.exchange(
                query[0], lambda heard: len(heard) if re.search(query[1], heard) else None, bytes
            )
        else:
            variant = next(iter(driver_named(name).roles.values()))
            scale = getattr(variant.settings, "unscaled", None)
            variant.build(link, variant.settings(**scale.keys if scale else {})).connect()
    except Disconnected:
        raise
    except InstrumentError:
        return False
    return True
