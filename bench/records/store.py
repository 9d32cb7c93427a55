"""The records of one data folder. Any number of stations may share it."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Self, TypeVar

import sqlalchemy as sa
from platformdirs import user_data_path

from acceptance import BadInput
from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.records import schema
from bench.records.database import Database
from bench.records.entries import KINDS, Entry, LotResult, Result
from bench.records.query import Query, timestamp
from bench.records.traces import Chunk, unpack
from procedures import Sample

E = TypeVar("E", bound=Entry)

_EVERYTHING = Query()


class Records:
    def __init__(self, folder: str | os.PathLike[str] | None = None) -> None:
        """By default `QCBENCH_DATA`, or else the user's data folder."""
        chosen = folder or os.environ.get("QCBENCH_DATA") or user_data_path("qcbench", False)
        self.folder = Path(chosen).absolute()
        self.database = Database(self.folder)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    def append(self, entry: Entry, chunks: Sequence[Chunk] = ()) -> None:
        """Returns once the entry is on the disk."""
        with self.database.writing() as connection:
            if chunks:
                connection.execute(schema.traces.insert(), [chunk._asdict() for chunk in chunks])
            connection.execute(schema.entries.insert(), _row(entry))

    def results(self, query: Query = _EVERYTHING) -> Iterator[Result]:
        return self.find(Result, query)

    def lots(self, query: Query = _EVERYTHING) -> Iterator[LotResult]:
        """Their verdicts alone. `get` gives a lot with its results."""
        return self.find(LotResult, query)

    def find(self, kind: type[E], query: Query = _EVERYTHING) -> Iterator[E]:
        if self.database.exists:
            with self.database.reading() as connection:
                yield from map(
                    adapter_for(kind).validate_json, connection.scalars(query.select(kind.kind))
                )

    def get(self, entry_id: str) -> Entry:
        row = None
        if self.database.exists:
            columns = schema.entries.c
            with self.database.reading() as connection:
                wanted = sa.select(columns.kind, columns.body).where(columns.id == entry_id)
                row = connection.execute(wanted).first()
        if row is None:
            raise BadInput(
                _(
                    "There is no record '{id}' in {folder}. 'qcbench records' lists them.",
                    id=entry_id,
                    folder=self.folder,
                )
            )
        entry: Entry = adapter_for(KINDS[row.kind]).validate_json(row.body)
        if isinstance(entry, LotResult):
            of_job = {result.id: result for result in self.results(Query(job=entry.job))}
            return replace(entry, results=tuple(of_job[each] for each in entry.result_ids))
        return entry

    def trace(self, result: Result) -> Iterator[Sample]:
        if result.trace:
            columns = schema.traces.c
            chunks = (
                sa.select(columns.data)
                .where(columns.trace == result.trace.id, columns.number < result.trace.chunks)
                .order_by(columns.number)
            )
            with self.database.reading() as connection:
                yield from unpack(connection.scalars(chunks))


def _row(entry: Entry) -> dict[str, object]:
    body = adapter_for(type(entry)).dump_json(entry, exclude={"results"}).decode()
    copied = ("id", "kind", "station", "simulated")
    optional = ("job", "procedure", "part", "serial", "lot", "verdict")
    return {
        **{column: getattr(entry, column) for column in copied},
        **{column: getattr(entry, column, None) for column in optional},
        "recorded_at": timestamp(entry.recorded_at),
        "body": body,
    }
