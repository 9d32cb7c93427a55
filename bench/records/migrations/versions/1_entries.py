"""Entries, their traces, and unfinished jobs."""

import sqlalchemy as sa
from alembic import op

revision = "1"
down_revision = None

_APPEND_ONLY = """
CREATE TRIGGER {table}_no_{change} BEFORE {change} ON {table}
BEGIN SELECT RAISE(ABORT, 'records are append-only'); END
"""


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
    if op.get_bind().dialect.name == "sqlite":
        for table in ("entries", "traces"):
            for change in ("update", "delete"):
                op.execute(_APPEND_ONLY.format(table=table, change=change))
