"""A chain forks when its store is rolled back or copied by hand, and is then added to."""

from collections.abc import Sequence
from datetime import UTC, datetime

import sqlalchemy as sa

from bench.files.validation import adapter_for
from bench.records.chain import BRANCH_MARK, Head, Row, extend, row_of, trunk_of
from bench.records.database import Database
from bench.records.entries import Fork, stamp
from bench.records.query import Query
from bench.records.schema import chains, entries

_ENDS = sa.select(chains.c.chain, chains.c.length, chains.c.digest).where(
    (chains.c.chain == sa.bindparam("name")) | chains.c.chain.startswith(sa.bindparam("branches"))
)
_DIGESTS = sa.select(entries.c.digest).where(
    entries.c.chain.in_(sa.bindparam("names", expanding=True)),
    entries.c.number == sa.bindparam("number"),
)


def ends_of(connection: sa.Connection, chain: str) -> list[Head]:
    """The head of a chain, and then those of its branches."""
    rows = connection.execute(_ENDS, {"name": chain, "branches": chain + BRANCH_MARK})
    ends = (Head(*row) for row in rows if trunk_of(row.chain) == chain)
    return sorted(ends, key=lambda end: end.chain)


def holds(connection: sa.Connection, head: Head) -> bool:
    """Whether the store has these very entries, in the chain or in a branch of it."""
    return head.digest in _digests_at(connection, head.chain, head.length)


def head_before(connection: sa.Connection, name: str, number: int, row: Row) -> Head | None:
    """The stored head from which an entry follows, which for a branch's first lies outside it."""
    heads = (Head(name, number - 1, d) for d in _digests_at(connection, trunk_of(name), number - 1))
    return next((head for head in heads if head.after(row).digest == row["digest"]), None)


def _digests_at(connection: sa.Connection, chain: str, number: int) -> Sequence[str]:
    if not number:
        return [""]
    names = [chain, *(end.chain for end in ends_of(connection, chain)[1:])]
    return connection.scalars(_DIGESTS, {"names": names, "number": number}).all()


def store_fork(
    database: Database, station: str, collector: str, shared: Head, plant_heads: Sequence[Head]
) -> Fork | None:
    """Closes the chain and begins a new one with the fork. None if there is nothing new to say."""
    its_chain, now = chains.c.chain == shared.chain, datetime.now(UTC)
    with database.writing() as connection:
        found = connection.execute(chains.select().where(its_chain)).one()
        own = Head(found.chain, found.length, found.digest)
        if own == shared and not found.open:  # As after a restore, which begins a chain itself.
            return None
        for body in connection.scalars(Query().select(Fork.kind)).all():
            known = adapter_for(Fork).validate_json(body)
            if (known.shared, known.station_head) == (str(shared), str(own)):
                return None
        fork = Fork(
            **stamp(station, now, station),
            collector=collector,
            shared=str(shared),
            station_head=str(own),
            plant_heads=tuple(map(str, plant_heads)),
        )
        connection.execute(chains.update().where(its_chain).values(open=False))
        extend(connection, row_of(fork))
    return fork
