"""What each station last said of itself."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta

from bench.mqtt.delivery import decoded, encoded
from bench.mqtt.messages import StationState
from bench.records.database import Database
from bench.records.engines import is_url
from bench.records.stations import store_states, stored_states
from bench.records.store import Records

_STALE = timedelta(seconds=60)


@dataclass(frozen=True)
class Heard:
    name: str
    state: StationState
    at: datetime
    """When a collector last vouched for it."""

    @property
    def is_stale(self) -> bool:
        """Whether its collector has fallen silent, so that the state may be another by now."""
        return datetime.now(UTC) - self.at > _STALE


def note_states(database: Database, states: Mapping[str, StationState]) -> None:
    store_states(database, {name: encoded(state).decode() for name, state in states.items()})


def is_plant(records: Records) -> bool:
    return is_url(records.place) or bool(stations_heard(records.database))


def stations_heard(database: Database) -> list[Heard]:
    rows = stored_states(database)
    return [Heard(name, decoded(StationState, state.encode()), at) for name, state, at in rows]
