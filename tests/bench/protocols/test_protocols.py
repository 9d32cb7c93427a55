import re
import sqlite3
from contextlib import closing
from dataclasses import replace
from datetime import date
from decimal import Decimal
from html.parser import HTMLParser
from io import BytesIO

import pytest
from pypdf import PdfReader

from acceptance import Verdict
from acceptance.decision_rules import DecisionRule
from bench import Plan
from bench.protocols import compose, render
from bench.protocols.model import Labels
from bench.records.entries import Interruption, Override, Review, Standing, Status
from tests.procedures.test_own_parts import spring
from tests.support import BELT, SPRING

HOSTILE = '#panic("x") *a* $b$ @c <script>alert(1)</script> \\ PASS'


class Page(HTMLParser):
    def __init__(self, content):
        super().__init__()
        self.tags, self.attributes, self._pieces = set(), set(), []
        self.feed(content.decode())

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)
        self.attributes |= {name for name, _value in attrs}

    def handle_data(self, data):
        if self.lasttag != "style":
            self._pieces.append(data)

    @property
    def text(self):
        return " ".join(" ".join(self._pieces).split())


@pytest.fixture
def said(records):
    return lambda entry, language="en": Page(render(records, entry.id, "html", language)).text


@pytest.fixture
def pages(records):
    def pages(entry, language="en"):
        reader = PdfReader(BytesIO(render(records, entry.id, "pdf", language)))
        return [" ".join(page.extract_text().split()) for page in reader.pages]

    return pages


@pytest.fixture
def stored(records):
    """Stores a changed copy of an entry."""

    def store(entry, **changes):
        copy = replace(entry, **{"id": "copy", "job": "copy"} | changes)
        records.append(copy)
        return copy

    return store


@pytest.fixture
def belt(simulated):
    return simulated(length_mm=2504).run("belt-length", BELT, "17")


@pytest.fixture
def lot(simulated):
    """Appendix 5 puts 2490 mm in group 1, and 2506 mm in group 3. The fifth belt is too long."""
    bench = simulated(length_mm=2506, **{"1:length_mm": 2490, "5:length_mm": 2530})
    options = {"set_size": 2, "maker": "ЛРТИ", "made": date(2020, 3, 14)}
    return bench.inspect(Plan(part=BELT, lot="A", size=5, serials="B{n}", options=options))


def labels(records, entry, size=None):
    blocks = [block for each in compose(records, entry.id, size).sections for block in each.blocks]
    return [label for block in blocks if isinstance(block, Labels) for label in block.labels]


def test_a_part_s_protocol_says_what_was_judged_and_by_what(belt, said, pages, records):
    wanted = (
        *(BELT, "17", "PASS", "2487.5 … 2517.5 mm", "GOST 10286-75, table 6"),
        *(f"{belt.values['length'].normalize()} mm", "74.3 … 75.7 kgf", "Heidenhain"),
        *(
            "Measuring pulleys (ISO C)",
            "Simple acceptance",
            "rest time is not checked",
            "Not checked: elongation",
        ),
        *("Quality manager", str(records.head())),
    )
    for text in (said(belt), " ".join(pages(belt))):
        assert [words for words in wanted if words not in text] == []


def test_every_page_is_numbered_and_marked_as_simulated(lot, pages):
    found = pages(lot)
    assert len(found) > 2
    for number, text in enumerate(found, start=1):
        assert "SIMULATED — no real part was tested" in text
        assert f"Page {number} of {len(found)}" in text


def test_a_real_protocol_has_no_such_mark(belt, stored, said, pages):
    real = stored(belt, simulated=False)
    assert "SIMULATED" not in said(real) + "".join(pages(real))


def test_a_serial_is_neither_run_nor_translated(simulated, records, pages):
    result = simulated().run("belt-length", BELT, HOSTILE)
    page = Page(render(records, result.id, "html", "ru"))
    assert HOSTILE in page.text
    assert "script" not in page.tags
    assert not page.attributes & {"src", "href"}
    assert HOSTILE.replace(" ", "") in pages(result, "ru")[0].replace(" ", "")


