"""This computer's serial ports, and what is on one that the user has chosen."""

from functools import partial
from typing import NamedTuple

from acceptance import BadInput
from acceptance.wording import joined
from bench.jobs.commissioning.examples import Found
from bench.station.locks import holding_port
from drivers.clock import SystemClock
from drivers.errors import InstrumentError
from drivers.identifying import identify, speaks_modbus_tcp
from drivers.links import open_port
from drivers.links.usb import listed_ports


class ListedPort(NamedTuple):
    port: str
    name: str
    address: str
    """By its USB serial number, if it has one of its own, since the port's name may change."""


def list_ports() -> list[ListedPort]:
    """Listing opens none of them."""
    ports = sorted(listed_ports(), key=lambda port: port.device)
    serials = [port.serial_number for port in ports]
    return [
        ListedPort(
            port.device,
            " ".join(filter(None, (port.manufacturer, port.product or port.description))),
            f"usb:{serial}"
            if serial and serial.isalnum() and serials.count(serial) == 1
            else port.device,
        )
        for port, serial in zip(ports, serials, strict=True)
    ]


def found_at(address: str) -> Found | None:
    with holding_port(address):
        try:
            port, clock = partial(open_port, address), SystemClock()
            if address.startswith("socket://") and speaks_modbus_tcp(port, clock):
                return Found("modbus-io", address, framing="tcp")
            name = identify(port, clock)
            return Found(name, address) if name else None
        except InstrumentError as error:
            raise BadInput(joined(": ", (address, error))) from None
