"""The tables as they are now. The migrations say how they came to be so."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
)

REVISION = "1"

metadata = MetaData()

entries = Table(
    "entries",
    metadata,
    Column("position", BigInteger().with_variant(Integer, "sqlite"), primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("kind", Text, nullable=False),
    Column("job", Text, index=True),
    Column("recorded_at", Text, nullable=False, index=True),
    Column("station", Text, nullable=False),
    Column("procedure", Text),
    Column("part", Text, index=True),
    Column("serial", Text, index=True),
    Column("lot", Text, index=True),
    Column("verdict", Text),
    Column("simulated", Boolean, nullable=False),
    Column("body", Text, nullable=False),
    Column("chain", Text, nullable=False),
    Column("number", BigInteger, nullable=False),
    Column("digest", Text, nullable=False),
    Index("ix_entries_chain", "chain", "number", unique=True),
    Index("ix_entries_kind", "kind", "position"),
)
"""The body is the whole entry, as JSON with exact decimals. The other columns only find it."""

chains = Table(
    "chains",
    metadata,
    Column("chain", Text, primary_key=True),
    Column("length", BigInteger, nullable=False),
    Column("digest", Text, nullable=False),
    Column("open", Boolean, nullable=False),
    Column("sender", Text),
)
"""Each chain's head. New entries go to the open one. A collected one names its sender."""

outbox = Table(
    "outbox",
    metadata,
    Column("chain", Text, primary_key=True),
    Column("reader", Text, primary_key=True),
    Column("confirmed", BigInteger, nullable=False),
)
"""How much of a chain each reader has confirmed. The rest of the chain is pending."""

commands = Table(
    "commands",
    metadata,
    Column("station", Text, primary_key=True),
    Column("id", Text, primary_key=True),
    Column("gist", Text, nullable=False),
    Column("expires_at", Text, nullable=False, index=True),
    Column("reply", Text),
)
"""Recent commands from the line, so that none is obeyed twice."""

stations = Table(
    "stations",
    metadata,
    Column("station", Text, primary_key=True),
    Column("heard_at", Text, nullable=False),
    Column("state", Text, nullable=False),
)
"""At a plant, what each station last said of itself. It is not evidence."""

traces = Table(
    "traces",
    metadata,
    Column("trace", Text, primary_key=True),
    Column("number", Integer, primary_key=True),
    Column("data", LargeBinary, nullable=False),
)

unfinished = Table(
    "unfinished",
    metadata,
    Column("job", Text, primary_key=True),
    Column("saved_at", Text, nullable=False),
    Column("request", Text, nullable=False),
    Column("progress", Text),
)
"""Jobs that can be resumed. They are not evidence, so these rows change and go."""
