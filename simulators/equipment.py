"""The devices that a simulated rig can be built from, by the names of their drivers."""

from collections.abc import Callable
from dataclasses import dataclass, field
from random import Random

from simulators.clock import VirtualClock
from simulators.devices.abb_acs import AbbAcs
from simulators.devices.delta_ms300 import DeltaMs300
from simulators.devices.device import Device
from simulators.devices.grbl import Grbl
from simulators.devices.heidenhain import Heidenhain
from simulators.devices.imada import Imada
from simulators.devices.invt import Invt
from simulators.devices.laumas import Laumas
from simulators.devices.mark10 import Mark10
from simulators.devices.mark10_stand import Mark10Stand
from simulators.devices.mitutoyo import Mitutoyo
from simulators.devices.mt_sics import MtSics
from simulators.devices.riftek import Riftek
from simulators.devices.sauter_fh import SauterFh
from simulators.devices.scpi_bridge import ScpiBridge
from simulators.devices.sylvac import Sylvac
from simulators.devices.tenso_m import TensoM
from simulators.devices.tmcl import Tmcl
from simulators.devices.zaber import Zaber
from simulators.physics.motor import Motor
from simulators.physics.sensor import Sensor, round_up

_STEPS_PER_TURN = 51200
_STEPS_PER_MM = 10240
_HAND_GAUGE_STEP_MM = 0.001
STAND_STEP_MM = 0.02

Reach = tuple[float, float]
"""The least and the greatest span that a gauge must be able to read."""


@dataclass(frozen=True)
class Fitted:
    """A device, and the keys that a station file needs in order to use it."""

    device: Device
    settings: dict[str, object] = field(default_factory=dict)
    datum_mm: float = 0.0
    """The span at which a gauge reads zero."""


def _bridge(sensor: Sensor, _clock: VirtualClock) -> Fitted:
    meter = ScpiBridge(sensor)
    bridge = {"sensitivity_mv_v": meter.sensitivity_mv_v, "excitation_v": meter.excitation_v}
    return Fitted(meter, {"rated_load_n": sensor.capacity, **bridge})


def _mount(sensor: Sensor, reach: Reach, finest_mm: float) -> float:
    """Sets a short gauge to read zero at the near end of its reach, and gives that datum."""
    sensor.resolution = max(sensor.resolution, finest_mm)
    sensor.offset = -reach[0]
    return reach[0]


def _mitutoyo(sensor: Sensor, clock: VirtualClock, reach: Reach) -> Fitted:
    datum_mm = _mount(sensor, reach, _HAND_GAUGE_STEP_MM)
    return Fitted(Mitutoyo({1: sensor}, clock), datum_mm=datum_mm)


def _sylvac(sensor: Sensor, _clock: VirtualClock, reach: Reach) -> Fitted:
    return Fitted(Sylvac(sensor), datum_mm=_mount(sensor, reach, _HAND_GAUGE_STEP_MM))


def _riftek(sensor: Sensor, clock: VirtualClock, reach: Reach) -> Fitted:
    sensor.capacity = round_up(reach[1] - reach[0])
    return Fitted(Riftek(sensor, clock), datum_mm=_mount(sensor, reach, 0))


def _axis(device: Device, motor: Motor) -> Fitted:
    return Fitted(device, {"steps_per_mm": _STEPS_PER_MM, "acceleration_mm_s2": motor.acceleration})


def _spindle(device: Device, motor: Motor) -> Fitted:
    return Fitted(
        device, {"steps_per_turn": _STEPS_PER_TURN, "acceleration_rpm_s": motor.acceleration * 60}
    )


def _still(motor: Motor | None = None) -> Sensor:
    """Of a stand, where a rig does not use its cell or its scale."""
    sensor = Sensor(lambda: motor.actual()[0] if motor else 0.0, Random(0), STAND_STEP_MM, float)
    if motor:
        sensor.offset = -motor.lowest
        sensor.shown = lambda count: motor.shown((count, 0.0))[0]
    return sensor


def _stand(cell: Sensor | None, scale: Sensor | None, motor: Motor | None, reach: Reach) -> Fitted:
    datum_mm = 0.0
    if scale:
        datum_mm, scale.noise = _mount(scale, reach, STAND_STEP_MM), float
    stand = Mark10Stand(cell or _still(), scale or _still(motor), motor)
    return Fitted(stand, {"counts_up": True} if motor else {}, datum_mm)


STANDS = {"mark10-stand": _stand}
INVERTERS = ("abb-acs", "delta-ms300", "invt")
CELLS: dict[str, Callable[[Sensor, VirtualClock], Fitted]] = {
    "laumas": lambda sensor, clock: Fitted(Laumas(sensor, clock)),
    "mark10": lambda sensor, _clock: Fitted(Mark10(sensor)),
    "mt-sics": lambda sensor, _clock: Fitted(MtSics(sensor)),
    "scpi-bridge": _bridge,
    "imada": lambda sensor, _clock: Fitted(Imada(sensor)),
    "sauter-fh": lambda sensor, _clock: Fitted(SauterFh(sensor)),
    "mark10-stand": lambda sensor, _clock: _stand(sensor, None, None, (0, 0)),
    "tenso-m": lambda sensor, _clock: Fitted(TensoM(sensor)),
}
GAUGES: dict[str, Callable[[Sensor, VirtualClock, Reach], Fitted]] = {
    "heidenhain": lambda sensor, _clock, _reach: Fitted(Heidenhain(sensor)),
    "mitutoyo": _mitutoyo,
    "riftek": _riftek,
    "sylvac": _sylvac,
    "mark10-stand": lambda sensor, _clock, reach: _stand(None, sensor, None, reach),
}
AXES: dict[str, Callable[[Motor, VirtualClock], Fitted]] = {
    "tmcl": lambda motor, clock: _axis(Tmcl(motor, clock, _STEPS_PER_MM), motor),
    "zaber": lambda motor, _clock: _axis(Zaber(motor, _STEPS_PER_MM), motor),
    "grbl": lambda motor, _clock: Fitted(Grbl(motor)),
    "mark10-stand": lambda motor, _clock: _stand(None, None, motor, (0, 0)),
}
SPINDLES: dict[str, Callable[[Motor, VirtualClock], Fitted]] = {
    "abb-acs": lambda motor, clock: Fitted(AbbAcs(motor, clock)),
    "invt": lambda motor, clock: Fitted(Invt(motor, clock)),
    "delta-ms300": lambda motor, clock: Fitted(DeltaMs300(motor, clock)),
    "tmcl": lambda motor, clock: _spindle(Tmcl(motor, clock, _STEPS_PER_TURN), motor),
    "zaber": lambda motor, _clock: _spindle(Zaber(motor, _STEPS_PER_TURN), motor),
}
