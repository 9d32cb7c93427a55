"""Clients that others wrote, the makers among them, accept our served devices."""

import time
from contextlib import closing

import pytest

from simulators.devices.delta_ms300 import DeltaMs300
from simulators.devices.heidenhain import Heidenhain
from simulators.devices.imada import Imada
from simulators.devices.laumas import Laumas
from simulators.devices.riftek import ModbusRiftek
from simulators.devices.scpi_bridge import ScpiBridge
from simulators.devices.tmcl import Tmcl
from simulators.devices.zaber import Zaber
from simulators.physics.motor import Motor
from tests.drivers.served import PATIENT_S, needs_pty, served, steady
from tests.support import KGF

pytestmark = needs_pty


def wait_until(condition):
    deadline = time.monotonic() + PATIENT_S
    while not condition():
        assert time.monotonic() < deadline


def transmitter(clock):
    return Laumas(steady(-123.45 * KGF, 0.01 * KGF, 3000), clock)


def drive(clock):
    return DeltaMs300(Motor(clock, 10), clock)


def test_pytrinamic_moves_turns_and_stops_a_tmcl_module():
    from pytrinamic.connections import SerialTmclInterface
    from pytrinamic.modules import TMCM1260

    with (
        served(lambda clock: Tmcl(Motor(clock, 400), clock, 10240)) as port,
        SerialTmclInterface(port, timeout_s=PATIENT_S) as interface,
    ):
        assert interface.get_version_string() == "1260V144"
        motor = TMCM1260(interface).motors[0]
        motor.move_to(-5000, 51200)
        wait_until(motor.get_position_reached)
        assert motor.actual_position == -5000
        motor.rotate(-25600)
        wait_until(lambda: motor.actual_velocity == -25600)
        motor.stop()
        wait_until(lambda: motor.actual_velocity == 0)


def minimal(port):
    import minimalmodbus

    instrument = minimalmodbus.Instrument(port, 1)
    instrument.serial.timeout = PATIENT_S
    return instrument


def test_minimalmodbus_reads_and_tares_a_laumas():
    with served(transmitter) as port, (cell := minimal(port)).serial:
        assert cell.read_register(13) == 12  # Kilograms, in divisions of 0.01.
        assert cell.read_long(7) == 12345
        assert cell.read_register(6) & 1 << 7
        cell.write_register(5, 7)
        assert (cell.read_long(7), cell.read_long(9)) == (12345, 0)


def test_minimalmodbus_runs_and_stops_a_delta():
    with served(drive) as port, (inverter := minimal(port)).serial:
        inverter.write_register(0x2001, 2, number_of_decimals=2, functioncode=6)
        inverter.write_register(0x2000, 0x12)
        wait_until(lambda: inverter.read_register(0x2103, 2) == 2)
        inverter.write_register(0x2000, 1, functioncode=6)
        wait_until(lambda: inverter.read_register(0x2101) & 3 == 0)


def pymodbus_client(port):
    from pymodbus.client import ModbusSerialClient

    return ModbusSerialClient(port, baudrate=9600, timeout=PATIENT_S, retries=0)


def test_pymodbus_reads_a_laumas_and_is_refused_function_6():
    with served(transmitter) as port, pymodbus_client(port) as client:
        assert client.read_holding_registers(7, count=2).registers == [0, 12345]
        assert client.write_register(5, 7).exception_code == 1
        assert not client.write_registers(5, [7]).isError()
        assert client.read_holding_registers(9, count=2).registers == [0, 0]


def test_pymodbus_sets_a_deltas_watchdog():
    with served(drive) as port, pymodbus_client(port) as client:
        assert not client.write_registers(0x0902, [2, 600]).isError()
        assert client.read_holding_registers(0x0902, count=2).registers == [2, 600]
        assert client.write_register(0x0903, 1001).exception_code == 3
        assert client.read_holding_registers(0x3000).exception_code == 2


def test_pymodbus_reads_a_riftek():
    with (
        served(lambda clock: ModbusRiftek(steady(2.066, capacity=50), clock)) as port,
        pymodbus_client(port) as client,
    ):
        assert client.read_input_registers(5, count=2).registers == [50, 677]


@pytest.mark.parametrize("checksums", [False, True])
def test_zaber_serial_homes_and_moves_a_stage(checksums):
    from zaber.serial import AsciiDevice, AsciiSerial

    def stage(clock):
        return Zaber(Motor(clock, 400, 1, 0, 100), 6400, checksums=checksums, flags={"WR"})

    with (
        served(stage) as port,
        AsciiSerial(port, timeout=PATIENT_S, inter_char_timeout=None) as line,
    ):
        device = AsciiDevice(line, 1)
        assert device.home().warning_flag == "WR"
        axis = device.axis(1)
        axis.move_abs(10000)
        axis.move_rel(-1000)
        assert axis.get_position() == 9000
        rejected = axis.send("move abs 99999999")
        assert (rejected.reply_flag, rejected.data) == ("RJ", "BADDATA")


def visa(port):
    return {"adapter": f"ASRL{port}::INSTR", "visa_library": "@py", "timeout": 1000 * PATIENT_S}


@pytest.mark.filterwarnings("ignore::FutureWarning")
def test_pymeasure_reads_a_ratio_from_a_34401a():
    from pymeasure.instruments.hp import HP34401A

    with served(lambda _clock: ScpiBridge(steady(750))) as port:
        meter = HP34401A(**visa(port))
        with closing(meter.adapter):
            meter.remote_control_enabled = True
            assert meter.id.split(",")[1] == "34401A"
            meter.range_, meter.nplc = 0.1, 1
            assert (meter.range_, meter.nplc, meter.autorange) == (0.1, 1, False)
            meter.function_ = "DCV_RATIO"
            assert meter.function_ == "DCV_RATIO"
            assert meter.reading == 0.0015
            assert meter.check_errors() == []


def test_pymeasure_reads_an_nd_287():
    from pymeasure.instruments.heidenhain import ND287

    with served(lambda _clock: Heidenhain(steady(3499.875, 0.0005), model="ND-287")) as port:
        readout = ND287(**visa(port))
        with closing(readout.adapter):
            assert "ND-287" in readout.id
            assert readout.position == pytest.approx(3499.875)


def test_dstdsv_reads_an_imada():
    from dstdsv import GaugeMeasureUnit, GaugeProtocol
    from serial import Serial

    with (
        served(lambda _clock: Imada(steady(-12.34, capacity=50))) as port,
        Serial(port, timeout=PATIENT_S) as line,
    ):
        gauge = GaugeProtocol(line)
        gauge.unit_set(GaugeMeasureUnit.Newton)
        assert float(gauge.measure().value) == -12.34
