"""The tables as they are now. The migrations say how they came to be so."""

from sqlalchemy import BigInteger, Boolean, Column, Integer, LargeBinary, MetaData, Table, Text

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
)
"""The body is the whole entry, as JSON with exact decimals. The other columns only find it."""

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
"""Jobs that can be resumed. They are not evidence, so these rows alone change and go."""
