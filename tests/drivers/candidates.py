"""Every driver in every role, on each kind of device that its manuals allow."""

from functools import partial

from bench.testing.contract import Candidate
from drivers.instruments import driver_named
from drivers.roles import Role
from simulators.devices.delta_ms300 import DeltaMs300
from simulators.devices.heidenhain import Heidenhain
from simulators.devices.laumas import Laumas
from simulators.devices.mark10 import Mark10
from simulators.devices.mitutoyo import Mitutoyo
from simulators.devices.mt_sics import MtSics
from simulators.devices.riftek import ModbusRiftek, Riftek
from simulators.devices.scpi_bridge import ScpiBridge
from simulators.devices.sylvac import Sylvac
from simulators.devices.tenso_m import TensoM
from simulators.devices.tmcl import Tmcl
from simulators.devices.zaber import Zaber

BRIDGE = {"rated_load_n": 100, "sensitivity_mv_v": 2, "excitation_v": 4}
STEPS = 6400


def candidate(name, device, wrong_unit=None, role=None, **keys):
    driver = driver_named(name)
    role = role or next(iter(driver.roles))
    return Candidate(driver, role, driver.roles[role].settings(**keys), device, wrong_unit)


def clockless(kind, *arguments, **keys):
    return lambda source, _clock: kind(source, *arguments, **keys)


def setting(name, value):
    return lambda device: setattr(device, name, value)


def mitutoyo(channel=1, **keys):
    def device(sensor, clock):
        return Mitutoyo({channel: sensor}, clock, **keys)

    return candidate("mitutoyo", device, INCHES, channel=channel, decimals=2)


def mt_sics(**keys):
    return candidate("mt-sics", clockless(MtSics, **keys), setting("unit", "lb"))


def tenso_m(**keys):
    return candidate("tenso-m", clockless(TensoM, **keys), setting("decimals", 0))


def sylvac(**keys):
    return candidate("sylvac", clockless(Sylvac, **keys), INCHES)


def riftek_modbus(first_address):
    device = partial(ModbusRiftek, first_address=first_address)
    return candidate("riftek", device, protocol="modbus", range_mm=100)


def motor(name, device, role):
    steps = {"steps_per_mm" if role is Role.AXIS else "steps_per_turn": STEPS}
    return candidate(name, device, role=role, **steps)


INCHES = setting("inches", True)

CANDIDATES = {
    "laumas": candidate("laumas", Laumas, setting("unit_code", 3)),
    "mark10": candidate("mark10", clockless(Mark10), lambda device: device.receive(b"LB\r")),
    "mt-sics": mt_sics(),
    "tenso-m": tenso_m(),
    "scpi-bridge": candidate("scpi-bridge", clockless(ScpiBridge), ScpiBridge.switch_on, **BRIDGE),
    "heidenhain": candidate("heidenhain", clockless(Heidenhain), INCHES),
    "mitutoyo": mitutoyo(),
    "sylvac": sylvac(),
    "riftek": candidate("riftek", Riftek),
    "tmcl axis": motor("tmcl", partial(Tmcl, steps_per_unit=STEPS), Role.AXIS),
    "tmcl spindle": motor("tmcl", partial(Tmcl, steps_per_unit=STEPS), Role.SPINDLE),
    "delta-ms300": candidate("delta-ms300", DeltaMs300),
    "zaber axis": motor("zaber", clockless(Zaber, STEPS), Role.AXIS),
    "zaber spindle": motor("zaber", clockless(Zaber, STEPS), Role.SPINDLE),
}

VARIANTS = {
    "laumas in two's complement": candidate("laumas", partial(Laumas, twos_complement=True)),
    "mt-sics in grams": mt_sics(unit="g", minus_beside_digits=False),
    "mt-sics that keeps its tare": mt_sics(tare_kg=2, reset_clears_tare=False),
    "tenso-m with no CRC": tenso_m(uses_crc=False, has_serial=False),
    "tenso-m that refuses a CRC": tenso_m(uses_crc=False, extra_byte="refused"),
    "tenso-m that ignores a CRC": tenso_m(uses_crc=False, extra_byte="unanswered"),
    "scpi-bridge on GPIB": candidate(
        "scpi-bridge", clockless(ScpiBridge, rs232=False), ScpiBridge.switch_on, **BRIDGE
    ),
    "scpi-bridge in volts": candidate(
        "scpi-bridge",
        clockless(ScpiBridge, excitation_v=10),
        setting("function", "RES"),
        **BRIDGE | {"excitation_v": 10, "ratio": False, "nplc": 10},
    ),
    "heidenhain ND 287": candidate(
        "heidenhain", clockless(Heidenhain, model="ND-287", pads_left=True), INCHES
    ),
    "mitutoyo on channel 3": mitutoyo(channel=3, width=9),
    "sylvac that echoes": sylvac(echoes=True, plus=" ", mode="TOL1", space_before_mark=True),
    "sylvac with few commands": sylvac(lacks=("UNI?", "MOD?", "AOFF 0"), mode="TOL1"),
    "sylvac simplex": sylvac(simplex=True),
    "riftek Modbus from 1": riftek_modbus(1),
    "riftek Modbus from 0": riftek_modbus(0),
    "delta-ms300 that resumes": candidate("delta-ms300", partial(DeltaMs300, resumes=True)),
    "zaber with checksums and alerts": motor(
        "zaber", clockless(Zaber, STEPS, checksums=True, alerts=True), Role.AXIS
    ),
    "zaber firmware 6": motor(
        "zaber", clockless(Zaber, STEPS, firmware="6.32", reports_velocity=False), Role.SPINDLE
    ),
}
