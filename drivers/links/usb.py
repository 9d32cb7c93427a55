"""Finds a USB adapter by its serial number, whatever name the system has given its port."""

import errno
import re
from collections.abc import Sequence
from typing import TYPE_CHECKING

from drivers.wording import _

if TYPE_CHECKING:
    from serial.tools.list_ports_common import ListPortInfo

_FTDI = 0x0403
_CHANNELS = ("A", "B", "C", "D")
_ADDRESS = re.compile(r"usb:(?P<serial>[^#\s]+)(?:#(?P<port>[1-9][0-9]?))?")


def serial_and_port(address: str) -> tuple[str, int | None]:
    if match := _ADDRESS.fullmatch(address):
        return match["serial"], int(match["port"]) if match["port"] else None
    raise ValueError(_("Write the address as usb:SERIAL, or usb:SERIAL#2 for a second port."))


def listed_ports() -> "list[ListPortInfo]":
    """Listing opens none of them. A system that cannot list its ports shows none."""
    try:
        from serial.tools.list_ports import comports

        return list(comports())
    except (AttributeError, OSError):  # pyserial binds the system's functions as it is imported.
        return []


def device_name(address: str) -> str:
    serial, number = serial_and_port(address)
    plugged = sorted(
        (port for port in listed_ports() if port.serial_number),
        key=lambda port: (port.location or "", str(port.serial_number), port.device),
    )
    ours = _ports_of(serial.upper(), plugged)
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


def _ports_of(serial: str, plugged: Sequence["ListPortInfo"]) -> list[str]:
    """Windows gives serial numbers in capitals, and ends an FTDI's in the letter of its channel."""

    def named(serials: list[str], ports: Sequence["ListPortInfo"]) -> list[str]:
        return [port.device for port in ports if str(port.serial_number).upper() in serials]

    ftdi = [port for port in plugged if getattr(port, "vid", None) in (_FTDI, None)]
    found = named([serial], plugged) or named([serial + letter for letter in _CHANNELS], ftdi)
    if found or not serial.endswith(_CHANNELS):
        return found
    channel = _CHANNELS.index(serial[-1])
    return named([serial[:-1]], ftdi)[channel : channel + 1]
