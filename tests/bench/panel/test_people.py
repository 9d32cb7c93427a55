"""Logins at the panel, and what follows from who is logged in."""

import pytest

from bench import Bench, Records, Simulation, close_review, log_in
from bench.api import approve_part, draft_part
from bench.lab.accounts import Forbidden
from bench.lab.actors import Actor
from bench.panel.sessions import Sessions
from bench.records.entries import AccountChange
from tests.attending import asked, ended
from tests.support import BELT


@pytest.fixture
def panel(served, staff, records):
    manager = Actor(log_in(records, "quality", staff["quality"]))
    approve_part(records, draft_part(records, {"part": BELT}, None, manager).id, manager)

    def panel(user, **site):
        client = served(site=Simulation(**site))
        client.log_in = lambda name, secret=None: client.post(
            "/api/login", json={"name": name, "password": secret or staff[name]}
        )
        client.log_in(user)
        return client

    return panel


@pytest.fixture
def clock(monkeypatch):
    now_s = [0.0]
    monkeypatch.setattr("bench.panel.app.Sessions", lambda store: Sessions(store, lambda: now_s[0]))
    return now_s


def say_yes(client, question):
    return client.post("/api/answer", json={"question": question.id, "answer": "yes"})


def attend(client, until=None):
    while (question := asked(client.controller)) and question.prompt.key != until:
        say_yes(client, question).raise_for_status()
    return question


def test_a_lot_outlives_an_idle_login_and_the_next_shift_signs_its_own_parts(clock, panel, records):
    client = panel("operator")
    client.post("/api/lot", json={"plan": {"part": BELT, "lot": "L", "size": 2}, "pauses": True})
    question = attend(client, until="next")
    clock[0] += 599
    assert client.get("/api/session").json()["name"] == "operator"
    clock[0] += 2
    assert say_yes(client, question).status_code == 401
    assert client.get("/api/state").json()["busy"]
    client.log_in("#engineer", "739146")
    attend(client)
    assert [each.operator for each in records.results()] == ["operator", "engineer"]


def test_repeated_failures_wait_longer_whether_by_name_or_by_badge(clock, panel):
    client = panel("operator")
    tries = [client.log_in(name, "0000").status_code for name in ("quality", "#quality") * 2]
    assert tries == [403, 403, 403, 429]
    assert client.log_in("quality").status_code == 429
    clock[0] += 2
    assert client.log_in("quality").status_code == 200


def test_an_operator_retests_only_within_the_plan(panel):
    client = panel("operator")
    client.post("/api/lot", json={"plan": {"part": BELT, "lot": "L", "size": 1}, "pauses": True})
    for status in (200, 403):
        attend(client, until="conclude")
        order = {"result": client.controller.state.retestable.id, "reason": "Dust"}
        assert client.post("/api/retest", json=order).status_code == status


def test_a_manager_overrides_beside_the_operator_with_their_own_password(panel, staff):
    client = panel("operator", build={"certificates": "overdue"})
    for by, status in (("engineer", 403), ("quality", 200)):
        override = {"by": by, "reason": "Urgent", "password": staff[by]}
        reply = client.post("/api/test", json={"test": {"part": BELT}, "override": override})
        assert reply.status_code == status
    attend(client)
    result = ended(client.controller).result
    assert (result.operator, result.override.by) == ("operator", "quality")
    assert "Urgent" in client.get("/records/audit?kind=override").text


def test_no_secret_is_stored_exported_or_logged(panel, staff, records, caplog):
    caplog.set_level("DEBUG")
    client = panel("operator", build={"certificates": "overdue"})
    for number, password in enumerate(("a wrong secret", staff["quality"])):
        override = {"by": "quality", "reason": "Urgent", "password": password}
        order = {"test": {"part": BELT}, "override": override, "request": str(number)}
        client.post("/api/test", json=order)
    attend(client)
    assert ended(client.controller).result.override.by == "quality"
    pages = ("/api/export.jsonl", "/api/parts/library.json", "/api/state", "/records/audit")
    files = (each for each in records.folder.rglob("*") if each.is_file())
    seen = [caplog.text.encode(), *(client.get(page).content for page in pages)]
    seen += [each.read_bytes() for each in files if each.name != "passwords.json"]
    for secret in (b"'s secret", b"wrong secret", b"#quality", b"$argon2"):
        assert not any(secret in each for each in seen)


def test_nobody_closes_their_own_review(staff, records):
    name = log_in(records, "quality", staff["quality"])
    bench = Bench(Simulation(specimen={"length_mm": 2517.5}), records, operator_name=name)
    result = bench.run("belt-length", BELT, decision_rule="review")
    with pytest.raises(Forbidden, match="another person"):
        close_review(records, result.id, "pass", by=name, reason="Mine")


def test_a_disabled_account_is_logged_out_and_the_last_manager_stays(panel):
    operator, manager = panel("operator"), panel("quality")
    for name, status in (("operator", 200), ("quality", 400)):
        reply = manager.post("/api/accounts/change", json={"name": name, "enabled": False})
        assert reply.status_code == status
    assert operator.get("/api/parts").status_code == 401
    assert operator.log_in("operator").status_code == 403


def test_a_backup_has_no_secret_and_recovery_leaves_an_entry(staff, qcbench, tmp_path, monkeypatch):
    qcbench("backup", "--out", backup := tmp_path / "b.sqlite")
    assert not any(word in backup.read_bytes() for word in (b"argon2", b"secret", b"#quality"))
    qcbench("restore", backup, "--data", folder := tmp_path / "restored")
    assert "Log in first" in qcbench("run", "belt-length", BELT, "--simulate", "--data", folder).err
    monkeypatch.setenv("QCBENCH_NEW_PASSWORD", "a new beginning")
    qcbench("users", "recover", "quality", "--data", folder)
    with Records(folder) as restored:
        assert log_in(restored, "Quality", "a new beginning") == "quality"
        assert list(restored.find(AccountChange))[-1].recovered
