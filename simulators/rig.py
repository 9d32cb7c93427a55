"""A frame with its instruments, and the station file that its commissioning would give."""

import math
from collections.abc import Callable, Collection, Mapping
from copy import copy
from dataclasses import dataclass
from random import Random

from simulators.certificates import LENGTH_REPEATABILITY_MM, NOISE_STEPS, certify, error_within
from simulators.clock import VirtualClock
from simulators.devices.device import Device, UsbAdapter
from simulators.devices.modbus_io import ModbusIo
from simulators.equipment import AXES, CELLS, GAUGES, INVERTERS, SPINDLES, STANDS, Fitted
from simulators.physics.frame import Frame
from simulators.physics.indicator import Indicator
from simulators.physics.motor import Motor
from simulators.physics.sensor import Sensor, round_up
from simulators.specimens import require_within
from simulators.wording import _

_CELL_GIVE_MM = 0.25
_SCREW_GIVE_MM = 0.4
"""Both at the cell's capacity."""
_STEEL_FRAME_N_MM = 20_000.0
_ACCELERATION_MM_S2 = 400.0
_SPEED_MM_S, _STAND_SPEED_MM_S = 40.0, 5.0
_SWITCHES_BEYOND_MM = 2.0
INPUTS = {"part_present": 0, "start": 1, "guard": 2}
OUTPUTS = {"ready": 0, "busy": 1, "fault": 2, "accept": 3, "reject": 4, "review": 5, "retest": 6}
"""How an I/O module is wired."""
_ON_RS_485 = ("laumas", "tmcl", "delta-ms300")
_GAUGE_BEYOND_MM = 3.0
_CALIPER_STEP_MM = 0.01


@dataclass(frozen=True)
class Build:
    """How a rig is equipped. What is left out suits the rig and the part."""

    force: str | None = None
    """A driver's name, as are the next five."""
    displacement: str = "heidenhain"
    """`none` has a hand stand's heights typed."""
    axis: str | None = None
    """`none` tensions a belt by dead weight, and makes a hand stand of a spring rig."""
    stand: str | None = None
    """One instrument for force and travel. It is moved by its keys, unless it is `axis` too."""
    io: str | None = None
    """A module through which a feeder runs the bench."""
    caliper: str | None = None
    """A second gauge, for a drawing's sizes."""
    spindle: str | None = None
    """`none` has the pulleys turned by hand."""
    pulleys: int = 2
    """2 or 4."""
    capacity_n: float | None = None
    """Of the cell."""
    resolution_n: float | None = None
    """Of the cell."""
    frame_n_mm: float | None = None
    """The stiffness of frame and cell."""
    weight_factor: float = 1.0
    """The dead weight over its nominal."""
    baud: int | None = None
    """For the devices on RS-485, which leave the factory at 9600."""
    guard: bool = False
    """Whether a guard's switch is wired."""
    poll_s: float | None = None
    """Of a run-in. By default 30, or less if it is shorter than 30 h."""
    elongation_from_gauge: bool = False
    """As in a station file."""
    certificates: str = "valid"
    """valid, overdue or swapped. With `none`, or on a served rig, the stored ones count."""
    cell_drift_percent: float = 0.0
    """An error that has crept in since the certificate was written."""
    gauge_drift_mm: float = 0.0
    """Likewise."""
    cell_response_s: float = 0.05
    """The length of the cell's moving average."""
    cell_refresh_s: float = 0.0125
    """Between its readings."""
    states_response: bool = True
    """Whether its station file gives those two figures."""
    usb_latency_s: float = 0.0
    """Added to every reply. An FTDI adapter's is 0.016."""
    stall_n: float | None = None
    """The force at which the axis's motor stalls."""
    coast_s: float | None = None
    """In which a pulley with no power comes to rest from its greatest speed."""

    def __post_init__(self) -> None:
        _require_among("force", self.force, CELLS)
        _require_among("displacement", self.displacement, [*GAUGES, "none"])
        _require_among("stand", self.stand, STANDS)
        _require_among("caliper", self.caliper, ("mitutoyo", "sylvac"))
        _require_among("io", self.io, ("modbus-io",))
        _require_among("axis", self.axis, [*AXES, "none"])
        _require_among("spindle", self.spindle, [*SPINDLES, "none"])
        _require_among("pulleys", str(self.pulleys), ("2", "4"))
        _require_among("certificates", self.certificates, ("valid", "overdue", "swapped", "none"))
        require_within("cell_drift_percent", self.cell_drift_percent, -50, 50)
        require_within("gauge_drift_mm", self.gauge_drift_mm, -50, 50)
        require_within("capacity_n", self.capacity_n, 0.1, 100_000)
        require_within("resolution_n", self.resolution_n, 0.0001, 100)
        require_within("frame_n_mm", self.frame_n_mm, 0.001, 1e9)
        require_within("weight_factor", self.weight_factor, 0, 100)
        require_within("baud", self.baud, 9600, 115_200)
        require_within("poll_s", self.poll_s, 0.01, 30)
        require_within("cell_response_s", self.cell_response_s, 0, 5)
        require_within("cell_refresh_s", self.cell_refresh_s, 0, 2)
        require_within("usb_latency_s", self.usb_latency_s, 0, 0.1)
        require_within("stall_n", self.stall_n, 0.1, 1e6)
        require_within("coast_s", self.coast_s, 0.01, 600)


