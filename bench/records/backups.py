"""A backup is a whole store in one SQLite file, whichever database it was taken from."""

import os
import shutil
from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from tempfile import TemporaryDirectory

import sqlalchemy as sa

from acceptance import BadInput
from acceptance.errors import cannot_read, cannot_write
from acceptance.wording import _
from bench.records import schema
from bench.records.chain import Row
from bench.records.database import FILE_NAME, Database
from bench.records.verification import Verification, verify

_ROWS_AT_ONCE = 200


def back_up(database: Database, file: Path) -> Verification:
    """The file appears only when it is whole. What is returned was found in the copy."""
    if not database.exists:
        raise BadInput(_("There are no records in {place} to back up.", place=database.name))
    if os.path.lexists(file):
        raise BadInput(_("{file} exists already. Choose another name.", file=file))
    try:
        file.parent.mkdir(parents=True, exist_ok=True)
        with _scratch(file.parent) as draft:
            with closing(Database(draft)) as copy:
                _copy(database, copy)
                found = verify(copy)
            draft.replace(file)
    except OSError as error:
        raise cannot_write(file, error) from None
    return found


def restore(file: Path, database: Database) -> Verification:
    """Into a store with no entries. What is returned was found in that store afterwards."""
    # Opening a store may migrate it, and the backup must stay as it is.
    with _scratch(None) as spare:
        try:
            shutil.copyfile(file, spare)
        except OSError as error:
            raise cannot_read(file, error) from None
        with closing(Database(spare)) as backup:
            backup.name = str(file)
            if not _is_store(backup):
                raise BadInput(_("{file} is not a whole backup of qcbench records.", file=file))
            _copy(backup, database)
    return verify(database)


def _is_store(backup: Database) -> bool:
    try:
        return backup.exists
    except BadInput as refusal:
        if isinstance(refusal.__cause__, sa.exc.DBAPIError):
            return False
        raise


@contextmanager
def _scratch(folder: Path | None) -> Iterator[Path]:
    with TemporaryDirectory(prefix=".qcbench-", dir=folder) as scratch:
        yield Path(scratch) / FILE_NAME


def _copy(source: Database, target: Database) -> None:
    with closing(_batches(source)) as batches, target.writing() as writer:
        if writer.scalar(sa.select(schema.entries.c.id).limit(1)):
            raise BadInput(
                _(
                    "{place} has records already. Restore into an empty folder or database.",
                    place=target.name,
                )
            )
        for table, rows in batches:
            writer.execute(table.insert(), rows)
        # The original may go on too, and two stores must never add to one chain.
        writer.execute(schema.chains.update().values(open=False))


def _batches(source: Database) -> Generator[tuple[sa.Table, list[Row]], None, None]:
    with source.snapshot() as reader:
        for table in schema.metadata.sorted_tables:
            # The target numbers the rows itself, in the same order.
            columns = [column for column in table.c if column is not table.autoincrement_column]
            rows = reader.execute(sa.select(*columns).order_by(*table.primary_key)).mappings()
            for some in rows.partitions(_ROWS_AT_ONCE):
                yield table, [dict(row) for row in some]
