"""Every later release must open, whole, a store of each schema that was ever released."""

import json
import shutil
import sqlite3
from contextlib import closing
from pathlib import Path

import pytest

from bench.records.chain import row_of
from bench.records.entries import LotResult, Result
from bench.records.schema import REVISION

RELEASED = Path(__file__).with_name("released")


@pytest.fixture(params=range(1, int(REVISION) + 1))
def released(request, records):
    """Puts the store in the data folder. Gives its bodies as they were written, and its head."""
    records.folder.mkdir()
    copy = shutil.copyfile(RELEASED / f"{request.param}.sqlite", records.database.name)
    with closing(sqlite3.connect(copy)) as database:
        bodies = [json.loads(body) for (body,) in database.execute("SELECT body FROM entries")]
    return bodies, (RELEASED / f"{request.param}.head").read_text(encoding="ascii")


def as_far_as(written, read):
    """What was read, less the fields that have been added since it was written."""
    if isinstance(written, dict) and isinstance(read, dict):
        return {key: as_far_as(written[key], read[key]) for key in written.keys() & read.keys()}
    if isinstance(written, list) and isinstance(read, list):
        return [as_far_as(*pair) for pair in zip(written, read, strict=True)]
    return read


def test_every_field_of_every_entry_and_every_trace_is_read(released, records):
    bodies, _head = released
    entries = [records.get(body["id"]) for body in bodies]
    assert {entry.kind for entry in entries} >= {"result", "lot", "review", "calibration"}
    for body, entry in zip(bodies, entries, strict=True):
        assert as_far_as(body, json.loads(row_of(entry)["body"])) == body
        if isinstance(entry, Result) and entry.trace:
            assert len(list(records.trace(entry))) == entry.trace.polls


def test_its_lot_resumes_and_its_chain_goes_on(released, qcbench):
    bodies, head = released
    assert qcbench("resume").status == 0
    verified = qcbench("verify", "--head", head, "--json")
    assert (verified.status, verified.json["entries"]) == (0, len(bodies) + 2)


def test_its_protocols_are_written(released, records, qcbench, tmp_path):
    for entry in (*records.find(LotResult), *records.find(Result)):
        assert qcbench("report", entry.id, "--out", tmp_path / f"{entry.id}.html").status == 0