def test_a_russian_protocol_has_no_english_but_names(lot, simulated, said):
    for entry in (lot, simulated().run("spring-force", SPRING)):
        text = said(entry, "ru")
        result = getattr(entry, "results", [entry])[0]
        names = [result.station, result.operator, result.software]
        names += [each.model for each in result.instruments]
        names += [each.certificate or "" for each in result.calibrations]
        for name in sorted(names, key=len, reverse=True):
            text = text.replace(name, "")
        assert re.findall(r"\b(?![0-9a-f]+\b)[A-Za-z][a-z]+\b", text) == []
    assert "2487,5 … 2517,5 мм" in said(lot, "ru")


def test_a_lot_s_protocol_has_its_rejects_sets_and_histogram(lot, said):
    text = said(lot)
    assert re.search(r"did not pass Serial Found Verdict B5 Length — 25(29|30)", text)
    assert re.search(r"Spread 1 B[234], B[234] 3 [0-9.]+ mm In no set B1, B[234]", text)
    assert "Distribution and length groups" in text


def test_each_group_of_accepted_belts_gets_its_label(lot, records):
    pair, short, spare = labels(records, lot)
    assert (pair.title, pair.serials, short.serials) == (BELT, ", ".join(lot.sets[0].serials), "B1")
    values = ["ЛРТИ", "В (ISO C)", "3", "2", "1", "2020-03-14", "A"]
    assert [value for _name, value in pair.pairs] == values
    assert spare.serials in {"B2", "B3", "B4"} - set(lot.sets[0].serials)


def test_only_a_lot_that_stands_accepted_has_labels(lot, records, stored, said):
    later = stored(lot, job=lot.job, verdict=Verdict.FAIL, supersedes=lot.id)
    assert labels(records, lot) == labels(records, later) == []
    assert "Record copy has superseded this verdict." in said(lot)


def test_a_sampled_lot_s_protocol_gives_its_plan(simulated, write, said):
    """MIL-STD-105E: a lot of 20 at level II has code letter C, and at AQL 2.5 that is 5, 0/1."""
    plan = write("plan.toml", f'part = "{BELT}"\nlot = "A"\nsize = 20\n[sampling]\naql = 2.5')
    lot = simulated().inspect(Plan.load(plan))
    text = said(lot)
    assert text.count("sample 5 of 20, accept at 0, reject at 1") == 1
    assert (
        f"Checked on 5 of 20: length. The sample was drawn at random, with the seed {lot.seed}"
        in text
    )


def test_long_lists_follow_the_signatures(qcbench, write, records, said):
    rows = "".join(f"B{number},2530\n" for number in range(20))
    qcbench("judge", write("a.csv", f"serial,length\n{rows}"), "--part", BELT, "--lot", "J")
    signed, annexes = said(next(records.lots())).split("Quality manager")
    assert "B19" not in signed
    assert "Recorded by" in signed
    assert "B19 Length — 2530 mm FAIL" in annexes
    assert "B19 Measured elsewhere: a.csv, row 21." in annexes


def test_a_retest_shows_on_both_protocols(simulated, said):
    first = simulated(length_mm=2530).run("belt-length", BELT, "17", lot="A")
    other = simulated().run("belt-length", BELT, "17", lot="B")
    second = simulated().run("belt-length", BELT, "17", lot="A")
    assert second.id in said(first)
    assert "There are later results" in said(first)
    assert first.id in said(second)
    assert other.id not in said(second)


def test_an_override_and_the_calibration_that_it_set_aside_are_shown(belt, stored, said):
    overdue = Standing("force", Status.OVERDUE, "K-77", date(2020, 1, 2), date(2021, 1, 2))
    text = said(stored(belt, calibrations=(overdue,), override=Override("A. Lee", "Rush job")))
    assert "by leave of A. Lee: 'Rush job'" in text
    assert "K-77 2020-01-02 2021-01-02 overdue" in text


