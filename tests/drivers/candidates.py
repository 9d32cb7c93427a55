"""Every driver in every role, on each kind of device that its manuals allow."""

from functools import partial

from bench.testing.contract import Candidate
from drivers.instruments import driver_named
from drivers.roles import Role
from simulators.devices.abb_acs import AbbAcs
from simulators.devices.delta_ms300 import DeltaMs300
from simulators.devices.grbl import Grbl
from simulators.devices.heidenhain import Heidenhain
from simulators.devices.imada import Imada
from simulators.devices.invt import Invt
from simulators.devices.laumas import Laumas
from simulators.devices.mark10 import Mark10
from simulators.devices.mark10_stand import Mark10Stand
from simulators.devices.mitutoyo import Mitutoyo
from simulators.devices.modbus_io import ModbusIo
from simulators.devices.mt_sics import MtSics
from simulators.devices.riftek import ModbusRiftek, Riftek
from simulators.devices.sauter_fh import SauterFh
from simulators.devices.scpi_bridge import ScpiBridge
from simulators.devices.sylvac import Sylvac
from simulators.devices.tenso_m import TensoM
from simulators.devices.tmcl import Tmcl
from simulators.devices.zaber import Zaber
from tests.drivers.served import steady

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


def io(framing):
    def device(sensor, clock):
        module = ModbusIo(clock, tcp=framing == "tcp")
        module.inputs = lambda: round(2 * sensor.read())
        return module

    return candidate("modbus-io", device, framing=framing, inputs={"guard": 7})


def stand_axis(motor, _clock):
    scale = steady(0, 0.02)
    scale.truth = lambda: motor.state()[0]
    return Mark10Stand(steady(0), scale, motor)


INCHES = setting("inches", True)

CANDIDATES = {
    "imada": candidate("imada", clockless(Imada), setting("unit", "K")),
    "sauter-fh": candidate("sauter-fh", clockless(SauterFh), setting("unit_n", 9.80665)),
    "stand force": candidate("mark10-stand", clockless(Mark10Stand, steady(0)), INCHES),
    "stand travel": candidate(
        "mark10-stand",
        lambda scale, _clock: Mark10Stand(steady(0), scale),
        INCHES,
        Role.DISPLACEMENT,
    ),
    "stand axis": candidate("mark10-stand", stand_axis, INCHES, Role.AXIS, counts_up=True),
    "grbl": candidate("grbl", clockless(Grbl), lambda device: device.settings.update({13: 1})),
    "abb-acs": candidate("abb-acs", partial(AbbAcs, pole_pairs=10), poles=20),
    "invt": candidate("invt", Invt),
    "modbus-io": io("rtu"),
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
    "modbus-io over TCP": io("tcp"),
    "mark10 Series 5": candidate("mark10", clockless(Mark10, series_5=True)),
    "mt-sics above its fine range": mt_sics(unit="g", fine_range_kg=2),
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
