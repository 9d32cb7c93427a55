"""Every act, by every role and by nobody, through every front. A new one needs a line here."""

import asyncio
import json
from datetime import UTC, datetime, timedelta
from shlex import split

import click
import httpx
import pytest

from bench import Plan, Simulation, log_in
from bench.api import Bench, approve_part, draft_part
from bench.cli.entry import qcbench as root
from bench.lab.actors import Actor
from bench.mqtt import commands
from bench.mqtt.broker import Broker
from bench.mqtt.link import Message
from bench.mqtt.remote import Remote
from bench.mqtt.topics import Leaf
from bench.panel.access import Access
from bench.panel.app import make_app
from bench.service import Controller
from bench.station.mqtt_keys import MqttKeys
from tests.test_manual import commands_under

ANYONE, OPERATOR, ENGINEER, QUALITY = PEOPLE = (None, "operator", "engineer", "quality")
LISTED, LOOSE = "C-2500 T", "C-2000 T"
RUN = "run belt-length --simulate --specimen no=1"

# Most are given something that is refused once they have been let in, so nothing has to run.
COMMANDS = {
    f"{RUN} {LISTED}": OPERATOR,
    f"{RUN} {LISTED} --check appearance": ENGINEER,
    f"{RUN} {LOOSE}": ENGINEER,
    f"{RUN} {LISTED} --override Urgent --override-by USER": QUALITY,
    "lot listed.toml --simulate --specimen no=1": OPERATOR,
    "lot lenient.toml --simulate --specimen no=1": ENGINEER,
    "resume --fault nonsense": OPERATOR,
    "release --simulate": OPERATOR,
    "demo": ENGINEER,
    f"judge belts.csv --part '{LOOSE}' --lot J": ENGINEER,
    "curve curve.csv --part '4x32x120 D81-5-73' --zero-at 120 --lot J": ENGINEER,
    "setup home --simulate --rig gauging": ENGINEER,
    "setup jog --by 99 --simulate": ENGINEER,
    "setup datum --master 1e6 --simulate": ENGINEER,
    "setup deflection --master 1e6 --simulate": ENGINEER,
    "setup response --master 1e6 --simulate": ENGINEER,
    "setup stand --simulate": ENGINEER,
    "master check --simulate": ENGINEER,
    "calibrate add nothing --certificate 1 --uncertainty 1 --simulate": ENGINEER,
    "calibrate run nothing --reference 1 --certificate 1 --uncertainty 1 --simulate": ENGINEER,
    "parts add listed.toml": ENGINEER,
    "parts approve nothing": QUALITY,
    "parts retire nothing": QUALITY,
    "parts import listed.toml": QUALITY,
    "review nothing --pass --reason Fine": QUALITY,
    "issue nothing --out p.html": QUALITY,
    f"confirm {LISTED} --by USER": QUALITY,
    "restore nothing": QUALITY,
    "users add quality --role quality": QUALITY,
    "users change quality --role quality": QUALITY,
    "users change USER": OPERATOR,
}
COMMANDS_THAT_ARE_NO_ACT = {
    *("limits", "keys", "sample", "init", "read", "check", "simulate", "replay", "serve"),
    *("records", "report", "export", "verify", "backup", "publish", "collect"),
    *("stats capability", "stats gauge-rr", "stats yield", "master list"),
    *("calibrate fit", "calibrate list", "calibrate since"),
    *("design belt-drive", "design fit", "design spring"),
    *("autostart add", "autostart list", "autostart remove", "autostart run"),
    *("parts list", "parts show", "parts export", "users list"),
    "users recover",  # The way back in. It has a test of its own.
}

LOT = {"part": LISTED, "lot": "L", "size": 9}
CERTIFICATE = {"item": "nothing", "certificate": {"certificate": "1", "uncertainty": 1}}
POSTS = [
    ("/api/stop", {}, ANYONE),
    ("/api/logout", {}, ANYONE),
    ("/api/login", {}, ANYONE),
    ("/api/active", {}, OPERATOR),
    ("/api/test", {"test": {"part": LISTED}}, OPERATOR),
    ("/api/test", {"test": {"part": LOOSE}}, ENGINEER),
    ("/api/lot", {"plan": LOT}, OPERATOR),
    ("/api/lot", {"plan": LOT | {"max_retests": 9}}, ENGINEER),
    ("/api/resume", {"job": "nothing"}, OPERATOR),
    ("/api/resume", {"job": "nothing", "override": {"by": "quality", "reason": "Late"}}, QUALITY),
    ("/api/release", {}, OPERATOR),
    ("/api/answer", {"question": "none", "answer": "yes"}, OPERATOR),
    ("/api/skip", {"question": "none", "reason": "Lost"}, OPERATOR),
    ("/api/retest", {"result": "none", "reason": "Dust"}, OPERATOR),
    ("/api/station/check", {}, OPERATOR),
    ("/api/station/set-up", {"step": "jog", "by_mm": 99}, ENGINEER),
    ("/api/station/master", {}, ENGINEER),
    ("/api/station/certificate", CERTIFICATE, ENGINEER),
    ("/api/parts/preview", {"part": {}}, OPERATOR),
    ("/api/parts/try", {"part": {}}, ENGINEER),
    ("/api/parts/add", {"part": {}}, ENGINEER),
    ("/api/parts/import", {"file": ""}, QUALITY),
    ("/api/parts/{id}/approve", {}, QUALITY),
    ("/api/parts/{id}/retire", {}, QUALITY),
    ("/api/records/{id}/review", {"verdict": "pass", "reason": "Fine"}, QUALITY),
    ("/api/records/{id}/issue", {}, QUALITY),
    ("/api/accounts/add", {"name": "quality"}, QUALITY),
    ("/api/accounts/change", {"name": "nobody", "role": "quality"}, QUALITY),
]
LIVE_PAGES = {"/login", "/test", "/station/instruments", "/api/instruments", "/api/session"}
LIVE_PAGES |= {"/api/state", "/api/events"}
"""Every other page needs a login."""