def test_an_interruption_is_shown_with_its_cause(belt, stored, said):
    lost = Interruption(belt.started_at, belt.recorded_at, "The power failed.")
    assert re.search(
        "Resumed at Cause .* The power failed", said(stored(belt, interruptions=(lost,)))
    )


def test_a_value_that_only_the_guard_band_fails_is_explained(belt, stored, said):
    near = replace(belt.measurements[0], value=Decimal("2517.4"), uncertainty=Decimal("0.25"))
    guarded = (DecisionRule.GUARD_BAND.apply(near),)
    text = said(stored(belt, measurements=guarded, verdict=Verdict.FAIL))
    assert "conformity to be proven. Length — 2517.40 mm, within the guard band" in text
    assert "2517.40 mm ±0.25 mm 60 FAIL" in text  # The ratio is 30 mm over twice 0.25 mm.


def test_a_closed_review_gives_the_verdict(belt, stored, said, records):
    result = stored(belt, verdict=Verdict.REVIEW)
    assert "has yet to decide" in said(result)
    shared = (
        "recorded_at",
        "simulated",
        "station",
        "job",
        "procedure",
        "part",
        "standard",
        "serial",
    )
    review = Review(
        **{name: getattr(result, name) for name in shared},
        id="review",
        operator="A. Lee",
        verdict=Verdict.FAIL,
        result_id=result.id,
        reason="Measured again",
    )
    records.append(review)
    assert "FAIL A result that was in doubt was decided by A. Lee." in said(result)
    assert "Measured again" in said(review)


def test_a_fault_of_the_bench_does_not_blame_the_part(belt, stored, pages):
    failed = stored(belt, verdict=Verdict.ERROR, problem="The gauge sent '\x00'.", measurements=())
    assert "says nothing about the part. The gauge sent" in pages(failed)[0]


def test_a_record_that_was_edited_is_not_to_be_signed(belt, records, said):
    assert "Do not sign" not in said(belt)
    with closing(sqlite3.connect(records.folder / "records.sqlite")) as database, database:
        triggers = database.execute("SELECT name FROM sqlite_master WHERE type = 'trigger'")
        for (name,) in triggers.fetchall():
            database.execute(f"DROP TRIGGER {name}")
        database.execute("""UPDATE entries SET body = replace(body, '"17"', '"18"')""")
    assert f"Do not sign. These records were changed after they were stored: {belt.id}" in said(
        belt
    )


def test_a_real_record_is_found_before_a_newer_simulated_one(
    belt, stored, simulated, qcbench, tmp_path
):
    stored(belt, simulated=False)
    simulated().run("belt-length", BELT, "17")
    ran = qcbench("report", "--serial", "17", "--out", tmp_path / "a.HTML", "--json")
    assert ran.json["id"] == "copy"
    assert (tmp_path / "a.HTML").read_bytes().startswith(b"<!DOCTYPE html>")


@pytest.mark.parametrize(
    ("arguments", "name", "words"),
    [
        (["nothing"], "a.pdf", "no record 'nothing'"),
        (["--lot", "Z"], "a.pdf", "No record"),
        ([], "a.pdf", "Give either"),
        (["nothing"], "a.docx", ".pdf, .html"),
    ],
)
def test_bad_input_writes_nothing(qcbench, tmp_path, arguments, name, words):
    ran = qcbench("report", *arguments, "--out", tmp_path / name)
    assert (ran.status, list(tmp_path.iterdir())) == (2, [])
    assert words in ran.err


def test_a_value_is_printed_to_the_last_digit_of_its_uncertainty(belt, stored, said):
    round_one = replace(belt.measurements[0], value=Decimal(2500), uncertainty=Decimal("0.24"))
    assert "2500.00 mm" in said(stored(belt, measurements=(round_one,)))


def test_only_a_standards_limits_are_said_to_come_from_a_scan(belt, simulated, said):
    drawn = simulated().run("spring-force", spring(forces=[(45, 350)]))
    assert ("from a scan" in said(belt), "from a scan" in said(drawn)) == (True, False)
