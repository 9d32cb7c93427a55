"""One disposition over all of a lot's tests. The required checks are those of table 9."""

import shutil
from dataclasses import replace
from decimal import Decimal
from itertools import count
from pathlib import Path

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from acceptance import BadInput, Limit, Source
from acceptance.belts import Belt
from bench import Bench, Plan, Records, Result, Simulation, close_review, open_reviews
from bench.api import confirm_tables, issue_protocol
from bench.jobs.issuing import IssueOptions
from bench.jobs.lots.ambient import Ambient
from bench.jobs.lots.history import with_severity
from bench.lab.actors import Actor
from bench.protocols import compose
from bench.protocols.model import Banner, Labels, Tone
from bench.records.entries import Retest
from bench.records.intake import take
from bench.records.outbox import Outbox
from bench.records.sampling import Sampling
from bench.service import Controller
from tests.attending import attend, ended, retest, start_lot
from tests.support import BELT, SPRING

FOUR = ("length", "seating", "appearance", "corner_radii")
LONG = {"length_mm": 2530}
SAMPLE = Sampling(aql=6.5, level="S-1")
"""Of a lot of 20, 2 parts at 0/1."""
WHO = {"by": "QM", "reason": "Looked into"}


def plan(**keys):
    return Plan(**{"part": BELT, "lot": "A", "size": 4} | keys)


def blocks(records, lot, kind, size=None):
    found = (block for each in compose(records, lot.id, size).sections for block in each.blocks)
    return [block for block in found if isinstance(block, kind)]


def labels(records, lot, size=None):
    return [label for each in blocks(records, lot, Labels, size) for label in each.labels]


def test_a_run_in_that_passes_does_not_hide_a_rejection(simulated, qcbench, tmp_path, monkeypatch):
    an_hour = Limit("running_time", "h", None, Decimal(1), None, Source("X", "1", "read"))
    monkeypatch.setattr("acceptance.belts.belt.running_time", lambda *_belt: an_hour)
    rejected = simulated(corner_radii=False).inspect(plan(checks=FOUR))
    run_in = simulated().inspect(plan(procedure="belt-run-in"))
    assert (run_in.verdict, run_in.disposition) == ("pass", "rejected")
    qcbench("report", "--lot", "A", "--out", tmp_path / "a.html")
    page = (tmp_path / "a.html").read_text("utf-8")
    for words in ("REJECTED", rejected.id, "failed again on a double sample", "Running time"):
        assert words in page
    assert "ACCEPTED" not in page


def test_belts_that_broke_hold_the_lot_and_are_never_labelled(simulated, records):
    run_in = simulated(breaks_at_h=3).inspect(plan(size=5, procedure="belt-run-in"))
    lot = simulated().inspect(plan(size=5, checks=FOUR))
    assert (lot.verdict, lot.disposition, labels(records, lot)) == ("pass", "held", [])
    close_review(records, run_in.id, "pass", **WHO)
    [label] = labels(records, lot)
    assert set(label.serials.split(", ")) == set(lot.accepted)
    assert len(lot.accepted) == 2
    assert not {result.serial for result in run_in.results} & set(lot.accepted)


def test_a_belt_that_broke_in_a_single_test_holds_its_lot(simulated):
    simulated(breaks_at_h=1).run("belt-run-in", BELT, "A-0001", lot="A")
    assert simulated().inspect(plan(size=2)).disposition == "held"


@pytest.mark.long
def test_nine_failures_in_ten_leave_a_lot_sorted_and_not_green(simulated, records):
    lot = simulated(rate_factor=0.8, **{"1:rate_factor": 1}).inspect(plan(part=SPRING, size=10))
    [banner] = blocks(records, lot, Banner)
    assert (lot.verdict, lot.disposition) == ("pass", "sorted")
    assert (banner.word, banner.tone) == ("SORTED: 1 of 10 fit", Tone.DOUBT)


def test_length_alone_earns_no_stamp_until_a_table_adds_the_rest(
    simulated, records, qcbench, write
):
    lot = simulated().inspect(plan(size=3, supplier="Acme"))
    assert (lot.disposition, lot.missing_checks) == ("accepted", FOUR[1:])
    assert blocks(records, lot, Banner)[0].word == "ACCEPTED for length only"
    assert [label.stamp for label in labels(records, lot)] == [""]
    real = {"simulated": False, "job": "real"}
    results = [replace(each, id=each.serial, **real) for each in lot.results]
    lot = replace(lot, id="real", result_ids=lot.accepted, **real)
    records.append_all([*results, lot])
    rows = "".join(f"{serial},1,1,1\n" for serial in lot.accepted)
    table = write("eye.csv", f"serial,seating,appearance,corner_radii\n{rows}")
    judged = qcbench("judge", table, "--part", BELT, "--lot", "A", "--json").json
    assert (judged["disposition"], judged["missing_checks"]) == ("accepted", [])
    assert [label.stamp for label in labels(records, lot)] == ["Inspection stamp"]


