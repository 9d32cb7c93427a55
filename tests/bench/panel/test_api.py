import asyncio
import csv
import json
from dataclasses import replace

import httpx
import pytest

from acceptance import Verdict
from bench import Plan, Simulation
from bench.panel.access import Access
from bench.panel.app import make_app
from tests.attending import PATIENCE_S, asked, attend, ended, give_answer
from tests.support import BELT, SPRING


def test_a_program_inspects_a_lot_and_reads_its_records(served):
    client = served(**{"2:rate_factor": 0.85})
    order = {"operator": "PLC", "request": "1", "plan": {"part": SPRING, "lot": "L", "size": 2}}
    for _twice in range(2):
        assert client.post("/api/lot", json=order).json()["lot"]["size"] == 2
    assert client.post("/api/lot", json=order | {"request": "2"}).status_code == 409
    while asked(client.controller):
        question = client.get("/api/state").json()["question"]
        client.post("/api/answer", json={"question": question["id"], "answer": "yes"})

    lot = client.get("/api/state").json()["lot"]
    assert lot["counts"] == {"pass": 1, "fail": 1}
    assert client.get(f"/api/records/{lot['id']}").json()["accepted"] == ["L-0001"]
    [failed] = client.get("/api/results", params={"verdict": "fail"}).json()["results"]
    assert failed["serial"] == "L-0002"
    export = client.get(f"/api/records/{lot['id']}/export.csv").content.decode("utf-8-sig")
    assert {row["serial"] for row in csv.DictReader(export.splitlines())} == {"L-0001", "L-0002"}


@pytest.mark.parametrize(
    ("body", "problem"),
    [
        ("[1]", "one JSON object"),
        ("{", "one JSON object"),
        ("[" * 100_000, "one JSON object"),
        ('{"operator": "A", "test": {"prat": "x"}}', "Did you mean 'part'?"),
        ('{"operator": "", "test": {"part": "C-2500"}}', "1 to 100 characters"),
        ('{"operator": "A", "test": {"part": "\\ud800"}}', "designation"),
        ('{"operator": "A", "test": {"part": "C-2500", "options": {"set_size": NaN}}}', "finite"),
    ],
    ids=range(7),
)
def test_a_bad_order_is_explained_and_starts_nothing(served, body, problem):
    client = served()
    reply = client.post("/api/test", content=body, headers={"Content-Type": "application/json"})
    assert reply.status_code == 400
    assert problem in reply.json()["error"]
    assert not client.controller.state.busy


def test_a_refusal_comes_in_english_and_in_the_language_asked_for(served):
    reply = served().get("/api/limits", params={"part": "x", "lang": "ru"}).json()
    assert reply["error"].startswith("'x' is not a known designation.")
    assert reply["message"].startswith("Обозначение «x» не распознано.")


def test_the_stream_begins_with_the_present_state_and_beats_while_nothing_changes(served):
    with served().stream("GET", "/api/events") as stream:
        lines = filter(None, stream.iter_lines())
        assert next(lines).startswith("retry")
        assert json.loads(next(lines).removeprefix("data: "))["busy"] is False
        assert next(lines) == "event: beat"


@pytest.mark.long
def test_a_long_test_shows_its_hours_its_projection_and_its_interruptions(served):
    client = served(site=Simulation(speed=50_000))
    controller = client.controller
    test = {"part": BELT, "procedure": "belt-run-in"}
    client.post("/api/test", json={"operator": "Inspector", "test": test})
    question = attend(controller, until="first_outer_length")
    give_answer(controller, question.id, question.hint.replace(".", ","))
    give_answer(controller, attend(controller, until="load").id, "yes")

    def projects(state):
        return state.progress and "projected_percent" in state.progress.figures

    controller.wait_for(projects, PATIENCE_S)
    client.post("/api/stop")
    job = ended(controller).resumable
    assert [each["job"] for each in client.get("/api/interrupted").json()["jobs"]] == [job]
    client.post("/api/resume", json={"operator": "Foreman", "job": job})
    while question := controller.wait_for(lambda s: s.question or projects(s), PATIENCE_S).question:
        give_answer(controller, question.id, "yes")
    with client.stream("GET", "/api/events?screen=test") as stream:
        frames = (
            json.loads(line[6:]) for line in stream.iter_lines() if line.startswith("data: {")
        )
        state = next(frame for frame in frames if frame["progress"])
    assert 0 < state["progress"]["done"] < state["progress"]["total"]
    assert "Projected" in state["regions"]["stage"]
    assert "Stopped by the operator." in state["regions"]["figures"]
    assert "Stretch, %" in state["regions"]["chart"]


