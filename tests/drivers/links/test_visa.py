import socket
from collections import deque
from contextlib import contextmanager

import pytest
from pyvisa import VisaIOError
from pyvisa.constants import StatusCode

from drivers.errors import Disconnected, NoReply, PortMissing
from drivers.instruments import scpi_bridge
from drivers.links import Link
from drivers.links.visa import MessagePort
from simulators.clock import VirtualClock
from simulators.devices.scpi_bridge import ScpiBridge
from tests.drivers.served import link_to, needs_pty, served, steady

SETTINGS = scpi_bridge.Settings(rated_load_n=1000, sensitivity_mv_v=2, excitation_v=4)
LINE = scpi_bridge.DRIVER.line


@pytest.fixture(autouse=True)
def _pure_python_visa(monkeypatch):
    monkeypatch.setenv("PYVISA_LIBRARY", "@py")


@contextmanager
def resource(kind):
    with served(lambda _clock: ScpiBridge(steady(750), rs232=kind == "pty"), kind) as address:
        port = address.rpartition(":")[2]
        yield f"ASRL{address}::INSTR" if kind == "pty" else f"TCPIP::127.0.0.1::{port}::SOCKET"


@pytest.mark.parametrize("kind", ["socket", pytest.param("pty", marks=needs_pty)])
def test_a_bridge_is_read_through_pyvisa_until_the_meter_goes(kind):
    with resource(kind) as address:
        opened = link_to(address, LINE)
        cell = scpi_bridge.ScpiBridge(opened.thing, SETTINGS)
        assert cell.connect().model == "HEWLETT-PACKARD 34401A"
        assert cell.read_force().value == pytest.approx(750)
    with opened as link:
        link.timeout_s = 0.02
        for _try in range(3):  # A socket shows that its peer has gone only at the second write.
            with pytest.raises((NoReply, Disconnected)):
                cell.read_force()
        assert link.losses


@pytest.mark.parametrize("address", ["ASRL{folder}/ttyUSB9::INSTR", "NONSENSE::1", "::"])
def test_a_resource_that_cannot_be_opened_is_a_typed_error(address, tmp_path):
    with link_to(address.format(folder=tmp_path), LINE) as link, pytest.raises(Disconnected):
        scpi_bridge.ScpiBridge(link, SETTINGS).connect()


def test_a_meter_that_is_switched_off_is_missing():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"TCPIP::127.0.0.1::{unheard.getsockname()[1]}::SOCKET"
        with link_to(address, LINE) as link, pytest.raises(PortMissing):
            scpi_bridge.ScpiBridge(link, SETTINGS).connect()


class Gpib:
    """Keeps each reply until it is read, and logs a read with nothing to give, as a meter does."""

    def __init__(self, meter):
        self.meter = meter
        self.output = deque()
        self.is_slow = False

    def write_raw(self, message):
        if reply := self.meter.receive(message):
            self.output.append(reply)

    def read_bytes(self, _count, break_on_termchar):
        if not self.output:
            self.meter.errors.append('-420,"Query UNTERMINATED"')
        if self.is_slow or not self.output:
            raise VisaIOError(StatusCode.error_timeout)
        return self.output.popleft()

    def clear(self):
        self.output.clear()


def test_a_bus_is_read_only_for_a_reply_and_is_cleared_of_a_late_one():
    bus = Gpib(ScpiBridge(steady(750), rs232=False))
    cell = scpi_bridge.ScpiBridge(Link(lambda: MessagePort(bus), VirtualClock(), 0.05), SETTINGS)
    cell.connect()
    bus.is_slow = True
    with pytest.raises(NoReply):
        cell.read_force()
    bus.is_slow, bus.meter.sensor = False, steady(250)
    assert cell.read_force().value == pytest.approx(250)
    assert bus.meter.errors == []


class UsbTmc(Gpib):
    def clear(self):
        raise VisaIOError(StatusCode.error_nonsupported_operation)


def test_a_bus_that_cannot_be_cleared_opens_and_has_a_late_reply_read_away():
    bus = UsbTmc(ScpiBridge(steady(750), rs232=False))
    cell = scpi_bridge.ScpiBridge(Link(lambda: MessagePort(bus), VirtualClock(), 0.05), SETTINGS)
    cell.connect()
    bus.is_slow = True
    with pytest.raises(NoReply):
        cell.read_force()
    bus.is_slow, bus.meter.sensor = False, steady(250)
    assert cell.read_force().value == pytest.approx(250)
