"""The records of one data folder or database. Any number of stations may share it."""

import gc
import os
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Self, TypeVar

import sqlalchemy as sa
from pydantic import ValidationError

from acceptance import BadInput, Verdict
from acceptance.wording import _
from bench.files.validation import adapter_for
from bench.language.stored import revived
from bench.records import chain, schema
from bench.records.database import FILE_NAME, Database
from bench.records.disposition import LotTests, of_one_supplier
from bench.records.engines import is_url
from bench.records.entries import KINDS, Entry, LotResult, Result, Review, with_reviews
from bench.records.errors import RecordsError
from bench.records.inspections import Visit, as_reviewed, inspections_of, last_entries, with_strays
from bench.records.near_matches import near_matches
from bench.records.places import chosen_place, usual_folder
from bench.records.query import Query
from bench.records.traces import Chunk, unpack
from bench.records.unfinished import Change, Unfinished, read_unfinished
from bench.records.verification import chunks_of
from procedures import Sample

E = TypeVar("E", bound=Entry)

_EVERYTHING = Query()
_SERIALS_AT_ONCE = 500
_OPENED_AT_ONCE = 250


class Records:
    def __init__(self, place: str | os.PathLike[str] | None = None) -> None:
        """A folder or a database's URL. By default `QCBENCH_DATA`, or the user's data folder."""
        chosen = chosen_place(place)
        remote = is_url(chosen)
        self.folder = usual_folder() if remote else Path(chosen).absolute()
        """For files that belong with the records but stay on this computer."""
        self.database = Database(str(chosen) if remote else self.folder / FILE_NAME)
        self.place = self.database.name if remote else str(self.folder)
        """Where the records are, to show."""

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    def close(self) -> None:
        self.database.close()

    def append(
        self, entry: Entry, chunks: Sequence[Chunk] = (), also: Change | None = None
    ) -> None:
        """Returns once the entry is on the disk."""
        row = chain.row_of(entry)

        def change(connection: sa.Connection) -> None:
            chain.extend(connection, row)
            if also:
                also(connection)

        self.save(change, chunks)

    def append_all(self, entries: Iterable[Entry], also: Change | None = None) -> None:
        """All of them are stored, or none."""
        rows = list(map(chain.row_of, entries))
        with self.database.writing() as connection:
            for row in rows:
                chain.extend(connection, row)
            if also:
                also(connection)

    def save(self, change: Change, chunks: Sequence[Chunk] = ()) -> None:
        with self.database.writing() as connection:
            if chunks:
                connection.execute(schema.traces.insert(), [chunk._asdict() for chunk in chunks])
            change(connection)

    def unfinished(self) -> list[Unfinished]:
        """The jobs that are running or can be resumed. The one last worked on comes last."""
        if not self.database.exists:
            return []
        with self.database.reading() as connection:
            return [job for job in read_unfinished(connection) if not job.shelved]

    def head(self, entry_id: str | None = None) -> chain.Head | None:
        """The present head of the chain that holds this entry, or else of the store's own."""
        if not self.database.exists:
            return None
        with self.database.reading() as connection:
            return chain.head_of(connection, entry_id)

    def sender_of(self, entry_id: str) -> str | None:
        """The station from which this entry was collected. None if it was made in this store."""
        with self.database.reading() as connection:
            return chain.sender_of(connection, entry_id)

    def results(self, query: Query = _EVERYTHING) -> Iterator[Result]:
        """Each with the review that has closed it, if one has."""
        return map(self._with_review, self.find(Result, query))

    def other_visits(self, results: Sequence[Result]) -> Iterator[Result]:
        """The same parts' other results in the same test. Those given are of one job.

        A serial in another lot is another part, but one with no lot may well be this one.
        """
        own = {result.id for result in results}
        serials = list({result.serial for result in results})
        columns = schema.entries.c
        for first in range(0, len(serials), _SERIALS_AT_ONCE):
            like = results[0]
            alike = sa.select(columns.id, columns.lot, columns.body).where(
                columns.kind == Result.kind,
                columns.part == like.part,
                columns.procedure == like.procedure,
                columns.simulated == like.simulated,
                columns.serial.in_(serials[first : first + _SERIALS_AT_ONCE]),
            )
            with self.database.reading() as connection:
                rows = connection.execute(alike).all()
            for row in rows:
                if row.id not in own and (None in (row.lot, like.lot) or row.lot == like.lot):
                    yield self._with_review(self._opened(Result, row.body))

    def lots(self, query: Query = _EVERYTHING) -> Iterator[LotResult]:
        """Their verdicts and dispositions alone. `get` gives a lot with its results."""
        return map(self.with_whole, list(self.find(LotResult, query)))

    def newest_lot(self, job: str) -> LotResult | None:
        """A job's newest entry, with neither its results nor its disposition."""
        return next(reversed(self.last_lots(job)), None)

    def last_lots(self, job: str) -> list[LotResult]:
        """A job's entries that none has taken the place of: one, unless it was decided twice."""
        return last_entries(list(self.find(LotResult, Query(job=job))))

    def with_whole(self, lot: LotResult) -> LotResult:
        return replace(lot, whole=self.tests_of(lot).whole())

    def tests_of(self, lot: LotResult) -> LotTests:
        """All that was done under its number, to its part and for its supplier."""
        numbered = Query(lot=lot.lot, simulated=lot.simulated)
        by_job: dict[str, list[Visit]] = defaultdict(list)
        for visit in self.visits(replace(numbered, part=lot.part)):
            by_job[visit.job].append(visit)
        entries = list(self.find(LotResult, numbered))
        key = (lot.lot, lot.part, lot.simulated)
        jobs = [job for job in self.unfinished() if (job.lot, job.part, job.simulated) == key]
        own = (entry for entry in entries if entry.part == lot.part)
        inspections = with_strays(inspections_of(own, jobs, by_job.__getitem__))
        inspected = {each.job for each in inspections}
        return LotTests(
            lot,
            of_one_supplier(lot, inspections),
            [visit for job, visits in by_job.items() if job not in inspected for visit in visits],
            [job.checkpoint.serial for job in jobs if job.checkpoint and not job.plan],
            near_matches(lot.lot or "", lot.part, lot.plan.get("supplier"), entries),
        )

    def visits(self, query: Query) -> list[Visit]:
        if not self.database.exists:
            return []
        with self.database.reading() as connection:
            bodies = connection.scalars(query.select(Result.kind))
            try:
                visits = list(map(adapter_for(Visit).validate_json, bodies))
            except ValidationError as error:
                raise self._damaged() from error
        return as_reviewed(visits, self.find(Review, query))

    def find(self, kind: type[E], query: Query = _EVERYTHING) -> Iterator[E]:
        if self.database.exists:
            with self.database.reading() as connection:
                bodies = connection.scalars(query.select(kind.kind))
                for some in bodies.partitions(_OPENED_AT_ONCE):
                    with _collector_paused():
                        entries = [self._opened(kind, body) for body in some]
                    yield from entries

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
                    folder=self.place,
                )
            )
        if row.kind not in KINDS:
            raise BadInput(
                _("{file} was written by a newer qcbench. Upgrade to open it.", file=entry_id)
            )
        entry = self._opened(KINDS[row.kind], row.body)
        if isinstance(entry, LotResult):
            return self.with_whole(self._with_results(entry))
        return self._with_review(entry) if isinstance(entry, Result) else entry

    def trace(self, result: Result) -> Iterator[Sample]:
        if result.trace:
            with self.database.reading() as connection:
                chunks = chunks_of(connection, result.trace)
            yield from unpack(chunks)

    def _opened(self, kind: type[E], body: str) -> E:
        try:
            entry: E = adapter_for(kind).validate_json(body)
        except ValidationError as error:
            raise self._damaged() from error
        return revived(entry)

    def _with_review(self, result: Result) -> Result:
        if result.verdict is not Verdict.REVIEW:
            return result
        [reviewed] = with_reviews([result], self.find(Review, Query(serial=result.serial)))
        return reviewed

    def _with_results(self, lot: LotResult) -> LotResult:
        """As they stood for this verdict: a later review belongs to a later one."""
        of_job = {result.id: result for result in self.find(Result, Query(job=lot.job))}
        if not of_job.keys() >= set(lot.result_ids):
            raise self._damaged()
        results = (of_job[each] for each in lot.result_ids)
        return replace(lot, results=with_reviews(results, lot.reviews))

    def _damaged(self) -> RecordsError:
        return RecordsError(
            _(
                "An entry in {folder} is damaged or missing. Run 'qcbench verify'.",
                folder=self.place,
            )
        )


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Entries hold no cycles, but their many small objects set off searches of the whole heap."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()
