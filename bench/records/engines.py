"""All that differs between SQLite and PostgreSQL."""

import os
import re
import shutil
import sqlite3
from contextlib import AbstractContextManager, nullcontext
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Protocol
from urllib.parse import quote

import sqlalchemy as sa
from filelock import FileLock

from acceptance import BadInput
from acceptance.wording import _

_URL = re.compile(r"[A-Za-z][A-Za-z0-9+]+://")
_BUSY_S = 30
_WRITE_LOCK = int.from_bytes(b"qcbench")
_LINK = {
    "client_encoding": "utf8",
    "connect_timeout": "10",
    "keepalives_idle": "30",
    "tcp_user_timeout": "60000",
}


class Engine(Protocol):
    pool: sa.Engine
    name: str
    """Holds no secret."""
    read_only: bool
    """Known once a connection has been made."""

    def close(self) -> None: ...

    def is_absent(self) -> bool:
        """Whether it is known, without connecting, that there is no store."""

    def make_room(self) -> None: ...

    def upgrading(self, connection: sa.Connection) -> AbstractContextManager[object]: ...

    def begin_writing(self, connection: sa.Connection, alone: bool) -> None: ...

    def begin_snapshot(self, connection: sa.Connection) -> None: ...

    def advice(self) -> str:
        """What to do when it cannot be opened."""


def is_url(place: object) -> bool:
    return isinstance(place, str) and bool(_URL.match(place))


class SQLite:
    def __init__(self, path: Path) -> None:
        self._path = path
        self.name = str(path)
        self.pool = sa.create_engine(
            sa.URL.create("sqlite", database=self.name),
            connect_args={"timeout": _BUSY_S, "isolation_level": None},
        )
        self.read_only = False
        self._spare: TemporaryDirectory[str] | None = None
        sa.event.listen(self.pool, "do_connect", self._connect)

    def close(self) -> None:
        self.pool.dispose()
        if self._spare:
            self._spare.cleanup()
            self._spare = None

    def is_absent(self) -> bool:
        return not self._path.exists()

    def make_room(self) -> None:
        self._path.parent.mkdir(parents=True, exist_ok=True)

    def upgrading(self, connection: sa.Connection) -> AbstractContextManager[object]:
        lock = FileLock(self._path.with_suffix(".lock"))
        with lock:
            connection.exec_driver_sql("PRAGMA journal_mode = WAL")
        return lock

    def begin_writing(self, connection: sa.Connection, alone: bool) -> None:
        # Taking the write lock first makes other stations wait their turn, not fail.
        connection.exec_driver_sql("BEGIN IMMEDIATE")

    def begin_snapshot(self, connection: sa.Connection) -> None:
        connection.exec_driver_sql("BEGIN")

    def advice(self) -> str:
        return _("Choose another folder with --data.")

    def _connect(
        self, _dialect: object, _record: object, _arguments: object, settings: dict[str, Any]
    ) -> sqlite3.Connection:
        """Reading a store makes files beside it, which a read-only folder does not allow."""
        connection: sqlite3.Connection = sqlite3.connect(self._path, **settings)
        try:
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA schema_version").fetchall()
        except sqlite3.Error as error:
            connection.close()
            if not error.sqlite_errorname.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN")):
                raise
            self.read_only = True
            connection = sqlite3.connect(self._unchanging(), uri=True, **settings)
            connection.execute("PRAGMA query_only = ON")
        else:
            self.read_only = False
        return connection

    def _unchanging(self) -> str:
        """A folder that was copied while in use has its newest entries in the log."""
        log = Path(f"{self._path}-wal")
        if not (log.exists() and log.stat().st_size):
            return f"file:{quote(os.fsencode(self._path))}?immutable=1"
        if self._spare is None:
            spare = TemporaryDirectory(prefix="qcbench-")
            for each in (self._path, log):
                shutil.copyfile(each, Path(spare.name, each.name))
            self._spare = spare
        return f"file:{quote(os.fsencode(Path(self._spare.name, self._path.name)))}"


class PostgreSQL:
    read_only = False

    def __init__(self, text: str) -> None:
        url = _checked_url(text)
        self.name = url.render_as_string()
        try:
            self.pool = sa.create_engine(
                url.set(drivername="postgresql+psycopg", query={**_LINK, **url.query}),
                pool_pre_ping=True,
            )
        except ImportError:
            raise BadInput(
                _("PostgreSQL needs its driver: pip install 'qcbench[postgresql]'.")
            ) from None

    def close(self) -> None:
        self.pool.dispose()

    def is_absent(self) -> bool:
        return False

    def make_room(self) -> None:
        """The database is its administrator's to create."""

    def upgrading(self, connection: sa.Connection) -> AbstractContextManager[object]:
        return nullcontext()

    def begin_writing(self, connection: sa.Connection, alone: bool) -> None:
        if alone:
            connection.execute(sa.select(sa.func.pg_advisory_xact_lock(_WRITE_LOCK)))

    def begin_snapshot(self, connection: sa.Connection) -> None:
        connection.execution_options(isolation_level="REPEATABLE READ", stream_results=True)

    def advice(self) -> str:
        return _("Check the URL, and the password in PGPASSWORD or in the file PGPASSFILE.")


def _checked_url(text: str) -> sa.URL:
    """No message repeats the text, which may hold a password."""
    try:
        url = sa.make_url(text)
    except (sa.exc.ArgumentError, ValueError):
        url = None
    if url is None or url.get_backend_name() not in ("postgresql", "postgres"):
        raise BadInput(_("--data is a folder, or postgresql://USER@HOST:PORT/DATABASE."))
    if url.password is not None or any("password" in key for key in url.query):
        raise BadInput(
            _(
                "Take the password out of the database's URL, where others can see it. Put it in "
                "PGPASSWORD, or in the file that PGPASSFILE names."
            )
        )
    return url
