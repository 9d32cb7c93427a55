"""The requests that a station has taken up. They are on the disk, so a restart repeats none."""

from datetime import UTC, datetime, timedelta
from typing import NamedTuple

import sqlalchemy as sa

from bench.records.database import Database
from bench.records.query import timestamp
from bench.records.schema import commands

_KEPT_PAST_EXPIRY = timedelta(days=1)


class Request(NamedTuple):
    """Names an order, so that one which is sent twice is carried out once."""

    channel: str
    """Within which its id is unique."""
    id: str
    expires_at: datetime
    gist: str = ""
    """The same for a repeat, and different for another order under the same id."""


class Noted(NamedTuple):
    gist: str
    reply: str | None
    """None if it was begun and never ended."""


def noted(database: Database, request: Request) -> Noted | None:
    wanted = sa.select(commands.c.gist, commands.c.reply).where(_is(request))
    with database.reading() as connection:
        row = connection.execute(wanted).first()
    return Noted(*row) if row else None


def note_begun(database: Database, request: Request) -> None:
    long_ago = timestamp(datetime.now(UTC) - _KEPT_PAST_EXPIRY)
    row = {"id": request.id, "gist": request.gist, "expires_at": timestamp(request.expires_at)}
    with database.writing() as connection:
        connection.execute(commands.delete().where(commands.c.expires_at < long_ago))
        connection.execute(commands.insert(), row | {"station": request.channel})


def note_ended(database: Database, request: Request, reply: str) -> None:
    with database.writing() as connection:
        connection.execute(commands.update().where(_is(request)), {"reply": reply})


def _is(request: Request) -> sa.ColumnElement[bool]:
    return (commands.c.station == request.channel) & (commands.c.id == request.id)
