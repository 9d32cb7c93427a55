"""Setting a station up from the panel."""

import pytest

from bench import Simulation
from bench.records.entries import Calibration, MasterCheck
from bench.service import SingleTest
from tests.attending import asked, attend, ended, give_answer, start_test
from tests.support import KGF, SPRING


@pytest.fixture
def client(served):
    """Of a rig that is parked at 144 mm, and whose frame gives 1 mm in 10 kN."""
    client = served(site=Simulation(build={"frame_n_mm": 10_000, "cell_response_s": 0.2}))
    start_test(client.controller, SingleTest(part=SPRING))
    attend(client.controller)
    return client


def done(client, path, **keys):
    reply = client.post(f"/api/station/{path}", json={"operator": "Eve"} | keys)
    assert reply.is_success, reply.text
    while question := asked(client.controller):
        give_answer(client.controller, question.id, question.hint or "yes")
    return ended(client.controller)


def test_a_jog_moves_the_axis_by_what_was_typed(client):
    carriage = client.controller.site.rig.frame.carriage
    before_mm = carriage.actual()[0]
    assert "The span is" in done(client, "set-up", step="jog", by_mm=2).outcome
    assert carriage.actual()[0] == pytest.approx(before_mm + 2, abs=0.1)


def test_the_frames_deflection_is_measured(client):
    words = done(client, "set-up", step="deflection", master_mm=130).outcome.split()
    assert float(words[-2]) / float(words[3]) == pytest.approx(10_000, rel=0.1)


def test_the_cell_is_timed(client):
    outcome = done(client, "set-up", step="response", master_mm=130).outcome
    assert 0.1 < float(outcome.partition("within ")[2].split()[0]) < 1


def test_a_failed_check_against_a_master_is_shown_and_blocks_testing(client, records):
    master = {"part": SPRING, "value": 42 * KGF, "tolerance": 2}
    assert "measured" in done(client, "master", master=master).outcome
    failure = done(client, "master", master=master | {"value": 400}).failure
    assert "Nothing may be tested" in failure
    assert [each.passed for each in records.find(MasterCheck)] == [True, False]
    assert client.post("/api/test", json={"operator": "A", "test": {"part": SPRING}}).is_error


def test_a_certificate_is_entered(client, records):
    certificate = {"certificate": "C-17", "due_on": "2099-01-31", "uncertainty_percent": 0.1}
    assert "C-17" in done(client, "certificate", item="force", certificate=certificate).outcome
    [entry] = records.find(Calibration)
    assert (entry.item, entry.operator, str(entry.due_on)) == ("force", "Eve", "2099-01-31")
    assert "C-17" in client.get("/station").text


def test_the_plants_warnings_outlast_a_job_and_a_refusal(client):
    client.controller.warn(("The clock is wrong.",))
    client.post("/api/test", json={"operator": "A", "test": {"part": "nothing"}})
    done(client, "set-up", step="jog", by_mm=1)
    assert client.get("/api/state").json()["warnings"] == ["The clock is wrong."]
