"""Listens in on a simulated rig's axis."""

import time

PATIENCE_S = 30
_MST = 3
"""TMCL's motor stop."""


def tap_stops(device, moments=None, now=time.perf_counter):
    """The moments at which it receives a stop."""
    moments, receive = [] if moments is None else moments, device.receive

    def tap(data):
        if data[1:2] == bytes([_MST]):
            moments.append(now())
        return receive(data)

    device.receive = tap
    return moments


def wait_until(condition):
    deadline_s = time.monotonic() + PATIENCE_S
    while not condition():
        if time.monotonic() > deadline_s:
            raise TimeoutError
        time.sleep(0.02)