def test_a_rejected_lot_is_held_until_a_reason_for_resubmitting_it_is_given(simulated, records):
    first = simulated(**LONG).inspect(plan(size=20, sampling=SAMPLE))
    again = simulated().inspect(plan(size=20, sampling=SAMPLE))
    assert (again.verdict, again.disposition, len(again.accepted)) == ("pass", "held", 18)
    last = simulated().inspect(plan(size=20, sampling=SAMPLE, resubmission="Sorted by the maker"))
    assert (last.disposition, last.whole.fit_count) == ("sorted", 18)
    assert not {result.serial for result in first.results} & set(last.whole.fit)
    told = " ".join(blocks(records, last, Banner)[0].lines)
    assert f"{first.id} rejected the lot. It was resubmitted: 'Sorted by the maker'" in told
    assert "sets aside the sample and doubled repeat of GOST 10286-75, 3.3" in last.reasons[1]


@pytest.mark.parametrize(("allowed", "verdict"), [(1, "review"), (2, "pass")])
def test_a_pass_after_more_retests_than_the_plan_allows_is_for_review(records, allowed, verdict):
    with Controller(Simulation(), records) as controller:
        start_lot(controller, plan(size=1, max_retests=allowed), pauses=True)
        for _retest in range(2):
            attend(controller, until="conclude")
            retest(controller, controller.state.retestable.id, "Again")
        attend(controller)
        lot = ended(controller).lot_result
    assert [result.verdict for result in lot.results] == ["pass", "pass", verdict]
    assert "Retests: 2." in blocks(records, lot, Banner)[0].lines[0]


def test_a_single_part_is_allowed_one_retest(simulated):
    result = simulated(**LONG).run("belt-length", BELT, "1")
    result = simulated(**LONG).run("belt-length", BELT, "1", retest=Retest(result.id, "Again"))
    result = simulated().run("belt-length", BELT, "1", retest=Retest(result.id, "Again"))
    assert result.verdict == "review"


def test_a_failed_sample_counts_though_its_lot_is_stopped_and_closed(simulated, records):
    for number in "12":
        bench = simulated(lambda e: isinstance(e, Result) and bench.stop(), **LONG)  # noqa: B023
        stopped = bench.inspect(plan(lot=number, size=20, sampling=SAMPLE, supplier="Acme"))
        assert (stopped.verdict, stopped.disposition) == ("aborted", "rejected")
    closed = simulated().resume(close=True)
    assert (closed.verdict, closed.disposition) == ("incomplete", "rejected")
    following = plan(lot="3", size=20, sampling=SAMPLE, supplier="ACME")
    assert with_severity(following, records, True).sampling.severity == "tightened"


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"supplier": "Acme Ltd", "lot": "B"}, "the supplier 'Acme'"),
        ({"supplier": "Аcmе", "lot": "B"}, "the supplier 'Acme'"),
        ({"part": "C-2500"}, f"the part '{BELT}'"),
        ({"lot": "А"}, "the lot 'A'"),
        ({"serials": ("Во1",)}, "B01 / Во1"),
    ],
)
def test_a_near_match_is_pointed_out(simulated, keys, words):
    first = plan(size=1, supplier="Acme", serials=("B01",))
    simulated(**LONG).inspect(first)
    lot = simulated().inspect(replace(first, **keys))
    assert words in " ".join(lot.whole.notes)
    assert lot.accepted == (() if "serials" in keys else ("B01",))


def test_another_supplier_s_lot_of_the_same_number_is_another_lot(simulated):
    simulated(**LONG).inspect(plan(size=1, supplier="Acme"))
    assert simulated().inspect(plan(size=1, supplier="Bolt")).disposition == "accepted"


def test_a_plant_joins_its_stations_inspections_in_whatever_order_they_come(records, tmp_path):
    with Records(tmp_path / "first") as first, Records(tmp_path / "second") as second:
        Bench(Simulation(specimen=LONG), first).inspect(plan(size=1))
        lot = Bench(Simulation(), second).inspect(plan(size=1))
        confirm_tables(second, BELT, Actor("QM"))
        issue = issue_protocol(second, lot.id, Actor("QM"), IssueOptions(format="html"))
        for station in (second, first):
            parcel = Outbox(station.database).parcel(station.head().chain, 0)
            assert take(records.database, parcel, station.folder.name).problem is None
    assert (lot.disposition, records.get(lot.id).disposition) == ("accepted", "rejected")
    assert records.get(issue.id) == issue


def test_labels_follow_sets_and_never_span_groups(simulated, records):
    """Appendix 5: group 2 is 2495 to 2502.5 mm, and group 3 goes on to 2510 mm."""
    lengths = [2496, 2501, 2497, 2504, 2498, 2505]
    bench = simulated(**{f"{n}:length_mm": mm for n, mm in enumerate(lengths, start=1)})
    lot = bench.inspect(plan(size=6, serials="{n}", options={"set_size": 3}))
    assert [each.serials for each in lot.sets] == [("1", "3", "5"), ("2", "4", "6")]
    assert [each.serials for each in labels(records, lot, 3)] == ["1, 3, 5", "2", "4, 6"]


