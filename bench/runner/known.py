"""What one test tells the next about the bench: the cell's lag, and where the gauge stands."""

from dataclasses import dataclass

from bench.records.entries import Datum, MasterCheck, Result
from bench.records.query import Query
from bench.records.store import Records
from bench.runner.cell_lag import CellLag
from bench.runner.guard import Guard
from bench.runner.sensing import Poll
from bench.station.setup import Setup

_SAME_COUNT_MM = 0.01
_STILL_MM = 0.05


@dataclass
class Known:
    lag: CellLag
    anchor: Poll | None = None
    """Where gauge and axis last agreed."""
    parted: bool = False
    count_mm: float | None = None

    def learn(self, guard: Guard, trusts_count: bool) -> None:
        self.parted = guard.parted and trusts_count
        self.count_mm = guard.last and guard.last.axis_mm
        if guard.anchor and not guard.is_loaded(guard.anchor.cell_n):
            self.anchor = guard.anchor

    def datum(self, setup: Setup) -> Datum | None:
        """For a result's record."""
        if not setup.has_frame:
            return None
        anchor = self.anchor if setup.keys.limits.speed_mm_s else None
        agreed_mm = anchor and (anchor.axis_mm, anchor.gauge_mm)
        return Datum(*_stated(setup), agreed_mm, self.count_mm, self.parted)

    def first_look(self, one: Poll, other: Poll) -> None:
        """Two polls of a bench at rest. If they differ, one of them was wild."""
        apart_mm = abs(one.gauge_mm - other.gauge_mm) + abs(one.axis_mm - other.axis_mm)
        self.anchor = other if apart_mm < _STILL_MM else None

    def recall(self, setup: Setup, records: Records, now: Poll) -> None:
        """Hold the gauge to where an earlier job left it, if the axis still counts as it did.

        Once the two have parted, only a new datum or a good check against a master settles it.
        """
        last = Query(station=setup.keys.name, simulated=setup.keys.simulated, last=1)
        for result in records.find(Result, last):
            datum = result.datum
            if not (datum and datum.agreed_mm and (datum.span_mm, datum.set_on) == _stated(setup)):
                return
            checks = records.find(MasterCheck, last)
            if any(each.passed and each.recorded_at > result.recorded_at for each in checks):
                return
            if datum.parted or abs(now.axis_mm - (datum.count_mm or 0.0)) <= _SAME_COUNT_MM:
                axis_mm, gauge_mm = datum.agreed_mm
                self.anchor = now._replace(axis_mm=axis_mm, gauge_mm=gauge_mm, cell_n=0.0)


def _stated(setup: Setup) -> tuple[float | None, str | None]:
    fixture = setup.keys.fixture
    set_on = fixture.datum_set.isoformat() if fixture.datum_set else None
    return None if setup.lacks_datum else fixture.datum_mm, set_on
