"""What tests in several folders share."""

import json

from drivers.links import Link
from simulators.clock import VirtualClock

BELT = "Ремень В-2500 Т ГОСТ 10286-75"
SPRING = "Пружина 4x32x120 ОСТ2 Д81-5-73"
KGF = 9.80665
DRAWING = {
    "name": "S",
    "revision": 1,
    "spring": {
        "kind": "compression",
        "force_unit": "N",
        "free_height_mm": 120,
        "free_height_tolerance_mm": 1.5,
        "tolerance_percent": 10,
        "rate": 8,
        "forces": [{"height_mm": 80, "force": 320}],
    },
}


class Transcript:
    """A port that expects these requests in this order, and gives these replies."""

    def __init__(self, *exchanges):
        self.clock = VirtualClock()
        self.link = Link(lambda: self, self.clock, timeout_s=0.25)
        self.left = [tuple(map(_as_bytes, exchange)) for exchange in exchanges]
        self._reply = b""

    def write(self, data):
        assert self.left, f"{data!r} was not expected"
        request, self._reply = self.left.pop(0)
        assert data == request

    def read(self, timeout_s):
        reply, self._reply = self._reply, b""
        self.clock.sleep(0 if reply else timeout_s)
        return reply

    def close(self):
        pass


def _as_bytes(frame):
    return bytes.fromhex(frame) if isinstance(frame, str) else frame


def is_at_rest(rig):
    """Whether a simulated rig's motors are still, and stay so."""
    motors = [
        motor
        for motor in (rig.frame.carriage, rig.frame.spindle)
        if motor and motor is not rig.wheel
    ]
    return all(motor.actual()[1] == 0 for motor in motors)


def as_toml(table, prefix=""):
    tables = {key: value for key, value in table.items() if isinstance(value, dict)}
    lines = [f"{key} = {json.dumps(value)}" for key, value in table.items() if key not in tables]
    for key, value in tables.items():
        lines += [f"[{prefix}{key}]", as_toml(value, f"{prefix}{key}.")]
    return "\n".join(lines)
