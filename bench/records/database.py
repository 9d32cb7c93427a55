"""Opens the database, brings its schema up to date, and hands out transactions."""

import sqlite3
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import sqlalchemy as sa
from filelock import FileLock

from acceptance import BadInput
from acceptance.wording import _
from bench.records.errors import RecordsError
from bench.records.schema import REVISION

FILE_NAME = "records.sqlite"

_BUSY_S = 30
_MIGRATIONS = Path(__file__).with_name("migrations")
_VERSIONS = sa.table("alembic_version", sa.column("version_num"))


class Database:
    """Nothing is created until something is written."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FILE_NAME
        self._current = False
        self._engine = sa.create_engine(
            sa.URL.create("sqlite", database=str(self.path)),
            connect_args={"timeout": _BUSY_S, "isolation_level": None},
        )
        sa.event.listen(self._engine, "connect", _make_durable)

    @property
    def exists(self) -> bool:
        return self._current or self.path.exists()

    def open(self) -> None:
        """Raises `BadInput` if this is no place for records."""
        if self._current:
            return
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self._engine.connect() as connection:
                if self._revision(connection) != REVISION:
                    with FileLock(self.path.with_suffix(".lock")):
                        self._upgrade(connection)
        except (OSError, sa.exc.DBAPIError) as error:
            raise BadInput(
                _(
                    "Cannot keep records in {file}: {cause}. Choose another folder with --data.",
                    file=self.path,
                    cause=_cause(error),
                )
            ) from error
        self._current = True

    def close(self) -> None:
        self._engine.dispose()

    @contextmanager
    def reading(self) -> Iterator[sa.Connection]:
        self.open()
        try:
            with self._engine.connect() as connection:
                yield connection
        except sa.exc.DBAPIError as error:
            raise RecordsError(
                _("The records in {file} failed: {cause}.", file=self.path, cause=_cause(error))
            ) from error

    @contextmanager
    def writing(self) -> Iterator[sa.Connection]:
        """All of it is on the disk when this ends, or none of it is."""
        with self.reading() as connection:
            # Taking the write lock first makes other stations wait their turn, not fail.
            connection.exec_driver_sql("BEGIN IMMEDIATE")
            yield connection
            connection.commit()

    def _revision(self, connection: sa.Connection) -> str | None:
        tables = sa.inspect(connection).get_table_names()
        if not tables:
            return None
        if _VERSIONS.name not in tables:
            raise BadInput(_("{file} is not a store of qcbench records.", file=self.path))
        revision = str(connection.scalar(sa.select(_VERSIONS.c.version_num)))
        if not revision.isdecimal() or int(revision) > int(REVISION):
            raise BadInput(
                _("{file} was written by a newer qcbench. Upgrade to open it.", file=self.path)
            )
        return revision

    def _upgrade(self, connection: sa.Connection) -> None:
        from alembic import command
        from alembic.config import Config

        connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        connection.exec_driver_sql("BEGIN IMMEDIATE")
        config = Config(attributes={"connection": connection})
        config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
        command.upgrade(config, REVISION)
        connection.commit()


def _make_durable(connection: sqlite3.Connection, _record: object) -> None:
    connection.execute("PRAGMA synchronous = FULL")


def _cause(error: OSError | sa.exc.DBAPIError) -> object:
    return error.strerror or error if isinstance(error, OSError) else error.orig
