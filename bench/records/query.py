from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache
from typing import Any

import sqlalchemy as sa

from acceptance import Verdict
from bench.records.schema import chains, entries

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
    own: bool = False
    """Only what was made in this store, and not collected from another."""
    pieces: tuple[tuple[str, str], ...] = ()
    """Columns, each with a text that it must contain."""

    def select(self, kind: str) -> sa.Select[Any]:
        wanted = {name: value for name in _COLUMNS if (value := getattr(self, name)) is not None}
        since, before = (timestamp(each) if each else None for each in (self.since, self.before))
        return _select(since, before, self.last, self.own, self.pieces, kind=kind, **wanted)


@lru_cache(maxsize=32)
def _select(
    since: str | None,
    before: str | None,
    last: int | None,
    own: bool,
    pieces: tuple[tuple[str, str], ...],
    **wanted: object,
) -> sa.Select[Any]:
    """Cached, since every test asks for its calibrations, and building costs more than asking."""
    found = sa.select(entries.c.body, entries.c.position)
    narrow = any(name in wanted for name in _NARROW)
    for name, value in wanted.items():
        # SQLite cannot tell which index is the better, so the broad ones are hidden.
        column = entries.c[name] + "" if narrow and name in _BROAD else entries.c[name]
        found = found.where(column == value)
    for name, text in pieces:
        # SQLite knows the case of Latin letters only.
        forms = dict.fromkeys((text, text.upper(), text.lower(), text.capitalize()))
        found = found.where(
            sa.or_(*(entries.c[name].contains(form, autoescape=True) for form in forms))
        )
    if own:
        collected = sa.select(chains.c.chain).where(chains.c.sender.is_not(None))
        found = found.where(entries.c.chain.not_in(collected))
    if since:
        found = found.where(entries.c.recorded_at >= since)
    if before:
        found = found.where(entries.c.recorded_at < before)
    if last is not None:
        found = found.order_by(entries.c.position.desc()).limit(last)
    rows = found.subquery()
    return sa.select(rows.c.body).order_by(rows.c.position)