def _require_among(name: str, value: str | None, known: Collection[str]) -> None:
    if value is not None and value not in known:
        raise ValueError(_("{key} must be one of: {choices}.", key=name, choices=", ".join(known)))


@dataclass(frozen=True)
class Duty:
    """What a kind of rig needs for a part."""

    force_n: float
    travel_mm: tuple[float, float]
    parked_mm: float
    cell: str
    gauge_step_mm: float
    spindle: str = "none"
    rpm: float = 0.0
    fixed_centres_mm: float = 0.0
    runs_in: bool = False
    divisions: int = 10_000
    """Of the load cell."""
    by_hand: bool = False
    """Whether its instruments are held in the hand, with no frame and no motor."""
    has_wheel: bool = False
    """Whether a person moves its carriage where it has no axis."""


class Rig:
    def __init__(self, duty: Duty, build: Build, clock: VirtualClock, chance: Random) -> None:
        self.duty = duty
        self.build = build
        self.clock = clock
        self.capacity_n = build.capacity_n or round_up(2.5 * duty.force_n)
        self.is_left_in: Callable[[], bool] = lambda: False
        """Whether the operator overlooks something, when told to empty the fixture."""
        self.guard_is_open = False
        self.devices: dict[str, Device] = {}
        """By role."""
        self.sensors: dict[str, Sensor] = {}
        self._instruments: dict[str, dict[str, object]] = {}

        carriage = spindle = None
        self._axis = "none" if duty.by_hand else build.axis or ("none" if build.stand else "tmcl")
        self._on_stand = build.stand if duty.cell else None
        is_powered, is_stands = self._axis != "none", self._axis == self._on_stand
        if is_powered or duty.has_wheel:
            low_mm, high_mm = duty.travel_mm
            ends_mm = (low_mm - _SWITCHES_BEYOND_MM, high_mm + _SWITCHES_BEYOND_MM)
            carriage = Motor(clock, _ACCELERATION_MM_S2, duty.parked_mm, *ends_mm)
        self.wheel = None if is_powered else carriage
        if carriage and is_powered and not is_stands:
            self._add("axis", self._axis, AXES[self._axis](carriage, clock))
        if (driver := build.spindle or duty.spindle) != "none" and duty.rpm:
            spindle = Motor(clock, acceleration=10.0)
            spindle.coasting = build.coast_s and duty.rpm / 60 / build.coast_s
            fitted = SPINDLES[driver](spindle, clock)
            if driver in INVERTERS:
                coast_s = build.coast_s or duty.rpm / 60 / spindle.acceleration
                fitted.settings["coast_s"] = round(1.1 * coast_s + 0.1, 1)
            self._add("spindle", driver, fitted)
        give_mm_n = _CELL_GIVE_MM / self.capacity_n + 1 / _STEEL_FRAME_N_MM
        frame_n_mm = build.frame_n_mm or 1 / give_mm_n
        screw_n_mm = math.inf if is_stands or self.wheel else self.capacity_n / _SCREW_GIVE_MM
        self.frame = Frame(clock, carriage, spindle, frame_n_mm, screw_n_mm)
        self.frame.park(duty.parked_mm)
        self.frame.stalls_at_n = build.stall_n or math.inf
        if duty.cell:
            self._add_cell(clock, chance)
        self._add_gauge(clock, chance, carriage if is_stands else None)
        if build.caliper:
            jaws = self.sensors["caliper"] = Sensor(float, Random(0), _CALIPER_STEP_MM, float)
            keys = {"decimals": 2} if build.caliper == "mitutoyo" else {}
            self._add("caliper", build.caliper, GAUGES[build.caliper](jaws, clock, (0, 0)), **keys)
        self.io = ModbusIo(clock) if build.io else None
        if self.io:
            self._add("io", "modbus-io", Fitted(self.io, {"inputs": INPUTS, "outputs": OUTPUTS}))
        self.certificates = certify({role: each.resolution for role, each in self.sensors.items()})
        self._add_errors(Random(copy(chance).random()))  # Apart from the noise.

    def station(self, name: str, addresses: Mapping[str, str]) -> dict[str, object]:
        """The contents of a station file, given each device's address."""
        named: dict[str, object] = {"name": f"simulated-{name}", "rig": name, "simulated": True}
        instruments = {
            role: {**keys, "address": addresses[role]} for role, keys in self._instruments.items()
        }
        mechanics = self._mechanics(name)
        return named | mechanics | {"instruments": instruments}

    def _mechanics(self, name: str) -> dict[str, object]:
        if self.duty.by_hand:
            return {}
        limits: dict[str, object] = {
            "force_n": self.capacity_n,
            "travel_mm": list(self.duty.travel_mm),
        }
        if self._axis != "none":
            speed_mm_s = _STAND_SPEED_MM_S if self._axis in STANDS else _SPEED_MM_S
            limits |= {"speed_mm_s": speed_mm_s, "lag_mm": 0.6 * _SCREW_GIVE_MM}
        if self.frame.spindle:
            limits["rpm"] = self.duty.rpm
        fixture: dict[str, object] = {
            "deflection": [[self.capacity_n, self.capacity_n / self.frame.frame_n_mm]],
            "datum_mm": self._datum_mm,
            "datum_set": self.clock.utc().isoformat(timespec="seconds"),
        }
        if self.build.states_response:
            fixture["cell_response_s"] = self.build.cell_response_s
            fixture["cell_refresh_s"] = self.build.cell_refresh_s
        if self.duty.fixed_centres_mm:
            fixture["fixed_centres_mm"] = self.duty.fixed_centres_mm
        if self.build.elongation_from_gauge:
            fixture["elongation_from_gauge"] = True
        extras: dict[str, object] = {"poll_s": self.build.poll_s} if self.build.poll_s else {}
        if self.build.guard and not self.io:
            extras["guard"] = {"instrument": "spindle" if self.frame.spindle else "axis"}
        if repeatability := self._repeatability(name):
            extras["repeatability"] = repeatability
        return extras | {"limits": limits, "fixture": fixture}

    def _repeatability(self, name: str) -> dict[str, float]:
        if name == "belt-length":
            return {"length": LENGTH_REPEATABILITY_MM}
        if self.duty.runs_in and self.build.elongation_from_gauge:
            apart_mm = math.sqrt(2) * LENGTH_REPEATABILITY_MM
            return {"elongation": round(100 * apart_mm / (2 * self.duty.parked_mm), 4)}
        # A simulated spring seats in the same way every time.
        return {"control_force": 0.0, "force_loss": 0.0} if name == "spring" else {}

    def device_in(self, role: str) -> str | None:
        """The name of the one that has this role."""
        if role in self.devices:
            return role
        is_stands = role in ("force", "displacement") or (role, self._axis) == (
            "axis",
            self._on_stand,
        )
        return "stand" if self._on_stand and is_stands else None

    def open_guard(self, opened: bool) -> None:
        self.guard_is_open = opened
        for motor in filter(None, (self.frame.carriage, self.frame.spindle)):
            motor.inputs = int(not opened)

    def _add_cell(self, clock: VirtualClock, chance: Random) -> None:
        frame, build = self.frame, self.build
        step_n = build.resolution_n or self.capacity_n / self.duty.divisions
        cell = self.sensors["force"] = Sensor(
            frame.force_n,
            chance,
            step_n,
            noise=lambda: step_n * (2.0 if frame.moving else NOISE_STEPS["force"]),
            capacity=self.capacity_n,
            offset=chance.uniform(-0.002, 0.002) * self.capacity_n,
        )
        cell.indicator = Indicator(clock, build.cell_response_s, build.cell_refresh_s)
        frame.on_update = cell.feel
        if not self._on_stand:
            driver = build.force or self.duty.cell
            fitted = CELLS[driver](cell, clock)
            self._add("force", driver, fitted, capacity_n=self.capacity_n, resolution_n=step_n)

    def _add_gauge(self, clock: VirtualClock, chance: Random, driven: Motor | None) -> None:
        frame, build, step_mm = self.frame, self.build, self.duty.gauge_step_mm
        scale = self.sensors["displacement"] = Sensor(
            frame.scale_mm, chance, step_mm, noise=lambda: NOISE_STEPS["displacement"] * step_mm
        )
        low_mm, high_mm = self.duty.travel_mm
        reach_mm = (low_mm - _GAUGE_BEYOND_MM, high_mm + _GAUGE_BEYOND_MM)
        if self._on_stand:
            cell, roles = self.sensors["force"], ["force", "displacement"] + ["axis"] * bool(driven)
            fitted = STANDS[self._on_stand](cell, scale, driven, reach_mm)
            keys = {"capacity_n": self.capacity_n, "resolution_n": cell.resolution, "roles": roles}
            self._add("stand", self._on_stand, fitted, **keys)
        elif build.displacement == "none":
            self._datum_mm = 0.0
            return
        else:
            fitted = GAUGES[build.displacement](scale, clock, reach_mm)
            self._add("displacement", build.displacement, fitted)
        self._datum_mm = fitted.datum_mm

    def _add_errors(self, chance: Random) -> None:
        cell_percent = error_within(self.certificates["force"].uncertainty_percent, chance)
        if cell := self.sensors.get("force"):
            cell.gain += (cell_percent + self.build.cell_drift_percent) / 100
        gauge_mm = error_within(self.certificates["displacement"].uncertainty, chance)
        self.sensors["displacement"].offset += gauge_mm + self.build.gauge_drift_mm

    def _add(self, role: str, driver: str, fitted: Fitted, **keys: object) -> None:
        if self.build.baud and driver in _ON_RS_485:
            fitted.device.byte_s *= 9600 / self.build.baud
            keys["baud"] = self.build.baud
        timer_s = self.build.usb_latency_s
        self.devices[role] = UsbAdapter(fitted.device, timer_s) if timer_s else fitted.device
        self._instruments[role] = {"driver": driver, **fitted.settings, **keys}
