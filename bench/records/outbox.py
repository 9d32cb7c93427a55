"""What has yet to leave a store: for each reader, the tail of a chain past what it confirmed.

An entry and its chain's new length are written in one transaction, so none can miss the outbox.
"""

from collections.abc import Collection, Iterable
from typing import Any

import sqlalchemy as sa

from bench.records.chain import COVERED, Head
from bench.records.database import Database
from bench.records.forks import holds
from bench.records.parcels import Packed, Parcel
from bench.records.schema import chains, entries, outbox
from bench.records.verification import chunks_of, mark_in

_MOST_ENTRIES = 100
_ENOUGH_BYTES = 180_000
_JOINED = ""
"""In place of a chain, marks a reader as known even while the store has no chain."""

_OWN = sa.select(chains.c.chain, chains.c.length, chains.c.digest).where(chains.c.sender.is_(None))


class Outbox:
    def __init__(self, database: Database) -> None:
        self._database = database

    def heads(self) -> tuple[Head, ...]:
        """Of the chains that were made here, with the open one last."""
        with self._database.reading() as connection:
            rows = connection.execute(_OWN.order_by(chains.c.open, chains.c.chain))
            return tuple(Head(*row) for row in rows)

    def heads_at(self, chain: str, lengths: Collection[int]) -> tuple[Head, ...]:
        wanted = sa.select(entries.c.chain, entries.c.number, entries.c.digest).where(
            entries.c.chain == chain, entries.c.number.in_(lengths)
        )
        with self._database.reading() as connection:
            return tuple(Head(*row) for row in connection.execute(wanted))

    def held_of(self, heads: Iterable[Head]) -> set[Head]:
        with self._database.reading() as connection:
            return {head for head in heads if holds(connection, head)}

    def join(self, reader: str) -> None:
        """A new reader who joins is spared the entries that are there already."""
        if _JOINED not in self.confirmed(reader):
            with self._database.writing() as connection:
                for head in (Head(_JOINED), *(Head(*row) for row in connection.execute(_OWN))):
                    _confirm(connection, reader, head.chain, head.length)

    def confirmed(self, reader: str) -> dict[str, int]:
        """How many entries of each chain."""
        wanted = sa.select(outbox.c.chain, outbox.c.confirmed).where(outbox.c.reader == reader)
        with self._database.reading() as connection:
            return {row.chain: row.confirmed for row in connection.execute(wanted)}

    def confirm(self, reader: str, chain: str, length: int) -> None:
        with self._database.writing() as connection:
            _confirm(connection, reader, chain, length)

    def bodies(
        self, head: Head, after: int, station: str, kinds: Collection[str]
    ) -> tuple[list[tuple[str, str]], int]:
        """The kinds and bodies of a station's next entries, and how far along they reach."""
        reach = min(head.length, after + _MOST_ENTRIES)
        wanted = _between(head.chain, after, reach).with_only_columns(
            entries.c.kind, entries.c.body, entries.c.station
        )
        with self._database.reading() as connection:
            rows = connection.execute(wanted.where(entries.c.kind.in_(kinds))).all()
        return [(row.kind, row.body) for row in rows if row.station == station], reach

    def parcel(self, chain: str, after: int) -> Parcel:
        packed, size = [], 0
        wanted = _between(chain, after, after + _MOST_ENTRIES)
        with self._database.reading() as connection, connection.execute(wanted) as rows:
            for row in rows.mappings():  # One at a time, since each may hold a whole protocol.
                mark = mark_in(row["body"])
                chunks = tuple(chunks_of(connection, mark)) if mark else ()
                packed.append(Packed({name: row[name] for name in COVERED}, row["digest"], chunks))
                size += len(row["body"]) + sum(map(len, chunks))
                if size > _ENOUGH_BYTES:
                    break
        return Parcel(chain, after, tuple(packed))


def _between(chain: str, after: int, reach: int) -> sa.Select[Any]:
    within = entries.c.number.between(after + 1, reach)
    return entries.select().where(entries.c.chain == chain, within).order_by(entries.c.number)


def _confirm(connection: sa.Connection, reader: str, chain: str, length: int) -> None:
    connection.execute(outbox.delete().where(outbox.c.chain == chain, outbox.c.reader == reader))
    connection.execute(outbox.insert(), {"chain": chain, "reader": reader, "confirmed": length})
