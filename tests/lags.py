"""Lags that come between a simulated cell and the bench, as from outside the simulator."""

import math
from collections import deque

from bench import Simulation


def first_order(seconds):
    def spoil(clock):
        state = {}

        def shown(value):
            share = 1 - math.exp((state.get("time", -math.inf) - clock.time_s) / seconds)
            state["value"] = state.get("value", 0) + share * (value - state.get("value", 0))
            state["time"] = clock.time_s
            return state["value"]

        return shown

    return spoil


def held(seconds):
    def spoil(clock):
        values = {}
        return lambda value: values.setdefault(clock.time_s // seconds, value)

    return spoil


def delayed(seconds):
    def spoil(clock):
        values = deque()

        def shown(value):
            values.append((clock.time_s, value))
            while len(values) > 1 and values[1][0] <= clock.time_s - seconds:
                values.popleft()
            return values[0][1]

        return shown

    return spoil


class Lagging(Simulation):
    """A lag that the simulator knows nothing of, so its station file does not state it."""

    spoil = None

    def build_rig(self, name, sizes, clock):
        rig = super().build_rig(name, sizes, clock)
        if self.spoil:
            rig.sensors["force"].shown = self.spoil(clock)
        return rig
