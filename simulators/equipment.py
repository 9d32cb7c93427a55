"""The devices that a simulated rig can be built from, by the names of their drivers."""

from collections.abc import Callable
from dataclasses import dataclass, field

from simulators.clock import VirtualClock
from simulators.devices.delta_ms300 import DeltaMs300
from simulators.devices.device import Device
from simulators.devices.heidenhain import Heidenhain
from simulators.devices.laumas import Laumas
from simulators.devices.mark10 import Mark10
from simulators.devices.tmcl import Tmcl
from simulators.physics.motor import Motor
from simulators.physics.sensor import Sensor

_STEPS_PER_TURN = 51200
_STEPS_PER_MM = 10240


@dataclass(frozen=True)
class Fitted:
    """A device, and the keys that a station file needs in order to use it."""

    device: Device
    settings: dict[str, object] = field(default_factory=dict)


def _tmcl_axis(motor: Motor, clock: VirtualClock) -> Fitted:
    settings = {"steps_per_mm": _STEPS_PER_MM, "acceleration_mm_s2": motor.acceleration}
    return Fitted(Tmcl(motor, clock, _STEPS_PER_MM), dict(settings))


def _tmcl_spindle(motor: Motor, clock: VirtualClock) -> Fitted:
    settings = {"steps_per_turn": _STEPS_PER_TURN, "acceleration_rpm_s": motor.acceleration * 60}
    return Fitted(Tmcl(motor, clock, _STEPS_PER_TURN), dict(settings))


CELLS: dict[str, Callable[[Sensor, VirtualClock], Fitted]] = {
    "laumas": lambda sensor, clock: Fitted(Laumas(sensor, clock)),
    "mark10": lambda sensor, _clock: Fitted(Mark10(sensor)),
}
GAUGES: dict[str, Callable[[Sensor, VirtualClock], Fitted]] = {
    "heidenhain": lambda sensor, _clock: Fitted(Heidenhain(sensor)),
}
AXES: dict[str, Callable[[Motor, VirtualClock], Fitted]] = {
    "tmcl": _tmcl_axis,
}
SPINDLES: dict[str, Callable[[Motor, VirtualClock], Fitted]] = {
    "delta-ms300": lambda motor, clock: Fitted(DeltaMs300(motor, clock)),
    "tmcl": _tmcl_spindle,
}
