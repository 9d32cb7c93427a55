"""Finds a USB adapter by its serial number, whatever name the system has given its port."""

import errno
import re

from drivers.wording import _

_ADDRESS = re.compile(r"usb:(?P<serial>[^#\s]+)(?:#(?P<port>[1-9][0-9]?))?")


def serial_and_port(address: str) -> tuple[str, int | None]:
    if match := _ADDRESS.fullmatch(address):
        return match["serial"], int(match["port"]) if match["port"] else None
    raise ValueError(_("Write the address as usb:SERIAL, or usb:SERIAL#2 for a second port."))


def port_name(address: str) -> str:
    from serial.tools.list_ports import comports

    serial, number = serial_and_port(address)
    plugged = sorted(
        (port for port in comports() if port.serial_number),
        key=lambda port: (port.location or "", port.device),
    )
    # Windows gives serial numbers in capitals.
    ours = [port.device for port in plugged if str(port.serial_number).upper() == serial.upper()]
    if len(ours) > 1 and number is None:
        raise OSError(
            _(
                "{count} ports have that serial number. Name one as {address}#1 and so on.",
                count=len(ours),
                address=address,
            )
        )
    if len(ours) < (number or 1):
        found = ", ".join(f"usb:{port.serial_number} ({port.device})" for port in plugged)
        raise FileNotFoundError(
            errno.ENOENT, _("Plugged in: {adapters}.", adapters=found or _("no USB adapter"))
        )
    return ours[(number or 1) - 1]
