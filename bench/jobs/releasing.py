"""The deliberate command that unloads a stopped bench."""

import math

from acceptance import BadInput
from acceptance.wording import _
from bench.runner.sensing import Sensing
from bench.runner.stop_request import StopRequest
from bench.runner.trial import Trial
from bench.station.events import Watcher
from bench.station.station import Station
from procedures import Loading


def release_station(station: Station, stop: StopRequest, tell: Watcher) -> str | None:
    """Gives what went wrong, if anything did."""
    if station.axis is None:
        raise BadInput(_("This station has no axis. Take its load off by hand."))
    trial = Trial(station, stop, tell)
    cause = None
    try:
        trial.calls.connect()
        rig = trial.guarded(Sensing(station, trial.calls).survey())
        # The first guess at the direction. The release tries it before relying on it.
        rig.expect(Loading(station.setup.keys.rig != "spring", math.inf, math.inf))
        rig.release()
    except Exception as error:  # noqa: BLE001 - The motors are stopped, and then it is reported.
        cause = error
    trial.end(cause)
    return trial.problem
