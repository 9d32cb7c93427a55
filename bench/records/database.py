"""Opens the database, brings its schema up to date, and hands out transactions."""

from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa

from acceptance import BadInput
from acceptance.errors import cause_of
from acceptance.wording import _
from bench.records.engines import Engine, PostgreSQL, SQLite
from bench.records.errors import Damaged, RecordsError
from bench.records.places import FILE_NAME as FILE_NAME
from bench.records.schema import REVISION

_MIGRATIONS = Path(__file__).with_name("migrations")
_VERSIONS = sa.table("alembic_version", sa.column("version_num"))


class Database:
    """Nothing is created until something is written."""

    def __init__(self, place: Path | str) -> None:
        """An SQLite file, or the URL of a PostgreSQL database."""
        self._engine: Engine = SQLite(place) if isinstance(place, Path) else PostgreSQL(place)
        self._current = False
        self.name = self._engine.name

    @property
    def exists(self) -> bool:
        if self._current:
            return True
        if self._engine.is_absent():
            return False
        with self._opening() as connection:
            return self._revision(connection) is not None

    def open(self) -> None:
        """Raises `BadInput` if this is no place to keep new records."""
        self._bring_up_to_date()
        if self._engine.read_only:
            raise BadInput(
                _(
                    "Cannot keep records in {file}: {cause}. {advice}",
                    file=self.name,
                    cause=_("its folder is read-only"),
                    advice=self._engine.advice(),
                )
            )

    def _bring_up_to_date(self) -> None:
        if not self._current:
            with self._opening() as connection:
                if self._revision(connection) != REVISION:
                    self._upgrade(connection)
            self._current = True

    def close(self) -> None:
        self._engine.close()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        self._bring_up_to_date()
        try:
            with self._engine.pool.connect() as connection:
                yield connection
        except sa.exc.DBAPIError as error:
            raise RecordsError(
                _("The records in {file} failed: {cause}.", file=self.name, cause=_cause(error))
            ) from error

    @contextmanager
    def snapshot(self) -> Iterator[sa.Connection]:
        """Sees the store as it was at one moment, and keeps no writer waiting."""
        with self.reading() as connection:
            self._engine.begin_snapshot(connection)
            yield connection

    @contextmanager
    def writing(self, alone: bool = True) -> Iterator[sa.Connection]:
        """All of it is on the disk when this ends, or none of it is.

        One who does not write `alone` must lock the rows that it relies on.
        """
        self.open()
        with self.reading() as connection:
            self._engine.begin_writing(connection, alone)
            yield connection
            connection.commit()

    @contextmanager
    def _opening(self) -> Iterator[sa.Connection]:
        try:
            self._engine.make_room()
            with self._engine.pool.connect() as connection:
                yield connection
        except (OSError, sa.exc.DBAPIError) as error:
            if getattr(error.__cause__, "sqlite_errorname", None) == "SQLITE_CORRUPT":
                raise Damaged(
                    _(
                        "{file} is damaged. Keep it, and restore a backup into an empty folder.",
                        file=self.name,
                    )
                ) from error
            raise BadInput(
                _(
                    "Cannot keep records in {file}: {cause}. {advice}",
                    file=self.name,
                    cause=_cause(error),
                    advice=self._engine.advice(),
                )
            ) from error

    def _revision(self, connection: sa.Connection) -> str | None:
        tables = sa.inspect(connection).get_table_names()
        if not tables:
            return None
        if _VERSIONS.name not in tables:
            raise BadInput(_("{file} is not a store of qcbench records.", file=self.name))
        revision = str(connection.scalar(sa.select(_VERSIONS.c.version_num)))
        if not revision.isdecimal() or int(revision) > int(REVISION):
            raise BadInput(
                _("{file} was written by a newer qcbench. Upgrade to open it.", file=self.name)
            )
        return revision

    def _upgrade(self, connection: sa.Connection) -> None:
        from alembic import command
        from alembic.config import Config

        with self._engine.upgrading(connection):
            self._engine.begin_writing(connection, alone=True)
            config = Config(attributes={"connection": connection})
            config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
            command.upgrade(config, REVISION)
            connection.commit()


def _cause(error: OSError | sa.exc.DBAPIError) -> str:
    if isinstance(error, OSError):
        return cause_of(error)
    return str(error.orig).partition("\n")[0].rstrip(".")
