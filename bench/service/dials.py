"""What each instrument shows while no job has the station. Nothing here can move a motor."""

import math
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from bench.jobs.commissioning.readings import Indication, indication
from bench.station.site import Site
from bench.station.station import Attached, Station
from drivers.roles import Identity, Role

_FRESH_S = 0.3


@dataclass(frozen=True)
class Dial:
    role: Role
    name: str
    driver: str
    address: str
    identity: Identity | None
    reading: Indication | None
    problem: str | None


class Dials:
    """The ports are open only during a reading, so that the station stays free for a test."""

    def __init__(self, site: Site) -> None:
        self.station_in_use = threading.Lock()
        """A job holds it from beginning to end."""
        self._site = site
        self._turn = threading.RLock()
        self._last: tuple[Dial, ...] = ()
        self._read_s = -math.inf

    def read(self) -> tuple[Dial, ...]:
        """During a job, the instruments as last seen, with no readings."""
        with self._turn:
            if time.monotonic() - self._read_s < _FRESH_S:
                return self._last
            with self.borrowed() as station:
                if station is None:
                    return tuple(replace(dial, reading=None, problem=None) for dial in self._last)
                self._last = tuple(map(_dial, station.attached.values()))
            self._read_s = time.monotonic()
            return self._last

    @contextmanager
    def borrowed(self) -> Iterator[Station | None]:
        """The open station, or None while a job has it."""
        with self._turn:
            if not self.station_in_use.acquire(blocking=False):
                yield None
                return
            try:
                with self._site.open(None) as station:
                    yield station
            finally:
                self.station_in_use.release()


def _dial(attached: Attached[Any]) -> Dial:
    setup, shown = attached.setup, indication(attached)
    return Dial(
        setup.role,
        setup.name,
        setup.keys.driver,
        setup.keys.address,
        attached.identity,
        shown if isinstance(shown, Indication) else None,
        None if isinstance(shown, Indication) else shown.text,
    )
