"""The force while no test polls it. An alarm about a held load follows that force."""

import math
import threading
import time
from contextlib import suppress
from dataclasses import replace

from acceptance import BadInput
from bench.jobs.commissioning.readings import Indication, indication
from bench.runner.held_load import held_load
from bench.service.dials import Dials
from bench.service.latest import LatestState
from bench.service.state import State
from bench.station.station import Station
from drivers.errors import InstrumentError

_WEIGH_EVERY_S = 2.0
_LEAST_SHARE = 0.1
"""Of the cell's zero range. Less than this cannot be told from its offset."""


def force_at_rest(station: Station) -> float | None:
    """As the cell shows it. One that must be identified again is left to the runner."""
    if (cell := station.cell) and cell.identity and not cell.was_unplugged:
        with suppress(InstrumentError):
            return abs(cell.instrument.read_force().value)
    return None


def weighed(state: State, force_n: float | None, station: Station) -> State:
    """A cell that cannot be read clears no alarm."""
    if state.held_n is None or force_n is None:
        return state
    range_n = station.setup.zero_range_n
    if force_n <= min(range_n, max(state.held_n / 2, _LEAST_SHARE * range_n)):
        return replace(state, alarms=(), held_n=None)
    is_hand_stand = station.setup.keys.rig == "spring" and station.axis is None
    return replace(state, alarms=(held_load(force_n, station, is_hand_stand),))


class IdleWeighing:
    """Only for a viewer, since the ports must otherwise stay free for `qcbench release`."""

    def __init__(self, dials: Dials, latest: LatestState) -> None:
        self._dials = dials
        self._latest = latest
        self._due_s = -math.inf

    def begin_when_due(self) -> None:
        state = self._latest.state
        if state.held_n is not None and not state.busy and time.monotonic() > self._due_s:
            self._due_s = math.inf
            threading.Thread(target=self._weigh, name="weighing", daemon=True).start()

    def _weigh(self) -> None:
        try:
            with suppress(BadInput), self._dials.borrowed() as station:
                shown = station and station.cell and indication(station.cell)
                if station and isinstance(shown, Indication):
                    force_n = abs(shown.value)
                    self._latest.change(
                        lambda old: old if old.busy else weighed(old, force_n, station)
                    )
        finally:
            self._due_s = time.monotonic() + _WEIGH_EVERY_S
