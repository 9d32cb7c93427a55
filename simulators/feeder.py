"""A feeder that knows a bench only by its I/O module. It acts on levels, as a simple one does."""

from collections.abc import Callable

from simulators.rig import INPUTS, OUTPUTS, Rig

_HANDLING_S = 0.3
_BINS = ("accept", "reject", "review", "retest")


class Feeder:
    def __init__(self, rig: Rig, handle: Callable[[str, int], object]) -> None:
        """`handle` does `load` or `clear` with the part of this number."""
        assert rig.io
        self.unit = 0
        self.bins: dict[int, str] = {}
        self._rig, self._io, self._handle = rig, rig.io, handle
        self._holds_part = self._starts = False
        self._free_s = 0.0
        rig.io.inputs, rig.io.on_change = self._signals, self.act

    def act(self) -> None:
        on = [name for name, number in OUTPUTS.items() if self._io.is_on(number)]
        now_s = self._rig.clock.time_s
        if self._holds_part and (bins := [name for name in _BINS if name in on]):
            self.bins[self.unit] = bins[0]
            self._handle("clear", self.unit)
            self._holds_part, self._starts, self._free_s = False, False, now_s + _HANDLING_S
        elif "ready" not in on:
            self._starts, self._free_s = False, now_s + _HANDLING_S
        elif not self._holds_part and now_s >= self._free_s:
            self.unit += 1
            self._handle("load", self.unit)
            self._holds_part = self._starts = True

    def _signals(self) -> int:
        self.act()
        closed = not self._rig.guard_is_open
        levels = {"part_present": self._holds_part, "start": self._starts, "guard": closed}
        return sum(on << INPUTS[name] for name, on in levels.items())
