from datetime import timedelta

import pytest

from acceptance import BadInput
from bench import Bench, Plan, Result, Simulation
from bench.api import approve_part, draft_part
from bench.lab.actors import Actor
from bench.records.entries import MasterCheck
from bench.station.events import Notice
from tests.support import KGF, SPRING

MASTER = {"name": "R-1", "part": SPRING, "value": 42 * KGF, "tolerance": 2}
CHECK = ("master", "check", "--part", SPRING, "--value", 42 * KGF, "--tolerance", 2, "--simulate")
RUN = ("run", "spring-force", SPRING, "--simulate")


def inspect(records, size, watch=lambda _event, _site: None, specimen=None, **master):
    site = Simulation(specimen=specimen or {}, master=MASTER | master)
    bench = Bench(site, records, watchers=[lambda event: watch(event, site)])
    return bench.inspect(Plan(part=SPRING, lot="1", size=size))


def test_a_failed_check_blocks_testing_and_lists_the_results_since_the_last_good_one(
    qcbench, tmp_path
):
    qcbench(*RUN, "--serial", "before")
    assert qcbench(*CHECK).status == 0
    qcbench(*RUN, "--serial", "since")
    failed = qcbench(*CHECK, "--build", "cell_drift_percent=1", "--json")
    assert (failed.status, failed.json["value"]) == (1, pytest.approx(42.42 * KGF, abs=1))
    assert [each["serial"] for each in failed.json["results_in_doubt"]] == ["since"]
    assert (qcbench(*RUN).status, qcbench("check", "--simulate", "--rig", "spring").status) == (
        2,
        1,
    )
    listed = qcbench("master", "list", "--simulate", "--out", tmp_path / "drift.svg")
    assert "since" in listed.out
    assert "Checks against the master" in (tmp_path / "drift.svg").read_text(encoding="utf-8")
    assert (qcbench(*CHECK).status, qcbench(*RUN).status, qcbench("verify").status) == (0, 0, 0)


@pytest.mark.parametrize(("drift_mm", "status"), [(0, 0), (0.2, 1)])
def test_a_block_shows_a_shifted_datum(qcbench, drift_mm, status):
    block = ("--value", 135, "--tolerance", 0.05, "--rig", "spring", "--simulate", "--json")
    ran = qcbench("master", "check", *block, "--build", f"gauge_drift_mm={drift_mm}")
    assert (ran.status, ran.json["value"]) == (status, pytest.approx(135 + drift_mm, abs=0.01))


def test_a_gain_that_drifts_by_one_percent_a_part_stops_the_lot(records):
    def drift(event, site):
        if isinstance(event, Result):
            site.rig.sensors["force"].gain += 0.01

    lot = inspect(records, 8, drift, {"rate_factor": 0.875}, every_parts=2)
    assert [each.verdict for each in lot.results] == ["fail", "fail", "error"]
    assert [each.passed for each in records.find(MasterCheck)] == [True, False]
    with pytest.raises(BadInput, match="Nothing may be tested"):
        Bench(Simulation(), records).resume()


def test_the_station_files_master_may_be_a_part_of_the_library(records):
    draft = draft_part(records, {"part": SPRING, "name": "REF-1"}, None, Actor("Eve"))
    approve_part(records, draft.id, Actor("Quinn"))
    assert inspect(records, 1, part="REF-1", every_parts=5).verdict == "pass"
    assert [each.passed for each in records.find(MasterCheck)] == [True]


def test_a_check_falls_due_by_the_hour(records):
    def pass_time(event, site):
        if isinstance(event, Result):
            utc = site.rig.clock.utc
            site.rig.clock.utc = lambda: utc() + timedelta(hours=5)

    assert inspect(records, 4, pass_time, every_h=8).verdict == "pass"
    assert len(list(records.find(MasterCheck))) == 2


def test_a_run_of_rejects_prompts_for_a_check(records):
    inspect(records, 4, specimen={"rate_factor": 0.8}, after_rejects=3)
    assert [each.passed for each in records.find(MasterCheck)] == [True]


def test_a_station_with_no_master_is_told_and_never_prompted(simulated):
    notices = []
    bench = simulated(
        lambda event: isinstance(event, Notice) and notices.append(event), rate_factor=0.8
    )
    bench.inspect(Plan(part=SPRING, lot="1", size=6))
    assert [each.text[:20] for each in notices] == ["Rejects in a row: 5."]
