"""Where a station stands with its checks against a master."""

from dataclasses import dataclass
from datetime import datetime, timedelta

from acceptance.units import quantity
from acceptance.wording import _
from bench.records.entries import MasterCheck, Result
from bench.records.query import Query
from bench.records.store import Records
from bench.station.setup import Keys


def checks_of(
    records: Records, station: str, simulated: bool, last: int | None = None
) -> list[MasterCheck]:
    query = Query(station=station, simulated=simulated, last=last)
    return list(records.find(MasterCheck, query))


def results_in_doubt(records: Records, station: str, simulated: bool) -> list[Result]:
    """If the last check failed, those since the last good one."""
    checks = checks_of(records, station, simulated)
    if not checks or checks[-1].passed:
        return []
    since = max((each.recorded_at for each in checks if each.passed), default=None)
    query = Query(station=station, simulated=simulated, since=since)
    return [each for each in records.results(query) if not each.verdict.stopped]


def check_text(check: MasterCheck) -> str:
    return _(
        "The master '{name}' measured {value}, and is {reference} ± {tolerance}.",
        name=check.name,
        value=quantity(check.value, check.unit, ".7g"),
        reference=quantity(check.reference, check.unit, ".7g"),
        tolerance=quantity(check.tolerance, check.unit, "g"),
    )


@dataclass
class MasterStanding:
    keys: Keys
    last: MasterCheck | None
    parts: int = 0
    """Tested since then."""

    @classmethod
    def of(cls, records: Records, keys: Keys) -> "MasterStanding":
        standing = cls(keys, next(iter(checks_of(records, keys.name, keys.simulated, 1)), None))
        if standing.last and keys.master and (most := keys.master.every_parts):
            since = standing.last.recorded_at
            query = Query(station=keys.name, simulated=keys.simulated, since=since, last=most)
            standing.parts = len(list(records.find(Result, query)))
        return standing

    @property
    def failure(self) -> str | None:
        """Why nothing may be tested."""
        if self.last is None or self.last.passed:
            return None
        return _(
            "{check} Nothing may be tested until 'qcbench master check' passes. "
            "'qcbench master list' shows the results that are in doubt.",
            check=check_text(self.last),
        )

    def is_due(self, now: datetime) -> bool:
        master = self.keys.master
        if master is None or not (master.every_h or master.every_parts):
            return False
        if self.last is None or (master.every_parts and self.parts >= master.every_parts):
            return True
        return bool(
            master.every_h and now - self.last.recorded_at > timedelta(hours=master.every_h)
        )
