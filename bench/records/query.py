from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from typing import Any

import sqlalchemy as sa

from acceptance import Verdict
from bench.records.schema import entries

_COLUMNS = ("job", "serial", "lot", "part", "procedure", "station", "verdict", "simulated")
_NARROW, _BROAD = ("job", "serial", "lot"), ("kind", "part")
_FIRST_DAY, _LAST_DAY = date(1971, 1, 1).toordinal(), date(2999, 1, 1).toordinal()


def timestamp(moment: datetime) -> str:
    """Text that sorts as the moments do. A moment with no zone is local."""
    return moment.astimezone(UTC).isoformat(timespec="microseconds")


def midnight(day: date | None, days_on: int = 0) -> datetime | None:
    """The start of a local day, kept within the years whose local time every system knows."""
    if day is None:
        return None
    known = date.fromordinal(min(max(day.toordinal(), _FIRST_DAY), _LAST_DAY))
    return datetime.combine(known + timedelta(days=days_on), time())


@dataclass(frozen=True, kw_only=True)
class Query:
    """Entries that meet every condition given, oldest first."""

    job: str | None = None
    serial: str | None = None
    lot: str | None = None
    part: str | None = None
    """The full designation."""
    procedure: str | None = None
    station: str | None = None
    verdict: Verdict | None = None
    simulated: bool | None = None
    since: datetime | None = None
    before: datetime | None = None
    last: int | None = None
    """Only this many of the newest."""

    def select(self, kind: str) -> sa.Select[Any]:
        found = sa.select(entries.c.body, entries.c.position)
        wanted = {"kind": kind} | {name: getattr(self, name) for name in _COLUMNS}
        narrow = any(wanted[name] is not None for name in _NARROW)
        for name, value in wanted.items():
            if value is not None:
                # SQLite cannot tell which index is the better, so the broad ones are hidden.
                column = entries.c[name] + "" if narrow and name in _BROAD else entries.c[name]
                found = found.where(column == value)
        if self.since:
            found = found.where(entries.c.recorded_at >= timestamp(self.since))
        if self.before:
            found = found.where(entries.c.recorded_at < timestamp(self.before))
        if self.last is not None:
            found = found.order_by(entries.c.position.desc()).limit(self.last)
        rows = found.subquery()
        return sa.select(rows.c.body).order_by(rows.c.position)
