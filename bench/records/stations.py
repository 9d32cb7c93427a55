"""At a plant, what each station last said of itself, as it was said."""

from collections.abc import Mapping
from datetime import UTC, datetime

from bench.records.database import Database
from bench.records.query import timestamp
from bench.records.schema import stations


def store_states(database: Database, states: Mapping[str, str]) -> None:
    now = timestamp(datetime.now(UTC))
    rows = [{"station": name, "heard_at": now, "state": state} for name, state in states.items()]
    with database.writing() as connection:
        connection.execute(stations.delete().where(stations.c.station.in_(states)))
        connection.execute(stations.insert(), rows)


def stored_states(database: Database) -> list[tuple[str, str, datetime]]:
    if not database.exists:
        return []
    with database.reading() as connection:
        rows = connection.execute(stations.select().order_by(stations.c.station)).all()
    return [(name, state, datetime.fromisoformat(heard_at)) for name, heard_at, state in rows]
