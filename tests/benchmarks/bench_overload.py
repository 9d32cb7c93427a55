"""From the force crossing its limit to the stop frame, in simulated time.

The force crosses just after a reading, which is the worst moment, and each reading of a move is
tried in turn. The cell's own response is left out. The time ends when the frame has arrived whole.
"""

from collections.abc import Iterator
from statistics import median
from tempfile import TemporaryDirectory

from bench import Bench, Records, Simulation
from bench.station.events import Step
from tests.benchmarks.figures import Figure, show
from tests.benchmarks.tapping import tap_stops
from tests.support import BELT, SPRING

READINGS = 40
WHY = (
    "A force that crosses just after a reading waits one poll for the next. That reading's reply "
    "and the stop frame must then cross the wire, and at 9600 baud the frame alone takes 9.4 ms."
)


def overloaded(procedure, part, baud, after=0):
    """The station, and the delay in ms if the force crosses `after` this many readings at speed."""
    site, speeding_s, stops_s = Simulation(build={"baud": baud}), [], []

    def tap(event):
        if not (isinstance(event, Step) and event.key in ("tension", "approach")):
            return
        rig = site.rig
        tap_stops(rig.devices["axis"], stops_s, lambda: rig.clock.time_s)

        def show_force(force_n):
            if len(speeding_s) > after:
                return 1.05 * rig.capacity_n
            if abs(rig.frame.carriage.actual()[1]) >= 10:
                speeding_s.append(rig.clock.time_s)
            return force_n

        rig.sensors["force"].shown = show_force

    with TemporaryDirectory() as folder, Records(folder) as records:
        result = Bench(site, records, watchers=[tap]).run(procedure, part)
    assert "verload" in result.problem
    with site.open(None) as station:
        return station, 1000 * next(s - speeding_s[-1] for s in stops_s if s > speeding_s[-1])


def allowed_ms(station):
    """One poll of the slowest instrument that is read during a move, plus 10 ms."""
    return 1000 * max(each.reading_s for each in (station.cell, station.gauge, station.axis)) + 10


def measure() -> Iterator[Figure]:
    for name, *test in (("belt", "belt-length", BELT), ("spring", "spring-force", SPRING)):
        for baud in (115_200, 9600):
            trials = [overloaded(*test, baud, after) for after in range(READINGS)]
            stations, delays_ms = zip(*trials, strict=True)
            what = f"Overload to the stop frame, worst of {READINGS}: a {name} at {baud} baud"
            most_ms, detail = round(allowed_ms(stations[0]), 1), f"median {median(delays_ms):.1f}"
            yield Figure(what, max(delays_ms), "ms", most_ms, detail=detail, why=WHY)


if __name__ == "__main__":
    show(measure())
