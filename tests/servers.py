"""A real Mosquitto and a real PostgreSQL, on free loopback ports, and a client to watch with."""

import json
import os
import secrets
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path

import psycopg
import pytest
from paho.mqtt import client as mqtt

from tests import wine
from tests.support import as_toml

PATIENCE_S = 90
ROOT = Path(__file__).parents[1]


def program(name, package):
    folders = [os.environ["PATH"], "/usr/sbin", *sorted(Path("/usr/lib/postgresql").glob("*/bin"))]
    found = os.name == "posix" and shutil.which(name, path=os.pathsep.join(map(str, folders)))
    if not found:
        lacking = pytest.fail if os.environ.get("QCBENCH_REQUIRE_ALL") else pytest.skip
        lacking(f"This needs {name}, on a POSIX system. Debian has it in the package {package}.")
    return found


def run_program(folder, name, package, *arguments):
    if wine.IS_WINE and wine.shell(f"command -v {name} >/dev/null") == 0:
        assert wine.shell(f"cd {wine.quoted(folder)} && {wine.quoted(name, *arguments)} 2>&-") == 0
    else:
        command = [program(name, package), *arguments]
        subprocess.run(command, cwd=folder, check=True, capture_output=True)


def eventually(condition, patience_s=PATIENCE_S):
    deadline_s = time.monotonic() + patience_s
    while not (outcome := condition()):
        assert time.monotonic() < deadline_s, "It never happened."
        time.sleep(0.02)
    return outcome


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


class Process:
    """One that can be killed, and started again."""

    def __init__(self, arguments, log, **options):
        self.arguments, self.log, self.options = [str(each) for each in arguments], log, options
        self.running = None

    def __enter__(self):
        self.start()
        return self

    def __exit__(self, *_exception):
        self.kill()

    def start(self):
        with self.log.open("ab") as log:
            self.running = subprocess.Popen(
                self.arguments, stdin=subprocess.DEVNULL, stdout=log, stderr=log, **self.options
            )
        eventually(self.is_ready)

    def is_ready(self):
        return True

    def signal(self, name):
        self.running.send_signal(name if wine.IS_WINE else signal.Signals[name])

    def kill(self):
        self.running.kill()
        self.running.wait()

    @property
    def output(self):
        return self.log.read_text(encoding="utf-8")


def python(log, *arguments):
    environment = os.environ | {"PYTHONPATH": str(ROOT)}
    return Process([sys.executable, *arguments], log, env=environment)


class Mosquitto(Process):
    def __init__(self, folder, settings="allow_anonymous true"):
        self.folder, self.port = folder, free_port()
        file = folder / "mosquitto.conf"
        basics = f"user root\nset_tcp_nodelay true\nlistener {self.port} 127.0.0.1"
        self._is_beneath = wine.IS_WINE and wine.shell("command -v mosquitto >/dev/null") == 0
        if self._is_beneath:
            name, settings = "mosquitto", wine.with_linux_paths(settings)
        else:
            name = program("mosquitto", "mosquitto")
        file.write_text(f"{basics}\n{settings}\n", encoding="utf-8", newline="\n")
        super().__init__([name, "-c", file], folder / "mosquitto.log")

    def start(self):
        if self._is_beneath:
            self.running = wine.LinuxProcess(self.arguments, self.log)
            eventually(self.is_ready)
        else:
            super().start()

    def is_ready(self):
        assert self.running.poll() is None, self.output
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) == 0

    def file_for(self, name, **keys):
        """A file that puts a station or a collector on this broker."""
        path = self.folder / f"{secrets.token_hex(4)}.toml"
        table = {"name": name, "mqtt": {"host": "127.0.0.1", "port": self.port, **keys}}
        path.write_text(as_toml(table), encoding="utf-8")
        return path


class PostgreSQL(Process):
    password = "the database's secret"

    def __init__(self, durable=False):
        initdb = Path(program("initdb", "postgresql")).resolve()
        self.folder, self.port = Path(tempfile.mkdtemp(prefix="qcbench-")), free_port()
        (self.folder / "password").write_text(self.password)
        options = {"cwd": self.folder}
        if os.geteuid() == 0:  # It refuses to run as root.
            options["user"] = "nobody"
            for path in (self.folder, self.folder / "password"):
                shutil.chown(path, "nobody")
        making = "-D data -U qcbench -A password --pwfile password -E UTF8 --no-locale --no-sync"
        subprocess.run([initdb, *making.split()], check=True, capture_output=True, **options)
        serving = ["-D", "data", "-h", "127.0.0.1", "-p", self.port, "-k", ""]
        arguments = [initdb.with_name("postgres"), *serving, *([] if durable else ["-F"])]
        super().__init__(arguments, self.folder / "log", **options)

    def __exit__(self, *_exception):
        self.kill()
        shutil.rmtree(self.folder)

    def url(self, database):
        return f"postgresql://qcbench@127.0.0.1:{self.port}/{database}"

    def execute(self, url, statement):
        with psycopg.connect(url, password=self.password, autocommit=True) as connection:
            connection.execute(statement)

    def is_ready(self):
        assert self.running.poll() is None, self.output
        try:
            self.execute(self.url("postgres"), "SELECT 1")
        except psycopg.OperationalError:
            return False
        return True

    def kill(self):
        """As in a crash: no checkpoint is made, and the next start has to recover."""
        self.signal("SIGQUIT")
        self.running.wait()

    def new_database(self):
        name = f"plant_{secrets.token_hex(4)}"
        self.execute(self.url("postgres"), f"CREATE DATABASE {name}")
        return self.url(name)


class Line:
    """Hears all that passes under one station's topics, and sends as a line controller would."""

    def __init__(self, broker, station):
        self.topic, self.messages, subscribed = f"qcbench/v1/{station}", [], []
        client = self.client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
        client.on_connect = lambda *_details: client.subscribe(f"{self.topic}/#", 1)
        client.on_subscribe = lambda *_details: subscribed.append(True)
        client.on_message = lambda _client, _data, message: self.messages.append(message)
        client.reconnect_delay_set(0.05, 0.2)
        client.connect("127.0.0.1", broker.port)
        client.loop_start()
        eventually(lambda: subscribed)

    def __enter__(self):
        return self

    def __exit__(self, *_exception):
        self.client.disconnect()
        self.client.loop_stop()

    def heard(self, leaf):
        topic = f"{self.topic}/{leaf}"
        return [json.loads(each.payload) for each in self.messages.copy() if each.topic == topic]

    def state(self, wanted=lambda state: state["online"]):
        """The newest, once it is as wanted."""

        def newest():
            for message in reversed(self.messages.copy()):
                if message.topic == f"{self.topic}/state":
                    return wanted(state := json.loads(message.payload)) and state
            return None

        return eventually(newest)

    def publish(self, leaf, payload, retain=False):
        self.client.publish(f"{self.topic}/{leaf}", payload, 1, retain).wait_for_publish(PATIENCE_S)

    def send(self, payload, retain=False):
        """Gives the reply."""
        before = len(self.heard("reply"))
        self.publish("command", payload, retain)
        return eventually(lambda: self.heard("reply")[before:])[0]

    def command(self, name, **keys):
        return self.send(command(name, **keys))


def command(name, lasts_s=600, **keys):
    expires_at = (datetime.now(UTC) + timedelta(seconds=lasts_s)).isoformat()
    heading = {"id": secrets.token_hex(4), "expires_at": expires_at, "command": name}
    return json.dumps(heading | keys)
