"""Our Modbus drivers against a server that we did not write. Its registers are the manuals'."""

import asyncio
import threading
from contextlib import contextmanager

import pytest

from drivers.errors import Overloaded, Refused
from drivers.instruments import delta_ms300, laumas, modbus_io, riftek
from drivers.links import LineSettings
from drivers.links.modbus import Modbus
from tests.drivers.served import PATIENT_S, link_to
from tests.support import KGF

TRANSMITTER = {0: [105, 11, 2024, 1111, 0, 0, 0x0980, 0, 125, 0, 125, 0, 125, 12]}
OVERLOADED = {0: [105, 11, 2024, 2222, 0, 0, 0x000C, 0, 34000, 0, 34000, 0, 34000, 12]}
SENSOR = [63, 144, 17185, 80, 50, 677]
DRIVE = {
    0x0000: [304, 750, 0, 0, 0, 0, 108],
    0x0014: [1, 2, 0],
    0x0100: [6000],
    0x0706: [0, 0, 0, 0, 0, 0],
    0x0902: [1, 50],
    0x2000: [0, 0, 0],
    0x2100: [0, 0x0503, 5000, 5000, 410],
    0x210C: [2900],
}
UNITS = {1: TRANSMITTER, 2: OVERLOADED, 3: {1: SENSOR}, 4: {0: SENSOR}, 5: DRIVE}


@contextmanager
def pymodbus_server(framing="rtu"):
    from pymodbus import FramerType
    from pymodbus.server import ModbusTcpServer
    from pymodbus.simulator import DataType, SimData, SimDevice

    def block(first, words):
        return SimData(first, values=words, datatype=DataType.REGISTERS)

    async def start():
        devices = [SimDevice(unit, [*map(block, m, m.values())]) for unit, m in UNITS.items()]
        bits = lambda first, values: [SimData(first, values=values, datatype=DataType.BITS)]  # noqa: E731
        blocks = (
            bits(0, [False] * 32),
            bits(0, [True, False, True] + [False] * 13),
            [block(0, [0])],
            [block(0, [0])],
        )
        framer = FramerType.RTU if framing == "rtu" else FramerType.SOCKET
        server = ModbusTcpServer(
            [*devices, SimDevice(6, blocks)], framer=framer, address=("127.0.0.1", 0)
        )
        await server.serve_forever(background=True)
        return server

    loop = asyncio.new_event_loop()
    server = loop.run_until_complete(start())
    thread = threading.Thread(target=loop.run_forever)
    thread.start()
    try:
        yield f"socket://127.0.0.1:{server.transport.sockets[0].getsockname()[1]}"
    finally:
        asyncio.run_coroutine_threadsafe(server.shutdown(), loop).result(PATIENT_S)
        loop.call_soon_threadsafe(loop.stop)
        thread.join()
        loop.close()


@pytest.fixture
def link():
    with pymodbus_server() as address, link_to(address, LineSettings(9600), timeout_s=2) as link:
        yield link


def test_laumas(link):
    cell = laumas.Laumas(link, laumas.Settings())
    assert cell.connect().serial == "1111"
    assert cell.read_force() == pytest.approx((-1.25 * KGF, 0.01 * KGF))
    with pytest.raises(Overloaded):
        laumas.Laumas(link, laumas.Settings(bus_address=2)).read_force()


@pytest.mark.parametrize("unit", [3, 4])
def test_riftek(link, unit):
    gauge = riftek.ModbusRiftek(link, riftek.Settings(unit, "modbus", range_mm=50))
    assert gauge.connect().serial == "17185"
    assert gauge.read_displacement().value == pytest.approx(2.066, abs=0.0005)


def test_delta_ms300(link):
    drive, registers = delta_ms300.DeltaMs300(link, delta_ms300.Settings(5)), Modbus(link, 5)
    assert drive.connect().firmware == "108"
    drive.arm(60)
    assert drive.read_watchdog() == 60
    drive.run(3000)
    assert registers.read(0x2000, 2) == (0x12, 5000)
    assert drive.read_speed() == 2900
    drive.stop()
    assert registers.read(0x2000) == (1,)
    with pytest.raises(Refused, match="exception 2"):
        registers.read(0x3000)


@pytest.mark.parametrize("framing", ["rtu", "tcp"])
def test_modbus_io(framing):
    signals = {
        "inputs": {"part_present": 0, "start": 1, "guard": 2},
        "outputs": {"busy": 0, "accept": 9},
    }
    settings = modbus_io.Settings(
        framing=framing, bus_address=6, first_output=16, inverted=("guard",), **signals
    )
    with pymodbus_server(framing) as address, link_to(address, LineSettings(9600), 2) as link:
        module = modbus_io.ModbusIo(link, settings)
        assert module.read_inputs() == {"part_present": True, "start": False, "guard": False}
        module.write_output("accept", True)
        assert module.read_outputs() == ["accept"]
        with pytest.raises(Refused, match="exception 2"):
            module.read_input(0x1000)
