"""Listens in on a served rig's axis."""

import time

PATIENCE_S = 30
_MST = 3
"""TMCL's motor stop."""


def tap_stops(device):
    """The moments at which it receives a stop."""
    moments, receive = [], device.receive

    def tap(data):
        if data[1:2] == bytes([_MST]):
            moments.append(time.perf_counter())
        return receive(data)

    device.receive = tap
    return moments


def wait_until(condition):
    deadline_s = time.monotonic() + PATIENCE_S
    while not condition():
        if time.monotonic() > deadline_s:
            raise TimeoutError
        time.sleep(0.02)
