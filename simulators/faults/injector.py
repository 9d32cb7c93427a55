"""Sets faults off in a rig, each at its time or its step."""

import math
from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from simulators.clock import VirtualClock
from simulators.faults.fault import KINDS, SIZED, Fault
from simulators.faults.line import LINE_KINDS, FaultyLine
from simulators.physics.motor import Motor
from simulators.physics.sensor import Sensor
from simulators.rig import Rig
from simulators.wording import _

T = TypeVar("T")

_OVERLOAD = 1.5
_WILD_MM = 30.0
_ZERO_SHIFT = 0.025
"""Of the cell's capacity."""
_DATUM_SLIP_MM = -10.0
_CREEP_S = 10.0


class Injector:
    def __init__(
        self, rig: Rig, faults: Sequence[Fault], clock: VirtualClock, chance: Random
    ) -> None:
        """Raises `ValueError` for a fault in an instrument that the rig does not have."""
        self._clock = clock
        self._chance = chance
        self._faults = faults
        self._switches: list[tuple[Fault, Callable[[bool], None]]] = []
        self._on: set[int] = set()
        motors = {"axis": rig.frame.carriage, "spindle": rig.frame.spindle}
        for fault in sorted(faults, key=lambda each: each.kind not in SIZED):  # Nearest the sensor.
            wanted = [fault.instrument] if fault.instrument else KINDS[fault.kind]
            if fault.kind == "guard" and rig.io:
                wanted = ["io"]
            role = fault.instrument = next((each for each in wanted if rig.device_in(each)), None)
            if role is None:
                raise ValueError(
                    _(
                        "This rig has no {role} for '{kind}' to strike.",
                        role=wanted[0],
                        kind=fault.kind,
                    )
                )
            if fault.kind in ("guard", "slip", "left-in"):
                self._afflict_rig(fault, rig)
            elif fault.kind in LINE_KINDS:
                continue
            elif fault.kind in SIZED:
                self._shift(fault, rig.sensors[role], -1 if rig.duty.spindle != "none" else 1)
            elif motor := motors.get(role):
                self._afflict_motor(fault, motor)
            else:
                self._afflict_sensor(fault, rig.sensors[role])
        for name, device in rig.devices.items() if faults else ():
            its_own = [fault for fault in faults if rig.device_in(fault.instrument or "") == name]
            rig.devices[name] = FaultyLine(device, its_own, clock, chance, self._switch)

    def reach(self, step: str) -> None:
        for fault in self._faults:
            if fault.step == step:
                fault.step, fault.begins_s = None, self._clock.time_s

    def _switch(self) -> None:
        for number, (fault, switch) in enumerate(self._switches):
            if (on := fault.is_on(self._clock.time_s)) != (number in self._on):
                self._on ^= {number}
                switch(on)

    def _afflict_rig(self, fault: Fault, rig: Rig) -> None:
        def slip(on: bool) -> None:
            rig.frame.update()
            rig.frame.slipping = on

        if fault.kind == "left-in":
            rig.is_left_in = lambda: fault.is_on(self._clock.time_s)
        else:
            self._switches.append((fault, slip if fault.kind == "slip" else rig.open_guard))

    def _shift(self, fault: Fault, sensor: Sensor, loading: int) -> None:
        """A zero moves so that the load seems greater. A drift has its size after an hour."""
        if fault.kind == "datum-slip":
            size = _DATUM_SLIP_MM if fault.size is None else fault.size
        else:
            size = loading * (_ZERO_SHIFT * sensor.capacity if fault.size is None else fault.size)
        shown = sensor.shown

        def shifted(value: float) -> float:
            now_s = sensor.indicator.refreshed_s if sensor.indicator else self._clock.time_s
            share = float(fault.is_on(now_s))
            if share and fault.kind == "drift":
                share = math.log(1 + (now_s - fault.begins_s) / _CREEP_S, 1 + 3600 / _CREEP_S)
            return shown(value) + share * size

        sensor.shown = shifted

    def _afflict_sensor(self, fault: Fault, sensor: Sensor) -> None:
        def spoil(value: float) -> float:
            if fault.kind == "overload":
                return _OVERLOAD * sensor.capacity
            reach = 1.05 * sensor.capacity if fault.instrument == "force" else _WILD_MM
            return self._chance.uniform(-reach, reach) + (fault.instrument != "force") * value

        sensor.shown = self._tampering(fault, sensor.shown, spoil)

    def _afflict_motor(self, fault: Fault, motor: Motor) -> None:
        def spoil(state: tuple[float, float]) -> tuple[float, float]:
            position, speed = state
            off = self._chance.uniform(-_WILD_MM, _WILD_MM)
            return position + off, speed * self._chance.uniform(0, 3)

        if fault.kind in ("frozen", "wild"):
            motor.shown = self._tampering(fault, motor.shown, spoil)
        elif fault.kind == "limit-switch":
            self._switches.append((fault, motor.press_switches))
        elif fault.kind == "runaway":
            self._switches.append((fault, lambda on: setattr(motor, "ignores_stop", on)))
        else:
            self._switches.append((fault, motor.stall))

    def _tampering(
        self, fault: Fault, shown: Callable[[T], T], spoil: Callable[[T], T]
    ) -> Callable[[T], T]:
        last: T | None = None

        def show(value: T) -> T:
            nonlocal last
            value = shown(value)
            if not fault.strikes(self._clock.time_s):
                last = value
                return value
            if fault.kind != "frozen":
                return spoil(value)
            last = value if last is None else last
            return last

        return show
