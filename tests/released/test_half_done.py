"""Every later release opens, verifies, prints and finishes what a release left half done."""

import re
import shutil
from pathlib import Path

import pytest

from bench import LotResult, Result, open_reviews
from bench.language import translate


@pytest.fixture(
    autouse=True, params=sorted(Path(__file__).parent.glob("*.sqlite")), ids=lambda path: path.stem
)
def _store(request, records):
    records.folder.mkdir()
    shutil.copyfile(request.param, records.database.name)


@pytest.mark.parametrize("language", ["en", "ru"])
def test_it_verifies_and_every_protocol_is_printed(records, qcbench, tmp_path, language):
    assert qcbench("verify").status == 0
    for entry in (*records.find(LotResult), *records.find(Result)):
        out = tmp_path / f"{entry.id}.{'pdf' if entry.kind == 'lot' else 'html'}"
        assert qcbench("report", entry.id, "--out", out, "--lang", language).status == 0


def test_its_finished_texts_read_in_russian(records):
    texts = [reason for lot in records.lots() for reason in lot.reasons]
    for result in records.results():
        texts += [*result.notes, *(line.text for line in result.log), result.problem or ""]
    assert len(set(texts)) > 5
    russian = [translate(text, "ru") for text in texts]
    assert [text for text in russian if re.search(r"[a-z]{2,} [a-z]{2,}", text)] == []


def test_its_lot_and_its_run_in_are_resumed_and_its_review_is_closed(records, qcbench):
    lot, run_in = (job.job for job in records.unfinished())
    assert qcbench("resume", lot, "--json").json["verdict"] == "pass"
    resumed = qcbench("resume", run_in, "--json").json
    assert (resumed["verdict"], len(resumed["interruptions"])) == ("pass", 1)
    assert len(open_reviews(records)) == 1
    assert qcbench("review", "--pass", "--by", "QM", "--reason", "Remeasured").status == 0
    assert (records.unfinished(), qcbench("verify").status) == ([], 0)