def test_every_page_of_the_records_opens_and_shows_serials_as_text(served, simulated):
    serials = ("<b>1</b>", "2", "3")
    plan = Plan(part=BELT, lot="<i>", size=3, serials=serials, options={"set_size": 2})
    lot = simulated(length_sd_mm=1).inspect(plan)
    client = served()
    expected = {
        "/records?lot=<i>": "&lt;b&gt;1&lt;/b&gt;",
        "/records?show=lots": "ACCEPTED",
        "/records?part=x": "is not a known designation",
        "/records?since=2999-01-01": "Nothing matches.",
        "/records/charts": "Moving ranges",
        f"/records/{lot.id}": "Matched set",
        f"/records/{lot.results[0].id}?lang=ru": "Длина",
        f"/records/{lot.results[1].id}": "Force against position",
        "/records/unknown": "There is no record",
    }
    for path, words in expected.items():
        page = client.get(path).text
        assert words in page, path
        assert "<b>1</b>" not in page
        assert "<i>" not in page


def test_a_review_is_closed_once_with_a_name_and_a_reason(served, simulated, records):
    result = replace(simulated().run("belt-length", BELT), id="doubted", verdict=Verdict.REVIEW)
    records.append(result)
    client = served()
    assert "waits for a decision" in client.get("/records/doubted").text
    decision = {"verdict": "pass", "by": "Inspector", "reason": "Measured again by hand"}
    assert client.post("/api/records/doubted/review", json=decision).json()["verdict"] == "pass"
    assert client.post("/api/records/doubted/review", json=decision).status_code == 400
    page = client.get("/records/doubted").text
    assert "Measured again by hand" in page
    assert "waits for a decision" not in page


def test_instruments_are_read_between_tests_and_left_alone_during_one(served):
    client = served()
    order = {"operator": "Inspector", "test": {"part": SPRING}}
    client.post("/api/test", json=order)
    assert client.get("/api/instruments").json()["instruments"] == []
    attend(client.controller)
    dials = {each["role"]: each for each in client.get("/api/instruments").json()["instruments"]}
    assert dials["displacement"]["reading"]["unit"] == "mm"
    assert "mark10" in client.get("/station/instruments").text


def test_with_no_station_the_records_are_shown_and_no_order_is_taken(simulated, records):
    result = simulated().run("belt-length", BELT, "B-1")
    transport = httpx.ASGITransport(make_app(records, None, Access()))
    client = httpx.AsyncClient(transport=transport, base_url="http://localhost")
    assert "B-1" in asyncio.run(client.get("/records", params={"part": "C-2500 T"})).text
    for path in ("/api/test", "/api/stop", f"/api/records/{result.id}/review"):
        assert asyncio.run(client.post(path, json={})).status_code == 404


def test_a_protocol_is_issued_and_downloaded_as_it_was_kept(served, simulated):
    lot = simulated().inspect(Plan(part=BELT, lot="A", size=1))
    client = served()
    assert client.post(f"/api/records/{lot.id}/issue", json={}).status_code == 400
    issue = client.post(f"/api/records/{lot.id}/issue", json={"by": "A. Lee"}).json()
    assert issue["statement"] == "ACCEPTED for length only"
    assert issue["number"] in client.get(f"/records/{lot.id}").text
    first, again = (client.get(f"/api/records/{issue['id']}/protocol.pdf").content for _ in "12")
    assert (first[:4], first) == (b"%PDF", again)
