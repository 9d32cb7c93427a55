import errno
import socket
import sys
import threading
from contextlib import ExitStack, closing
from types import SimpleNamespace

import pytest
import serial
import serial.rfc2217

from bench.station.instruments import read_instrument
from drivers.errors import Disconnected, PortBusy, PortForbidden, PortMissing
from drivers.instruments import driver_named
from drivers.links import LineSettings, ending_with, open_port
from drivers.links.causes import unopened
from simulators.devices.mark10 import Mark10
from tests.drivers.served import PATIENT_S, link_to, served, steady

LINE = LineSettings(115200)


def gauge(_clock):
    return Mark10(steady(0))


def model(link):
    return link.exchange(b"RM\r", ending_with(b"\r\n"), bytes.strip)


def failure_of(address):
    with link_to(address, LINE) as link, pytest.raises(Disconnected) as caught:
        model(link)
    return caught.value


def test_a_port_that_does_not_exist_is_missing(tmp_path):
    assert isinstance(failure_of(str(tmp_path / "ttyUSB9")), PortMissing)


@pytest.mark.parametrize("scheme", ["socket", "rfc2217"])
def test_a_server_that_is_switched_off_is_missing(scheme):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        error = failure_of(f"{scheme}://127.0.0.1:{unheard.getsockname()[1]}")
    assert isinstance(error, PortMissing)


@pytest.mark.usefixtures("both_serial_paths")
def test_a_port_that_another_holds_is_busy():
    with served(gauge) as address, closing(open_port(address, LINE)):
        assert isinstance(failure_of(address), PortBusy)


@pytest.mark.parametrize(
    ("arguments", "kind"),
    [
        ((errno.EACCES, "could not open port /dev/ttyUSB0: Permission denied"), PortForbidden),
        (("could not open port 'COM3': PermissionError(13, 'Отказано.', None, 5)",), PortBusy),
        (("could not open port 'COM9': FileNotFoundError(2, 'Нет.', None, 2)",), PortMissing),
        (("Could not configure port",), Disconnected),
    ],
)
def test_what_pyserial_says_on_each_system_is_told_apart(arguments, kind):
    assert type(unopened(serial.SerialException(*arguments))) is kind


@pytest.fixture
def adapters(monkeypatch):
    plugged = []
    monkeypatch.setattr("serial.tools.list_ports.comports", lambda: plugged)
    return plugged


def adapter(device, serial_number, location="1-1"):
    return SimpleNamespace(device=device, serial_number=serial_number, location=location)


@pytest.mark.usefixtures("both_serial_paths")
def test_a_usb_adapter_is_found_again_under_another_name(adapters):
    with (
        link_to("usb:a50285bi", LINE, timeout_s=2) as link,
        ExitStack() as first,
        served(gauge) as second,
    ):
        adapters[:] = [
            adapter("ttyS0", None),
            adapter(first.enter_context(served(gauge)), "A50285BI"),
        ]
        assert model(link) == b"M5I"
        first.close()
        adapters[:] = [adapter("ttyUSB0", "OTHER")]
        with pytest.raises(Disconnected):
            model(link)
        with pytest.raises(PortMissing, match=r"Plugged in: usb:OTHER \(ttyUSB0\)"):
            model(link)
        adapters.append(adapter(second, "A50285BI"))
        assert model(link) == b"M5I"
        assert link.losses == 1


@pytest.mark.usefixtures("both_serial_paths")
def test_an_adapter_with_several_ports_needs_one_named(adapters):
    with served(gauge) as address:
        adapters[:] = [adapter(address, "FT42", "1-1:1.1"), adapter("none", "FT42", "1-1:1.0")]
        assert "usb:FT42#1" in str(failure_of("usb:FT42"))
        assert isinstance(failure_of("usb:FT42#3"), PortMissing)
        with link_to("usb:FT42#2", LINE) as link:
            assert model(link) == b"M5I"


def serve_rfc2217(listener, far_port, device):
    """With pyserial's own server, which applies what the client asks for to `far_port`."""
    client, _address = listener.accept()
    with client:
        manager = serial.rfc2217.PortManager(far_port, SimpleNamespace(write=client.sendall))
        while data := client.recv(1024):
            reply = device.receive(b"".join(manager.filter(data)))
            client.sendall(b"".join(manager.escape(reply)))


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.parametrize(
    ("name", "wanted"),
    [("sylvac", (4800, 7, "E", 2, True, False)), ("mitutoyo", (2400, 8, "N", 1, True, True))],
)
def test_line_settings_and_supply_lines_reach_the_far_port(name, wanted):
    with (
        socket.create_server(("127.0.0.1", 0)) as listener,
        serial.serial_for_url("loop://") as far,
    ):
        far.dtr = far.rts = not wanted[-1]
        server = threading.Thread(target=serve_rfc2217, args=(listener, far, gauge(None)))
        listener.settimeout(PATIENT_S)
        server.start()
        address = f"rfc2217://127.0.0.1:{listener.getsockname()[1]}"
        with link_to(address, driver_named(name).line) as link:
            assert model(link) == b"M5I"
        server.join()
        assert (far.baudrate, far.bytesize, far.parity, far.stopbits, far.dtr, far.rts) == wanted


@pytest.mark.usefixtures("both_serial_paths")
@pytest.mark.parametrize(
    ("asked", "listed"), [("A50285BI", "A50285BIA"), ("A50285BIA", "A50285BI")]
)
def test_an_ftdi_is_found_with_or_without_the_letter_that_windows_adds(adapters, asked, listed):
    with served(gauge) as address, link_to(f"usb:{asked}", LINE) as link:
        adapters[:] = [adapter(address, listed)]
        assert model(link) == b"M5I"


@pytest.mark.usefixtures("both_serial_paths")
def test_parity_is_checked_on_what_comes_in():
    import termios

    with served(gauge) as address, closing(open_port(address, LineSettings(4800, "7E2"))) as port:
        flags = termios.tcgetattr(port._serial.fileno())[0]
    assert flags & (termios.INPCK | termios.IGNPAR) == termios.INPCK


@pytest.mark.usefixtures("both_serial_paths")
def test_only_one_path_reads_through_pyserial(request, monkeypatch):
    reads, read = [], serial.Serial.read
    monkeypatch.setattr(serial.Serial, "read", lambda *given: reads.append(1) or read(*given))
    with served(gauge) as address, link_to(address, LINE) as link:
        assert model(link) == b"M5I"
    assert bool(reads) == ("through pyserial" in request.node.name)


def test_a_system_that_cannot_list_its_ports_still_names_a_missing_one(monkeypatch):
    def fail():
        raise AttributeError("function 'CM_MapCrToWin32Err' not found")

    monkeypatch.setitem(sys.modules, "serial.tools.list_ports", SimpleNamespace(comports=fail))
    assert isinstance(failure_of("usb:A50285BI"), PortMissing)


def test_the_modbus_gap_is_three_and_a_half_characters_at_any_rate():
    [cell] = read_instrument("cell", {"driver": "laumas", "address": "COM3", "baud": 2400}, "")
    assert cell.line.gap_s == pytest.approx(3.5 * 11 / 2400)
