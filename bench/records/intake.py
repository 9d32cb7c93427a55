"""Takes another store's entries in: each once, in order, and with its chain and trace whole."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import sqlalchemy as sa
from pydantic import ValidationError

from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.records.chain import BRANCH_MARK, COVERED, Head, Row, advance, columns_of, trunk_of
from bench.records.database import Database
from bench.records.entries import KINDS, TraceMark
from bench.records.forks import ends_of, head_before, holds
from bench.records.parcels import Packed, Parcel
from bench.records.schema import chains, entries, traces
from bench.records.verification import is_whole, mark_in, name_apart

_BRANCH_DIGITS = 16
_CHAIN = chains.select().where(chains.c.chain == sa.bindparam("name"))
_TAKEN = sa.select(entries.c.id).where(entries.c.id.in_(sa.bindparam("ids", expanding=True)))
_CHUNKS = traces.select().where(traces.c.trace.in_(sa.bindparam("ids", expanding=True)))


@dataclass(frozen=True)
class Holding:
    """What a store has of a chain that is offered to it."""

    head: Head
    """The offered head if the store has it, or else the store's own."""
    ends: tuple[Head, ...] = ()
    """The store's heads of the chain and of its branches."""
    shared: Head | None = None
    """If it lacks the offered head, the last of the landmarks that it has."""
    apart: Head | None = None
    """And the first that it lacks."""


@dataclass(frozen=True)
class Taken:
    head: Head
    """As it is now committed."""
    added: int = 0
    problem: str | None = None
    """Why the entry after the head was refused."""


class _Refused(Exception):
    pass


def held(database: Database, offered: Head, landmarks: Sequence[Head] = ()) -> Holding:
    """`landmarks` are earlier heads of the offering store, by which a fork is closed in on."""
    with database.reading() as connection:
        ends = tuple(end.unbranched for end in ends_of(connection, offered.chain))
        if not ends:
            return Holding(Head(offered.chain))
        within = offered.length < max(end.length for end in ends)
        if offered in ends or (within and holds(connection, offered)):
            return Holding(offered, ends)
        shared, apart = Head(offered.chain), offered
        for mark in sorted(landmarks, key=lambda mark: mark.length):
            if mark.chain == offered.chain and shared.length < mark.length < apart.length:
                shared, apart = (mark, apart) if holds(connection, mark) else (shared, mark)
    return Holding(ends[0], ends, shared, apart)


def take(database: Database, parcel: Parcel, sender: str) -> Taken:
    """A parcel that came before, or that leaves a gap, adds nothing."""
    if trunk_of(parcel.chain) != parcel.chain:
        raise ValueError(parcel.chain)
    with database.writing(alone=False) as connection:
        # The chain's row locks its branches too.
        found = connection.execute(_CHAIN.with_for_update(), {"name": parcel.chain}).first()
        trunk = Head(parcel.chain, found.length, found.digest) if found else Head(parcel.chain)
        if found and found.open:
            return Taken(trunk)
        ends = [trunk] if _goes_on(parcel, trunk) else ends_of(connection, parcel.chain) or [trunk]
        if (head := _start(connection, parcel, ends)) is None:
            return Taken(trunk)
        load = _Load(head)
        problem = load.fill(connection, parcel.entries[head.length - parcel.after :])
        if load.rows:
            if found and head in ends:
                advance(connection, load.head)
            else:
                chain = {**vars(load.head), "open": False, "sender": sender}
                connection.execute(chains.insert(), chain)
            if load.chunks:
                connection.execute(traces.insert(), load.chunks)
            connection.execute(entries.insert(), load.rows)
    return Taken(load.head.unbranched, len(load.rows), problem)


def _start(connection: sa.Connection, parcel: Parcel, ends: Sequence[Head]) -> Head | None:
    """The end that a parcel adds to, or the start of a new branch for it."""
    if end := next((end for end in ends if _goes_on(parcel, end)), None):
        return end
    if parcel.forks and (row := _first_row(parcel)):
        first = Head(parcel.chain, parcel.after + 1, row["digest"])
        name = parcel.chain + BRANCH_MARK + first.digest[:_BRANCH_DIGITS]
        if not holds(connection, first) and (
            start := head_before(connection, name, first.length, row)
        ):
            return start
    return next((end for end in ends if end.length == parcel.after), None)  # To be refused there.


def _goes_on(parcel: Parcel, end: Head) -> bool:
    overlap = end.length - parcel.after
    if overlap == 0 and (row := _first_row(parcel)):
        return bool(end.after(row).digest == row["digest"])
    return 0 < overlap <= len(parcel.entries) and parcel.entries[overlap - 1].digest == end.digest


def _first_row(parcel: Parcel) -> Row | None:
    first = next(iter(parcel.entries), None)
    if first is None or first.columns.keys() != set(COVERED):
        return None
    return {**first.columns, "digest": first.digest}


@dataclass
class _Load:
    """The rows to be added."""

    head: Head
    rows: list[Row] = field(default_factory=list)
    chunks: list[Row] = field(default_factory=list)

    def fill(self, connection: sa.Connection, offered: tuple[Packed, ...]) -> str | None:
        """As far as the first entry that is refused. Returns why it was."""
        sound, head, problem = [], self.head, None
        try:
            for packed in offered:
                head, mark = _checked(packed, head)
                sound.append((packed, head, mark))
        except _Refused as refusal:
            problem = str(refusal)
        ids = set(connection.scalars(_TAKEN, {"ids": [each[0].columns["id"] for each in sound]}))
        names = [name for *_entry, mark in sound for name in (mark.id, name_apart(mark))]
        stored = connection.execute(_CHUNKS, {"ids": names})
        known = {(chunk.trace, chunk.number): chunk.data for chunk in stored}
        for packed, head, mark in sound:
            if packed.columns["id"] in ids:
                return _("Another entry has its id.")
            numbered = list(enumerate(packed.chunks))
            clash = any(known.get((mark.id, number), data) != data for number, data in numbered)
            name = name_apart(mark) if clash else mark.id
            chunks = {(name, number): data for number, data in numbered}
            self.chunks += [
                {"trace": trace, "number": number, "data": chunks[trace, number]}
                for trace, number in chunks.keys() - known.keys()
            ]
            self.rows.append(head.placing(packed.columns))
            self.head = head
            known |= chunks
            ids.add(packed.columns["id"])
        return problem


def _checked(packed: Packed, before: Head) -> tuple[Head, TraceMark]:
    row = packed.columns
    if row.keys() != set(COVERED) or (head := before.after(row)).digest != packed.digest:
        raise _Refused(_("It was changed, or does not follow from the entries before it."))
    try:
        mark = mark_in(str(row["body"])) or TraceMark("")
        readable = _is_as_filed(row)
    except ValidationError:
        readable = False
    if not readable:
        raise _Refused(_("It cannot be read. The station may have a newer qcbench."))
    if not is_whole(mark, packed.chunks):
        raise _Refused(_("Its trace was changed or removed."))
    return head, mark


def _is_as_filed(row: Row) -> bool:
    """One entry that cannot be read would break every listing at the plant."""
    if row["kind"] not in KINDS:
        return False
    entry = adapter_for(KINDS[row["kind"]]).validate_json(row["body"])
    return all(row[name] == value for name, value in columns_of(entry).items())
