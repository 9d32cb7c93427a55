"""A line controller that takes one lot through a station. It needs only paho-mqtt.

    python feeder.py belt-1 "C-2500 T" 2026-117 200 --host broker.lan

It acts on the station's retained state, and repeats a command until that state moves on. So it
rides out a restart of the broker or of the station. Put your own machinery in `load` and `sort`.
"""

import argparse
import json
import os
import queue
import socket
import sys
import uuid
from datetime import UTC, datetime, timedelta

from paho.mqtt import client as mqtt

EXPIRY = timedelta(seconds=15)
REPEAT_S = 1
PASSING_REFUSALS = ("expired", "conflict", "unknown")


def load(serial):
    """Put the part in the fixture, and move clear."""


def sort(part):
    """Take the part out, to its bin."""
    print(part["serial"], part["verdict"], part["bin"], part["group"] or "-", flush=True)


class Feeder:
    def __init__(self, client, topic, plan):
        self.client, self.topic, self.plan = client, topic, plan
        self.state = {"online": False}
        self.attempt = uuid.uuid4().hex
        self.handled = set()
        self.verdict = None

    def hear(self, leaf, message):
        if leaf == "state":
            self.state = message
            self.act()
        elif leaf == "result" and message["lot"] == self.plan["lot"]:
            if self.is_new(message["id"]):
                sort(message)
        elif leaf == "lot" and message["lot"] == self.plan["lot"]:
            self.verdict = message["verdict"]
        elif leaf == "reply" and not message["accepted"] and self.attempt in str(message["id"]):
            if message["code"] not in PASSING_REFUSALS:
                sys.exit(message["error"])
            self.attempt = uuid.uuid4().hex

    def act(self):
        state, number = self.state, self.plan["lot"]
        if not state["online"]:
            return
        jobs = [job["job"] for job in state["resumable"] if job["lot"] == number]
        if state["lot"] and state["lot"]["lot"] == number:
            if state["last"] and self.is_new(state["last"]["id"]):
                sort(state["last"])
            if state["prompt"]:
                self.answer(state["prompt"])
            elif not state["busy"]:
                self.verdict = state["lot"]["verdict"] or "error"
        elif jobs:
            self.send(uuid.uuid4().hex, "resume", job=jobs[0])
        elif not state["busy"]:
            self.send("open", "open_lot", plan=self.plan)

    def answer(self, prompt):
        if prompt["key"] in ("serial", "load"):
            serial = prompt["serial"] or f"{self.plan['lot']}-{prompt['unit']:04}"
            if self.is_new(prompt["id"]):
                load(serial)
            self.send(prompt["id"], "loaded", serial=serial, prompt=prompt["id"])
        elif prompt["key"] == "clear":
            self.send(prompt["id"], "answer", answer="yes", prompt=prompt["id"])
        else:
            self.send(prompt["id"], "stop", reason=f"The feeder cannot answer '{prompt['key']}'.")

    def is_new(self, name):
        new = name not in self.handled
        self.handled.add(name)
        return new

    def send(self, name, command, **keys):
        """A command with the same id acts only once."""
        expires_at = (datetime.now(UTC) + EXPIRY).isoformat()
        heading = {"id": f"{self.attempt}-{name}", "expires_at": expires_at, "command": command}
        self.client.publish(f"{self.topic}/command", json.dumps(heading | keys))


def connect(options, topic, inbox):
    def subscribe(client, _userdata, _flags, code, _properties):
        if code.is_failure:
            print(f"The broker refused: {code}", file=sys.stderr)
        client.socket().setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        client.subscribe([(f"{topic}/{leaf}", 1) for leaf in ("state", "result", "lot", "reply")])

    client = mqtt.Client(mqtt.CallbackAPIVersion.VERSION2)
    client.on_connect = subscribe
    client.on_message = lambda _client, _userdata, message: inbox.put(message)
    if options.username:
        client.username_pw_set(options.username, os.environ.get("FEEDER_PASSWORD"))
    if options.ca_file:
        client.tls_set(options.ca_file)
    client.reconnect_delay_set(1, 4)
    client.connect_async(options.host, options.port, keepalive=10)
    client.loop_start()
    return client


def main():
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    for name in ("station", "part", "lot"):
        parser.add_argument(name)
    parser.add_argument("size", type=int)
    parser.add_argument("--host", default="localhost")
    parser.add_argument("--port", type=int, default=1883)
    parser.add_argument("--username", help="Its password is in FEEDER_PASSWORD.")
    parser.add_argument("--ca-file", help="Use TLS, and trust this issuer.")
    options = parser.parse_args()

    topic, inbox = f"qcbench/v1/{options.station}", queue.Queue()
    plan = {"part": options.part, "lot": options.lot, "size": options.size}
    feeder = Feeder(connect(options, topic, inbox), topic, plan)
    while feeder.verdict is None:
        try:
            message = inbox.get(timeout=REPEAT_S)
        except queue.Empty:
            feeder.act()
        else:
            feeder.hear(message.topic.rpartition("/")[2], json.loads(message.payload))
    print("lot", options.lot, feeder.verdict)
    return {"pass": 0, "fail": 1, "review": 4}.get(feeder.verdict, 3)


if __name__ == "__main__":
    sys.exit(main())