def test_any_check_can_be_made_on_a_sample_and_repeated_on_twice_as_many(simulated):
    sampled = plan(size=10, checks=FOUR[:2], sampling=Sampling(samples={"length": 3, "seating": 2}))
    assert len(simulated().inspect(sampled).results) == 3
    lot = simulated(seating=False).inspect(replace(sampled, lot="B"))
    assert (lot.disposition, sum(result.repeat for result in lot.results)) == ("rejected", 4)
    with pytest.raises(BadInput, match="Did you mean 'length'"):
        replace(sampled, sampling=Sampling(samples={"lenght": 3})).scheme()


def test_the_room_is_asked_for_once_and_held_to_a_standard_that_sets_it(simulated, monkeypatch):
    bench = simulated(lambda event: isinstance(event, Result) and bench.stop())
    assert bench.inspect(plan(size=2, ambient="ask")).plan["ambient"]["temperature_c"] == 20
    monkeypatch.setattr("bench.jobs.lots.inspection.ask_ambient", None)
    assert bench.resume().plan["ambient"]["humidity_percent"] == 50
    limit = Limit.around("temperature", "°C", Decimal(23), Decimal(5), Source("X", "1", "read"))
    monkeypatch.setattr(Belt, "ambient_limits", lambda _belt, _checks: (limit,))
    [held] = simulated().inspect(plan(size=1, ambient=Ambient(28))).ambient
    assert held.verdict == "pass"
    with pytest.raises(BadInput, match="asks for 18 … 28 °C"):
        simulated().inspect(plan(ambient=Ambient(28.1)))


def test_the_lots_of_the_first_release_have_a_disposition(records):
    records.folder.mkdir()
    shutil.copyfile(Path(__file__).parents[2] / "released/6e8b73e.sqlite", records.database.name)
    found = {(lot.verdict, lot.disposition) for lot in records.lots()}
    assert ("aborted", "held") in found
    assert all(disposition for _verdict, disposition in found)


_SERIAL = st.sampled_from("123")
_STEP = st.one_of(
    st.tuples(
        st.just("inspect"),
        st.lists(st.sampled_from([2500, 2500, 2500, 2530, 2517.42]), min_size=3, max_size=3),
        st.sampled_from([None, 0]),
        st.sampled_from([None, "Reworked"]),
    ),
    st.tuples(st.just("wear"), _SERIAL),
    st.tuples(st.just("test"), _SERIAL, st.sampled_from([2500, 2530]), st.booleans()),
    st.tuples(st.just("review"), st.sampled_from(["pass", "fail"])),
)
_FOLDERS = count()


@pytest.mark.long
@settings(max_examples=15, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(_STEP, min_size=2, max_size=6))
def test_no_order_of_acts_labels_a_failed_or_worn_part_or_hides_a_rejection(tmp_path, steps):
    with Records(tmp_path / str(next(_FOLDERS))) as records:
        _take(records, [("inspect", [2500] * 3, None, None), *steps])
        results, lots = list(records.results()), list(records.lots())
        replaced = {result.retest.of for result in results if result.retest}
        unfit = {
            r.serial
            for r in results
            if r.procedure == "belt-run-in"
            or (r.id not in replaced and r.decided.verdict != "pass")
        }
        newest = {lot.job: lot for lot in lots}.values()
        rejections = [lot for lot in newest if lot.verdict == "fail"]
        cleared = [lot for lot in newest if lot.verdict == "pass" and lot.plan["resubmission"]]
        for lot in newest:
            assert not unfit & {
                s for each in labels(records, lot) for s in each.serials.split(", ")
            }
            told = " ".join(blocks(records, lot, Banner)[0].lines)
            for rejection in rejections:
                assert rejection.id in told
                if not any(each.recorded_at > rejection.recorded_at for each in cleared):
                    assert lot.disposition in ("held", "rejected")


def _take(records, steps):
    def bench(**specimen):
        return Bench(Simulation(specimen=specimen, build={"axis": "none"}), records)

    singles = {}
    for step in steps:
        match step:
            case "inspect", lengths, allowed, reason:
                keys = {"max_rejects": allowed, "resubmission": reason, "decision_rule": "review"}
                belts = {f"{n}:length_mm": mm for n, mm in enumerate(lengths, start=1)}
                bench(**belts).inspect(plan(size=3, serials="{n}", **keys))
            case "wear", serial:
                bench().run("belt-run-in", BELT, serial, lot="A", options={"stop_after_h": 0.01})
            case "test", serial, length_mm, is_retest:
                again = (
                    Retest(singles[serial], "Again") if is_retest and serial in singles else None
                )
                made = bench(length_mm=length_mm).run(
                    "belt-length", BELT, serial, lot="A", retest=again
                )
                singles[serial] = made.id
            case "review", verdict:
                for waiting in open_reviews(records)[:1]:
                    close_review(records, waiting.id, verdict, **WHO)
