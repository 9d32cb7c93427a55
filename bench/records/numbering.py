"""The places of issued protocols in their series. None is left out, and none is taken twice."""

import sqlalchemy as sa

from acceptance import BadInput
from acceptance.wording import _
from bench.records.database import Database
from bench.records.entries import Issue
from bench.records.schema import entries
from bench.records.unfinished import Change


def next_place(database: Database, series: str) -> int:
    with database.reading() as connection:
        return _count(connection, series) + 1


def taking(series: str, place: int) -> Change:
    """Undoes the storing of an issue if another took its place while it was being typeset."""

    def change(connection: sa.Connection) -> None:
        if _count(connection, series) != place:
            raise BadInput(_("Another protocol has just taken this number. Issue it again."))

    return change


def _count(connection: sa.Connection, series: str) -> int:
    wanted = sa.select(sa.func.count()).where(entries.c.job == series, entries.c.kind == Issue.kind)
    return connection.scalar(wanted) or 0