LINE = [
    ("stop", {}, ANYONE),
    ("run", {"part": LISTED}, OPERATOR),
    ("run", {"part": LOOSE}, ENGINEER),
    ("open_lot", {"plan": LOT}, OPERATOR),
    ("open_lot", {"plan": LOT | {"sampling": {"aql": 10}}}, ENGINEER),
    ("resume", {"job": "nothing"}, OPERATOR),
    ("loaded", {"serial": "1"}, OPERATOR),
    ("answer", {"prompt": "none", "answer": "yes"}, OPERATOR),
]


def may(user, least):
    return PEOPLE.index(user) >= PEOPLE.index(least)


@pytest.fixture
def manager(records, staff, monkeypatch, user):
    """Has approved one part. The user's login is in the environment."""
    manager = Actor(log_in(records, "quality", staff["quality"]))
    approve_part(records, draft_part(records, {"part": LISTED}, None, manager).id, manager)
    if user:
        monkeypatch.setenv("QCBENCH_USER", user)
        monkeypatch.setenv("QCBENCH_PASSWORD", staff[user])
    return manager


def at_rest(controller):
    controller.stop()
    controller.wait_for(lambda state: not state.busy, 60)


def test_every_command_route_and_order_has_a_rule(records):
    paths = {
        " ".join(path) for path, each in commands_under(root) if not isinstance(each, click.Group)
    }
    ruled = {path for path in paths for line in COMMANDS if f"{line} ".startswith(f"{path} ")}
    assert paths - ruled == COMMANDS_THAT_ARE_NO_ACT
    routes = make_app(records, Controller(Simulation(), records), Access()).routes
    changing = {r.path for r in routes if set(getattr(r, "methods", ())) - {"GET", "HEAD"}}
    assert changing == {path for path, _body, _least in POSTS}
    assert set(commands._ORDERS) == {name for name, _keys, _least in LINE}


@pytest.mark.parametrize("user", PEOPLE)
def test_the_command_line(user, manager, records, qcbench, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("QCBENCH_NEW_PASSWORD", "another secret")
    monkeypatch.setattr("bench.cli.commands.demo.JOBS", [(lambda b: b.run(None, LOOSE), {"no": 1})])
    write("listed.toml", f'part = "{LISTED}"\nlot = "L"\nsize = 1')
    write("lenient.toml", f'part = "{LISTED}"\nlot = "L"\nsize = 1\nmax_rejects = 1')
    write("belts.csv", "serial,length\n1,2000\n")
    write("curve.csv", "travel (mm),force (N)\n" + "".join(f"{mm},{8 * mm}\n" for mm in range(60)))
    halted = Bench(Simulation(faults=["silence@1s"]), records, actor=manager)
    halted.inspect(Plan(part=LISTED, lot="R", size=1))
    for line, least in COMMANDS.items():
        head = records.head()
        ran = qcbench(*split(line.replace("USER", user or "quality")))
        refused = "Log in first" in ran.err or "and this needs" in ran.err
        assert refused != may(user, least), (line, ran.err)
        assert not refused or (ran.status, records.head()) == (2, head), line


@pytest.mark.parametrize("user", PEOPLE)
def test_the_panel(user, manager, records, staff, monkeypatch):
    monkeypatch.setenv("QCBENCH_USER", "quality")  # The server's own login is not the browser's.
    monkeypatch.setenv("QCBENCH_PASSWORD", staff["quality"])

    async def try_all(app, controller):
        transport = httpx.ASGITransport(app)
        async with httpx.AsyncClient(transport=transport, base_url="http://localhost") as client:
            for path, body, least in POSTS:
                if user:
                    await client.post("/api/login", json={"name": user, "password": staff[user]})
                head = records.head()
                reply = await client.post(path.format(id="nothing"), json=body)
                refused = reply.status_code in (401, 403)
                assert refused != may(user, least), (path, body, reply.text)
                assert not refused or (records.head(), controller.state.busy) == (head, False)
                at_rest(controller)
            pages = {r.path for r in app.routes if "GET" in getattr(r, "methods", ())}
            for path in pages - {"/api/events"}:
                reply = await client.get(path.format(id="nothing", kind="csv"))
                locked = reply.status_code == 401 or "/login" in reply.headers.get("location", "")
                assert locked == (user is None and path not in LIVE_PAGES), path

    with Controller(Simulation(), records) as controller:
        asyncio.run(try_all(make_app(records, controller, Access()), controller))


@pytest.mark.parametrize("user", PEOPLE)
def test_the_line(user, manager, records):
    expiry = (datetime.now(UTC) + timedelta(hours=1)).isoformat()

    async def try_all(controller):
        remote = Remote(Broker("s", MqttKeys("localhost", remote_control=True)), controller)
        for number, (name, keys, least) in enumerate(LINE):
            command = {"id": number, "expires_at": expiry, "command": name, "operator": "quality"}
            await remote.hear(
                Message("s", Leaf.COMMAND, json.dumps(command | keys).encode(), False)
            )
            reply = await remote._replies.get()
            assert (reply.get("code") == "forbidden") != may(user, least), (name, reply)
            at_rest(controller)

    with Controller(Simulation(), records) as controller:
        asyncio.run(try_all(controller))
    assert {(each.operator, each.proved) for each in records.results()} <= {(user, True)}
