from dataclasses import replace

import pytest

from acceptance import BadInput, Verdict
from bench import Plan, Result
from bench.jobs.lots.history import with_severity
from bench.records.sampling import sampling_used
from tests.support import BELT, as_toml

SMALL = {"aql": 6.5, "level": "S-1"}
"""For a lot of 20: 2 parts at 0/1, or 3 when tightened."""


@pytest.fixture
def plan(write):
    def make(lot="1", supplier="Acme", size=20, keys=None, **sampling):
        table = {"part": BELT, "lot": lot, "size": size, "supplier": supplier, **(keys or {})}
        return Plan.load(write("plan.toml", as_toml(table | {"sampling": sampling})))

    return make


@pytest.fixture
def history(simulated, records, plan):
    """Stores copies of one rejected lot, which cost far less than inspecting more."""
    lot = simulated(length_mm=2530).inspect(plan("model", "Other", **SMALL))

    def store(*numbers, severity="normal", **changes):
        sampling = lot.plan["sampling"] | {"severity": severity}
        changes["plan"] = lot.plan | {"supplier": "ACME", "sampling": sampling}
        for number in numbers:
            name = f"copy-{len(list(records.lots()))}"
            records.append(replace(lot, **{"id": name, "job": name, "lot": number} | changes))

    store.model = lot
    return store


def severity(plan, records, simulated=True):
    return with_severity(plan, records, simulated).sampling.severity


def test_a_sampled_lot_records_its_plan_and_its_seed(qcbench, plan, tmp_path):
    plan(size=100, aql=4.0, level="S-2")
    lot = qcbench("lot", tmp_path / "plan.toml", "--simulate", "--json").json
    drawn = qcbench(
        "sample",
        "--lot-size",
        100,
        "--aql",
        "4,0",
        "--level",
        "s-2",
        "--seed",
        lot["seed"],
        "--json",
    ).json
    assert (lot["verdict"], len(lot["accepted"]), lot["supplier"]) == ("pass", 100, "Acme")
    assert [lot["sampling"][key] for key in ("sample_size", "accept", "reject")] == [3, 0, 1]
    assert [result["unit"] for result in lot["results"]] == drawn["units"]


def test_a_plan_can_stop_at_the_first_decisive_reject(simulated, plan):
    lot = simulated(length_mm=2530).inspect(plan(size=1000, aql=1.0, stop_early=True))
    assert (lot.verdict, len(lot.results)) == (Verdict.FAIL, 3)


def test_inspecting_all_sets_the_standards_sample_aside(simulated, plan):
    keys = {"checks": ["length", "corner_radii"]}
    for rule, count in (("standard", 3), ("all", 4)):
        lot = simulated().inspect(plan(size=4, keys=keys, rule=rule))
        assert sum("corner_radii" in result.values for result in lot.results) == count


def test_two_rejected_lots_tighten_that_supplier_alone(history, simulated, records, plan):
    history("1", "2")
    lot = simulated().inspect(plan("3", **SMALL))
    assert (sampling_used(lot.plan).severity, len(lot.results)) == ("tightened", 3)
    assert "Two lots were rejected" in lot.reasons[1]
    assert severity(plan("3", "Other", **SMALL), records) == "normal"


def test_simulated_lots_are_no_part_of_a_real_history(history, records, plan):
    history("1", "2")
    assert severity(plan("3", **SMALL), records, simulated=False) == "normal"
    history("1", "2", simulated=False)
    assert severity(plan("3", **SMALL), records, simulated=False) == "tightened"


def test_resubmitted_and_undecided_lots_do_not_count(history, records, plan):
    history("1", "1")
    history("2", verdict=Verdict.ERROR)
    assert severity(plan("3", **SMALL), records) == "normal"


def test_a_reduced_lot_over_its_acceptance_number_brings_normal_back(history, records, plan):
    reduced = plan("next", allow_reduced=True, **SMALL)
    history(*"0123456789", verdict=Verdict.PASS)
    history("a", severity="reduced", verdict=Verdict.PASS)
    assert severity(reduced, records) == "reduced"
    history("b", severity="reduced", verdict=Verdict.PASS, job="b")
    records.append(replace(history.model.results[0], id="reject", job="b"))
    assert severity(reduced, records) == "normal"


def test_stopped_sampling_is_resumed_only_on_purpose(history, records, plan):
    history("1", "2")
    history(*"34567", severity="tightened")
    with pytest.raises(BadInput, match="has stopped"):
        severity(plan("8", **SMALL), records)
    assert severity(plan("8", severity="tightened", **SMALL), records) == "tightened"


def test_a_resumed_lot_keeps_its_severity_and_its_sample(history, simulated, plan):
    bench = simulated(lambda event: isinstance(event, Result) and bench.stop())
    stopped = bench.inspect(plan("9", **SMALL))
    history("1", "2")
    lot = simulated().resume()
    assert (stopped.verdict, lot.verdict) == (Verdict.ABORTED, Verdict.PASS)
    assert (sampling_used(lot.plan).severity, len(lot.results)) == ("normal", 2)


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"aql": 1.2}, "no AQL of 1.2"),
        ({"aql": 15}, "10 at most"),
        ({"level": "I"}, "needs an aql"),
        ({"aql": 1, "rule": "all"}, "'single' only"),
        ({"aql": 1, "level": "IV"}, "sampling.level"),
        ({"aql": 1, "stop_erly": True}, "stop_early"),
        ({"aql": 1, "keys": {"max_rejects": 1}}, "Remove max_rejects"),
        ({"aql": 1, "size": 1001}, "at most 1000"),
    ],
)
def test_a_bad_plan_is_refused(plan, keys, words):
    with pytest.raises(BadInput, match=words):
        plan(**keys)


@pytest.mark.parametrize(("aql", "level"), [("1%", "s3"), ("1,0 %", "S3"), ("1", "s-3")])
def test_an_aql_and_a_level_are_read_as_people_type_them(qcbench, aql, level):
    found = qcbench("sample", "--lot-size", 1000, "--aql", aql, "--level", level, "--json").json
    assert (found["code_letter"], found["sample_size"], found["accept"]) == ("E", 13, 0)


@pytest.mark.parametrize(("aql", "level", "words"), [("%", "I", "number"), ("1", "IV", "III")])
def test_an_aql_or_a_level_that_is_none_is_refused(qcbench, aql, level, words):
    ran = qcbench("sample", "--lot-size", 1000, "--aql", aql, "--level", level)
    assert ran.status == 2
    assert words in ran.err
