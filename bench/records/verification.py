"""Finds entries and traces that were edited, removed or reordered."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import reduce

import sqlalchemy as sa
from pydantic import ValidationError

from acceptance import BadInput
from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.records import schema
from bench.records.chain import Head, Row, trunk_of
from bench.records.database import Database
from bench.records.entries import Fork, TraceMark
from bench.records.errors import Damaged, RecordsError
from bench.records.forks import head_before, holds
from bench.records.traces import chained

# SQLite lets a flag be 7, which reads as true and yet is found by neither filter.
_ENTRIES = sa.select(
    schema.entries, schema.entries.c.simulated.in_([True, False]).label("is_boolean")
).order_by(schema.entries.c.position)
_TRACES = schema.traces.c
_APART = sa.select(_TRACES.trace).where(_TRACES.trace == sa.bindparam("apart")).limit(1)
_CHUNKS = (
    sa.select(_TRACES.data)
    .where(
        _TRACES.trace
        == sa.func.coalesce(_APART.correlate(None).scalar_subquery(), sa.bindparam("trace")),
        _TRACES.number < sa.bindparam("chunks"),
    )
    .order_by(_TRACES.number)
    .execution_options(stream_results=False)
)


@dataclass(frozen=True)
class Chain:
    head: Head
    sender: str | None
    """The station that sent it, if it was collected."""
    forked_after: int | None = None
    """Of a branch, how many entries it shares with the rest of its chain."""


@dataclass(frozen=True)
class Verification:
    entries: int
    chains: tuple[Chain, ...] = ()
    problems: tuple[str, ...] = ()
    forks: tuple[Fork, ...] = ()


@dataclass(frozen=True)
class _Traced:
    """As much of an entry of any kind as tells of its trace."""

    trace: TraceMark | None = None


def mark_in(body: str) -> TraceMark | None:
    traced: _Traced = adapter_for(_Traced).validate_json(body)
    return traced.trace


def name_apart(mark: TraceMark) -> str:
    """Under which a plant keeps the second trace of a long test that was resumed twice over."""
    return f"{mark.id}/{mark.digest}"


def chunks_of(connection: sa.Connection, mark: TraceMark) -> Sequence[bytes]:
    wanted = {"trace": mark.id, "apart": name_apart(mark), "chunks": mark.chunks}
    return connection.scalars(_CHUNKS, wanted).all()


def is_whole(mark: TraceMark, chunks: Sequence[bytes]) -> bool:
    binary = all(isinstance(chunk, bytes) for chunk in chunks)
    return binary and len(chunks) == mark.chunks and reduce(chained, chunks, "") == mark.digest


def verify(database: Database, earlier: Sequence[Head] = ()) -> Verification:
    """Each of the `earlier` heads, as from a protocol, must still be part of its chain."""
    walk = _Walk()
    try:
        if not database.exists:
            raise BadInput(_("There are no records in {place} to verify.", place=database.name))
        with database.snapshot() as connection:
            stated = connection.execute(schema.chains.select()).all()
            for row in connection.execute(_ENTRIES).mappings():
                simulated = row["simulated"] if row["is_boolean"] else None
                walk.step(dict(row) | {"simulated": simulated}, connection)
            walk.problems += walk.endings(Head(c.chain, c.length, c.digest) for c in stated)
            walk.problems += (_lost(head) for head in earlier if not holds(connection, head))
    except (RecordsError, Damaged) as damage:
        return Verification(walk.count, problems=(*walk.problems, str(damage)))
    senders = {row.chain: row.sender for row in stated}
    chains = (
        Chain(head.unbranched, senders.get(name), walk.forked_after.get(name))
        for name, head in walk.heads.items()
    )
    return Verification(walk.count, tuple(chains), tuple(walk.problems), tuple(walk.forks))


def altered_in(database: Database, *names: str) -> Iterator[str]:
    """Of these jobs or entries, those that do not match their digests: a check before printing."""
    entries, before = schema.entries, schema.entries.alias()
    follows = (before.c.chain == entries.c.chain) & (before.c.number == entries.c.number - 1)
    rows = sa.select(entries, before.c.digest.label("earlier")).outerjoin(before, follows)
    named = entries.c.job.in_(names) | entries.c.id.in_(names)
    with database.reading() as connection:
        for row in connection.execute(rows.where(named)).mappings():
            head = Head(row["chain"], row["number"] - 1, row["earlier"] or "")
            follows_on = head.after(dict(row)).digest == row["digest"]
            if not (follows_on or head_before(connection, head.chain, row["number"], dict(row))):
                yield row["id"]


class _Walk:
    """Goes through the entries in the order in which they are listed."""

    def __init__(self) -> None:
        self.count = 0
        self.heads: dict[str, Head] = {}
        self.problems: list[str] = []
        self.forked_after: dict[str, int] = {}
        self.forks: list[Fork] = []

    def step(self, row: Row, connection: sa.Connection) -> None:
        self.count += 1
        head = self.heads.get(row["chain"]) or Head(row["chain"])
        number, entry = row["number"], row["id"]
        if not isinstance(number, int) or number <= head.length:
            self.problems.append(_("Entry {id} is out of order.", id=entry))
            return
        if not head.length and head.chain != trunk_of(head.chain):
            head = head_before(connection, str(head.chain), number, row) or head
            self.forked_after[head.chain] = number - 1
        if number > head.length + 1:
            gap = number - head.length - 1
            self.problems.append(
                _("Entries were removed or moved from before {id}: {count}.", id=entry, count=gap)
            )
        elif head.after(row).digest != row["digest"]:
            self.problems.append(_("Entry {id} was changed, or put in another's place.", id=entry))
        elif not _trace_is_whole(connection, row["body"]):
            self.problems.append(_("The trace of entry {id} was changed or removed.", id=entry))
        elif row["kind"] == Fork.kind:
            with suppress(ValidationError):
                self.forks.append(adapter_for(Fork).validate_json(row["body"]))
        self.heads[head.chain] = Head(head.chain, number, row["digest"])

    def endings(self, stated: Iterable[Head]) -> Iterator[str]:
        kept = {head.chain: head for head in stated}
        for name in sorted(kept.keys() | self.heads.keys(), key=str):
            found, head = self.heads.get(name, Head(name)), kept.get(name, Head(name))
            if found != head:
                yield _(
                    "Chain {chain} does not end at its head. It has {found} entries of {length}.",
                    chain=name,
                    found=found.length,
                    length=head.length,
                )


def _trace_is_whole(connection: sa.Connection, body: str) -> bool:
    try:
        mark = mark_in(body)
    except ValidationError:
        return False
    return mark is None or is_whole(mark, chunks_of(connection, mark))


def _lost(head: Head) -> str:
    return _(
        "The head {head} is not in these records. They were rewritten or cut short, or it is "
        "of another store.",
        head=head,
    )
