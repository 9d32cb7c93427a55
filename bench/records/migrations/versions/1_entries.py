"""Entries in chains, their traces, unfinished jobs, and what a plant needs."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None

_REFUSE = """
CREATE FUNCTION refuse_change() RETURNS trigger LANGUAGE plpgsql AS
$$ BEGIN RAISE 'records are append-only' USING ERRCODE = 'restrict_violation'; END $$
"""
_APPEND_ONLY = {
    "sqlite": """
        CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table}
        BEGIN SELECT RAISE(ABORT, 'records are append-only'); END
    """,
    "postgresql": """
        CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table}
        EXECUTE FUNCTION refuse_change()
    """,
}


def upgrade() -> None:
    op.create_table(
        "entries",
        sa.Column("position", sa.BigInteger().with_variant(sa.Integer, "sqlite"), primary_key=True),
        sa.Column("id", sa.Text, nullable=False, unique=True),
        sa.Column("kind", sa.Text, nullable=False),
        sa.Column("job", sa.Text, index=True),
        sa.Column("recorded_at", sa.Text, nullable=False, index=True),
        sa.Column("station", sa.Text, nullable=False),
        sa.Column("procedure", sa.Text),
        sa.Column("part", sa.Text, index=True),
        sa.Column("serial", sa.Text, index=True),
        sa.Column("lot", sa.Text, index=True),
        sa.Column("verdict", sa.Text),
        sa.Column("simulated", sa.Boolean, nullable=False),
        sa.Column("body", sa.Text, nullable=False),
        sa.Column("chain", sa.Text, nullable=False),
        sa.Column("number", sa.BigInteger, nullable=False),
        sa.Column("digest", sa.Text, nullable=False),
        sa.Index("ix_entries_chain", "chain", "number", unique=True),
        sa.Index("ix_entries_kind", "kind", "position"),
    )
    op.create_table(
        "chains",
        sa.Column("chain", sa.Text, primary_key=True),
        sa.Column("length", sa.BigInteger, nullable=False),
        sa.Column("digest", sa.Text, nullable=False),
        sa.Column("open", sa.Boolean, nullable=False),
        sa.Column("sender", sa.Text),
    )
    op.create_table(
        "outbox",
        sa.Column("chain", sa.Text, primary_key=True),
        sa.Column("reader", sa.Text, primary_key=True),
        sa.Column("confirmed", sa.BigInteger, nullable=False),
    )
    op.create_table(
        "commands",
        sa.Column("station", sa.Text, primary_key=True),
        sa.Column("id", sa.Text, primary_key=True),
        sa.Column("gist", sa.Text, nullable=False),
        sa.Column("expires_at", sa.Text, nullable=False, index=True),
        sa.Column("reply", sa.Text),
    )
    op.create_table(
        "stations",
        sa.Column("station", sa.Text, primary_key=True),
        sa.Column("heard_at", sa.Text, nullable=False),
        sa.Column("state", sa.Text, nullable=False),
    )
    op.create_table(
        "traces",
        sa.Column("trace", sa.Text, primary_key=True),
        sa.Column("number", sa.Integer, primary_key=True),
        sa.Column("data", sa.LargeBinary, nullable=False),
    )
    op.create_table(
        "unfinished",
        sa.Column("job", sa.Text, primary_key=True),
        sa.Column("saved_at", sa.Text, nullable=False),
        sa.Column("request", sa.Text, nullable=False),
        sa.Column("progress", sa.Text),
    )
    dialect, changes = op.get_bind().dialect.name, ["update", "delete"]
    if dialect == "postgresql":
        op.execute(_REFUSE)
        changes.append("truncate")
    for table in ("entries", "traces"):
        for change in changes:
            op.execute(_APPEND_ONLY[dialect].format(table=table, change=change))
