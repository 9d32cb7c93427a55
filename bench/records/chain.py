"""The hash chain. Each entry's digest covers the entry as it is stored, and the digest before it.

A store adds to one chain of its own. A plant's store also holds its stations' chains, unchanged.
Where a station's chain has forked, the entries that came second are kept there as a branch. They
are filed under the name `CHAIN/BRANCH`, with the numbers and digests that the station gave them.
"""

import hashlib
import json
import re
import secrets
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import sqlalchemy as sa

from acceptance import BadInput
from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.language.stored import with_messages
from bench.records.entries import Entry
from bench.records.query import timestamp
from bench.records.schema import chains, entries

Row = Mapping[str, Any]

COVERED = (
    "id",
    "kind",
    "job",
    "recorded_at",
    "station",
    "procedure",
    "part",
    "serial",
    "lot",
    "verdict",
    "simulated",
    "body",
)
"""Stored digests depend on these columns and their order, so neither may ever change."""

BRANCH_MARK = "/"

_WRITTEN = re.compile(r"([0-9a-f]{16}):([0-9]{1,18}):([0-9a-f]{64})")
_OPEN = sa.select(chains.c.chain, chains.c.length, chains.c.digest).where(chains.c.open)
_ADVANCE = chains.update().where(chains.c.chain == sa.bindparam("name"))


@dataclass(frozen=True)
class Head:
    """Stands for the first `length` entries of a chain, and for their traces."""

    chain: str
    length: int = 0
    digest: str = ""

    def __str__(self) -> str:
        return f"{self.chain}:{self.length}:{self.digest}"

    @classmethod
    def parse(cls, text: str) -> Self:
        """A head copied from paper may have gained spaces and capitals."""
        if match := _WRITTEN.fullmatch("".join(text.split()).lower()):
            return cls(match[1], int(match[2]), match[3])
        raise BadInput(
            _(
                "'{text}' is not the head of a chain. Copy all three parts, with their colons.",
                text=text,
            )
        )

    @property
    def unbranched(self) -> "Head":
        """As its station knows it."""
        return Head(trunk_of(self.chain), self.length, self.digest)

    def after(self, row: Row) -> "Head":
        """The head once this entry has been added."""
        fields = [trunk_of(self.chain), self.length + 1, self.digest, *(row[c] for c in COVERED)]
        text = json.dumps(fields, separators=(",", ":"), default=repr)
        return Head(self.chain, self.length + 1, hashlib.sha256(text.encode()).hexdigest())

    def placing(self, row: Row) -> Row:
        """The entry that led to this head, as the table takes it."""
        return {**row, "chain": self.chain, "number": self.length, "digest": self.digest}


def trunk_of(name: str) -> str:
    """The chain of a branch. A chain is its own."""
    return str(name).partition(BRANCH_MARK)[0]


def columns_of(entry: Entry) -> Row:
    """The columns that find an entry."""
    found = {name: getattr(entry, name, None) for name in COVERED if name != "body"}
    return found | {"recorded_at": timestamp(entry.recorded_at)}


def row_of(entry: Entry) -> Row:
    entry = with_messages(entry)
    apart = {"results", "review", "whole"}
    body = adapter_for(type(entry)).dump_json(entry, exclude=apart).decode()
    return {**columns_of(entry), "body": body}


def extend(connection: sa.Connection, row: Row) -> None:
    """Add to the store's own chain. That also puts the entry in the outbox, which is its tail."""
    if found := connection.execute(_OPEN).first():
        head = Head(*found)
    else:
        head = Head(secrets.token_hex(8))
        connection.execute(chains.insert(), {**vars(head), "open": True})
    head = head.after(row)
    connection.execute(entries.insert(), head.placing(row))
    advance(connection, head)


def advance(connection: sa.Connection, head: Head) -> None:
    connection.execute(_ADVANCE, {"name": head.chain, "length": head.length, "digest": head.digest})


def head_of(connection: sa.Connection, entry_id: str | None) -> Head | None:
    """Of the chain that holds this entry, or else of the store's own."""
    wanted = _OPEN
    if entry_id is not None:
        wanted = sa.select(*_OPEN.selected_columns).where(_holding(entry_id))
    found = connection.execute(wanted).first()
    return Head(*found).unbranched if found else None


def sender_of(connection: sa.Connection, entry_id: str) -> str | None:
    sender: str | None = connection.scalar(sa.select(chains.c.sender).where(_holding(entry_id)))
    return sender


def _holding(entry_id: str) -> sa.ColumnElement[bool]:
    holder = sa.select(entries.c.chain).where(entries.c.id == entry_id).scalar_subquery()
    return chains.c.chain == holder
