"""What the screens and exports say of loads, searches and curves."""

import csv
from dataclasses import replace

import pytest

from acceptance import Verdict
from bench import Plan, Simulation
from bench.panel.live import regions
from bench.service import SingleTest, State
from tests.attending import (
    PATIENCE_S,
    asked,
    attend,
    ended,
    give_answer,
    resume,
    start_lot,
    start_test,
)
from tests.support import BELT, KGF, SPRING


def stopped_under_load(controller):
    def stop(event):
        if getattr(event, "force_n", 0) > 100:
            controller.stop()

    controller.watchers.append(stop)
    start_lot(controller, Plan(part=SPRING, lot="R", size=1))
    attend(controller)
    controller.watchers.clear()
    return ended(controller)


def test_a_load_alarm_follows_the_force_and_goes_with_the_load(served):
    controller = served().controller
    stopped = stopped_under_load(controller)
    assert "data-focus>Release the load" in regions(stopped, "test", "en")["prompt"]
    resume(controller, stopped.resumable)
    attend(controller, until="load")
    state = controller.wait_for(lambda state: state.force_n is not None, PATIENCE_S)
    assert (state.alarms, state.force_n) == ((), pytest.approx(0, abs=10))


def test_a_load_that_is_taken_off_by_hand_between_jobs_takes_its_alarm_with_it(served):
    client = served()
    controller = client.controller
    assert "still under a load" in stopped_under_load(controller).alarms[0]
    controller.site.rig.frame.fit(None)
    controller.site.rig.clock.sleep(1)
    client.get("/api/state")
    assert controller.wait_for(lambda state: not state.alarms, PATIENCE_S).held_n is None


def test_a_load_alarm_on_a_hand_stand_keeps_saying_to_turn_it_back(served):
    client = served(site=Simulation(build={"axis": "none"}))
    controller = client.controller
    assert "Turn the stand back" in stopped_under_load(controller).alarms[0]
    stopped = controller.state
    client.get("/api/state")
    followed = controller.wait_for(lambda state: state is not stopped, PATIENCE_S)
    assert "Turn the stand back" in followed.alarms[0]


def test_a_served_simulation_gives_each_kind_of_part_its_own_traits(served):
    controller = served(length_sd_mm=1, rate_factor=0.85).controller
    start_test(controller, SingleTest(part=SPRING))
    assert asked(controller).prompt.key == "clear"
    assert "Waiting for you" in regions(controller.state, "test", "en")["stage"]
    attend(controller)
    assert ended(controller).result.verdict == "fail"


def test_a_hand_stand_with_no_gauge_shows_its_bar_and_force_and_no_made_up_height(served):
    controller = served(site=Simulation(build={"axis": "none", "displacement": "none"})).controller
    states = []
    controller.watchers.append(lambda _event: states.append(controller.state))
    start_test(controller, SingleTest(part=SPRING))
    while question := asked(controller):
        give_answer(controller, question.id, question.hint or "yes")
    aiming = next(each for each in states if each.aim and each.sample and each.sample.force_n > 99)
    shown = regions(aiming, "test", "en")
    assert ("<progress" in shown["stage"], shown["chart"]) == (True, "")
    assert ("kgf" in shown["prompt"], "Keep clear" in shown["prompt"]) == (True, False)


def test_the_records_are_searched_charted_and_trended(served, simulated, records):
    lot = simulated(length_sd_mm=1).inspect(Plan(part=BELT, lot="B00", size=3, supplier="Acme"))
    first = lot.results[0]
    records.append(replace(first, id="x", procedure="belt-run-in", verdict=Verdict.ABORTED))
    client = served()
    assert "B00-0002" in client.get("/records?part=2500&serial=b00").text
    assert client.get("/api/results?serial=B00").json()["results"] == []
    assert "Moving ranges" in client.get("/records/charts").text
    assert "3 (100.0 %)" in client.get("/records/trends?by=supplier&supplier=acme").text
    assert "Nothing matches" in client.get("/records/trends?supplier=other").text
    text = client.get(f"/api/records/{first.id}/curve.csv").content.decode("utf-8-sig")
    assert len(list(csv.DictReader(text.splitlines()))) == first.trace.polls


def test_a_worn_part_does_not_go_to_the_good_bin(simulated):
    result = simulated().run("belt-length", BELT)
    taken = result.measurements[0]
    worn = replace(result, measurements=(replace(taken, limit=replace(taken.limit, name="life")),))
    assert (result.bin, worn.bin) == ("accept", "reject")
    assert "not for use" in regions(State(result=worn), "test", "en")["stage"]


def test_a_russian_export_has_its_headings_and_the_standards_units(simulated, qcbench, tmp_path):
    force_n = float(simulated().run("belt-length", BELT).values["measuring_force"])

    def row(*options):
        qcbench("export", "--out", file := tmp_path / "e.csv", *options)
        return next(csv.DictReader(file.read_text(encoding="utf-8-sig").splitlines()))

    assert float(row()["measuring_force_n"]) == force_n
    kgf = row("--printed-units")["measuring_force_kgf"]
    assert (len(kgf) <= 6, float(kgf) * KGF) == (True, pytest.approx(force_n))
    russian = row("--lang", "ru")
    assert (kgf in russian.values(), {"Длина, мм", "Имитация"} <= russian.keys()) == (True, True)
    assert qcbench("judge", tmp_path / "e.csv", "--lot", "1").status == 2
