"""Times the load cell: how long its reading takes to follow a load, and how often it is new."""

import math
from itertools import pairwise
from statistics import median

from acceptance.wording import _
from bench.jobs.commissioning.geometry import WithMaster
from bench.jobs.commissioning.press import Press
from bench.jobs.commissioning.steps import StepContext, StepResult
from bench.runner.cell_lag import SLOWEST_REFRESH_S
from bench.runner.sensing import Poll

_LOAD = 0.3
"""Of the force limit."""
_TRIES = 3
_ARRIVED = 0.02
"""The share of the load that the reading may have left to go."""


class Response(WithMaster):
    """The load is taken off a rigid master at once, and the reading is watched as it falls."""

    def take(self, context: StepContext) -> StepResult:
        press = Press(context, self.master(context.station.setup))
        press.fit()
        falls = []
        for _try in range(_TRIES):
            press.load(_LOAD)
            falls.append(press.drop())
        press.remove()
        holds_s = [hold_s for fall in falls for hold_s in _holds_s(fall)]
        refresh_s = _rounded_up(median(holds_s or [SLOWEST_REFRESH_S]))
        response_s = _rounded_up(max(map(_falling_s, falls)))
        summary = _(
            "The cell follows a load within {response:g} s, and gives a new reading at least "
            "every {refresh:g} s.",
            response=response_s,
            refresh=refresh_s,
        )
        values = {"cell_response_s": response_s, "cell_refresh_s": refresh_s}
        return StepResult(summary, values, {("fixture", key): values[key] for key in values})


def _falling_s(fall: list[Poll]) -> float:
    """From when the gauge had come to rest."""
    band_n = _ARRIVED * abs(fall[0].cell_n - fall[-1].cell_n)
    band_mm = _ARRIVED * abs(fall[0].gauge_mm - fall[-1].gauge_mm)
    rested = next(each for each in fall[1:] if abs(each.gauge_mm - fall[-1].gauge_mm) <= band_mm)
    arrived = next(each for each in fall[1:] if abs(each.cell_n - fall[-1].cell_n) <= band_n)
    return max(0.0, arrived.time_s - rested.began_s)


def _holds_s(fall: list[Poll]) -> list[float]:
    """The shorter times between changes. In the longer, a new reading was the same as the last."""
    changes_s = [now.time_s for then, now in pairwise(fall) if now.cell_n != then.cell_n]
    gaps_s = sorted(later - earlier for earlier, later in pairwise(changes_s))
    return gaps_s[: math.ceil(len(gaps_s) / 2)]


def _rounded_up(seconds: float) -> float:
    return math.ceil(100 * seconds) / 100
