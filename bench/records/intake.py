"""Takes another store's entries in: each once, in order, and with its chain and trace whole."""

from dataclasses import dataclass, field

import sqlalchemy as sa
from pydantic import ValidationError

from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.records.chain import COVERED, Head, Row, advance, columns_of
from bench.records.database import Database
from bench.records.entries import KINDS, TraceMark
from bench.records.parcels import Packed, Parcel
from bench.records.schema import chains, entries, traces
from bench.records.verification import digest_at, is_whole, mark_in

_CHAIN = chains.select().where(chains.c.chain == sa.bindparam("name"))
_TAKEN = sa.select(entries.c.id).where(entries.c.id.in_(sa.bindparam("ids", expanding=True)))
_CHUNKS = traces.select().where(traces.c.trace.in_(sa.bindparam("ids", expanding=True)))


@dataclass(frozen=True)
class Taken:
    head: Head
    """As it is now committed."""
    added: int = 0
    problem: str | None = None
    """Why the entry after the head was refused."""


class _Refused(Exception):
    pass


def held(database: Database, offered: Head) -> Head:
    """The offered head if this store has it, or else its own head of that chain."""
    with database.reading() as connection:
        found = connection.execute(_CHAIN, {"name": offered.chain}).first()
        if found is None:
            return Head(offered.chain)
        earlier = 0 < offered.length < found.length  # The station was restored from a backup.
        if earlier and digest_at(connection, offered.chain, offered.length) == offered.digest:
            return offered
    return Head(offered.chain, found.length, found.digest)


def take(database: Database, parcel: Parcel, sender: str) -> Taken:
    """A parcel that came before, or that leaves a gap, adds nothing."""
    with database.writing(alone=False) as connection:
        found = connection.execute(_CHAIN.with_for_update(), {"name": parcel.chain}).first()
        head = Head(parcel.chain, found.length, found.digest) if found else Head(parcel.chain)
        if parcel.after > head.length or (found and found.open):
            return Taken(head)
        load = _Load(head)
        problem = load.fill(connection, parcel.entries[head.length - parcel.after :])
        if load.rows:
            if found:
                advance(connection, load.head)
            else:
                chain = {**vars(load.head), "open": False, "sender": sender}
                connection.execute(chains.insert(), chain)
            if load.chunks:
                connection.execute(traces.insert(), load.chunks)
            connection.execute(entries.insert(), load.rows)
    return Taken(load.head, len(load.rows), problem)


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
        stored = connection.execute(_CHUNKS, {"ids": [each[2].id for each in sound]})
        known = {(chunk.trace, chunk.number): chunk.data for chunk in stored}
        for packed, head, mark in sound:
            chunks = {(mark.id, number): data for number, data in enumerate(packed.chunks)}
            clash = any(known.get(key, data) != data for key, data in chunks.items())
            if clash or packed.columns["id"] in ids:
                return _("Another entry or trace has its id.")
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
