"""The commands that a station has taken up. It is on the disk, so a restart repeats none."""

import json
from datetime import UTC, datetime, timedelta

import sqlalchemy as sa

from acceptance.wording import _
from bench.mqtt.commands import Command, Refused
from bench.output.documents import Document
from bench.records.database import Database
from bench.records.query import timestamp
from bench.records.schema import commands

_KEPT_PAST_EXPIRY = timedelta(days=1)


class Ledger:
    def __init__(self, database: Database, station: str) -> None:
        self._database = database
        self._station = station

    def reply_to(self, command: Command) -> Document | None:
        """The one that it had before, if it is a repeat. Raises `Refused`."""
        with self._database.reading() as connection:
            row = connection.execute(commands.select().where(self._is(command))).first()
        if row is None:
            return None
        if row.gist != command.gist:
            raise Refused("reused", _("Another command has had this id."), command.id)
        if row.reply is None:
            problem = _("The station was interrupted while it did this. Its state tells how far.")
            raise Refused("unknown", problem, command.id)
        reply: Document = json.loads(row.reply)
        return reply

    def begin(self, command: Command) -> None:
        long_ago = timestamp(datetime.now(UTC) - _KEPT_PAST_EXPIRY)
        row = {"id": command.id, "gist": command.gist, "expires_at": timestamp(command.expires_at)}
        with self._database.writing() as connection:
            connection.execute(commands.delete().where(commands.c.expires_at < long_ago))
            connection.execute(commands.insert(), row | {"station": self._station})

    def end(self, command: Command, reply: Document) -> None:
        with self._database.writing() as connection:
            connection.execute(
                commands.update().where(self._is(command)), {"reply": json.dumps(reply)}
            )

    def _is(self, command: Command) -> sa.ColumnElement[bool]:
        return (commands.c.station == self._station) & (commands.c.id == command.id)
