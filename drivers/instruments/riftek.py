"""Riftek RF60x and Acuity AR100 and AR500 laser sensors, in binary or over Modbus RTU."""

import struct
from dataclasses import dataclass
from typing import Literal, NamedTuple

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, NoReading, NotReady, Refused
from drivers.links import LineSettings, Link, of_length
from drivers.links.modbus import Modbus
from drivers.roles import DisplacementGauge, Identity, Reading, Role
from drivers.wording import _

_FULL_RANGE = 16384
_IDENTIFY, _PARAMETER, _RESULT, _END_STREAM = 0x81, 0x82, 0x86, 0x88
_LASER, _MODE, _TRIGGERED = 0x00, 0x02, 1
_DATA, _NEW = 0x80, 0x40
_IDENTITY = struct.Struct("<BBHHH")
_TYPE_REGISTER, _RANGE_REGISTER, _COUNT_REGISTER = 1, 5, 6


@dataclass(frozen=True)
class Settings:
    bus_address: int = 1
    """Its address on the line."""
    protocol: Literal["binary", "modbus"] = "binary"
    """The binary one has no checksum."""
    range_mm: int | None = None
    """From the label. Modbus needs it, to tell how the registers are numbered."""

    def __post_init__(self) -> None:
        require_within("bus_address", self.bus_address, 1, 127)
        if self.range_mm is not None:
            require_within("range_mm", self.range_mm, 1, 65535)
        elif self.protocol == "modbus":
            raise ValueError(_("Over Modbus, give range_mm from the sensor's label."))


class Packet(NamedTuple):
    data: bytes
    is_new: bool


def parse_packet(reply: bytes) -> Packet:
    """Each byte holds a nibble, under flags and a counter that a whole packet shares."""
    if len(reply) % 2 or len({byte >> 4 for byte in reply}) != 1 or not reply[0] & _DATA:
        raise BadReply(reply)
    pairs = zip(reply[::2], reply[1::2], strict=True)
    return Packet(bytes(low & 15 | (high & 15) << 4 for low, high in pairs), bool(reply[0] & _NEW))


def _distance(count: int, range_mm: int) -> Reading:
    if not range_mm:
        raise NotReady(_("The instrument has not been connected."))
    if not count:
        raise NoReading(_("The sensor sees no target within its range."))
    if count > _FULL_RANGE:
        raise BadReply(count.to_bytes(2))
    return Reading(count * range_mm / _FULL_RANGE, range_mm / _FULL_RANGE)


def _identity(kind: int, firmware: int, serial: int, base_mm: int, range_mm: int) -> Identity:
    return Identity(f"Riftek type {kind}, {base_mm}/{range_mm} mm", str(serial), str(firmware))


def _not_as_labelled(range_mm: int | None) -> NotReady:
    return NotReady(
        _("The sensor does not report a range of {range} mm. Correct range_mm.", range=range_mm)
    )


class BinaryRiftek:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._address = settings.bus_address
        self._labelled_mm = settings.range_mm
        self._range_mm = 0

    def connect(self) -> Identity:
        self._link.send(bytes((self._address, _END_STREAM)))
        fields = _IDENTITY.unpack(self._ask(_IDENTITY.size, _IDENTIFY).data)
        if self._labelled_mm not in (None, fields[-1]):
            raise _not_as_labelled(self._labelled_mm)
        if not self._parameter(_LASER):
            raise NotReady(_("The sensor's laser is switched off."))
        if self._parameter(_MODE) & _TRIGGERED:
            raise NotReady(_("The sensor waits for a trigger. Set it to sample by time."))
        self._ask(2, _RESULT)  # One that was latched is held until it is read.
        self._range_mm = fields[-1]
        return _identity(*fields)

    def read_displacement(self) -> Reading:
        clock = self._link.clock
        deadline_s = clock.now() + self._link.timeout_s
        while True:  # A fast line can ask twice within one sampling period.
            result = self._ask(2, _RESULT)
            reading = _distance(int.from_bytes(result.data, "little"), self._range_mm)
            if result.is_new:
                return reading
            if clock.now() > deadline_s:
                raise NotReady(_("The sensor has stopped measuring."))

    def _parameter(self, number: int) -> int:
        return self._ask(1, _PARAMETER, _DATA | number & 15, _DATA | number >> 4).data[0]

    def _ask(self, size: int, *request: int) -> Packet:
        framing = of_length(2 * size)
        return self._link.exchange(bytes((self._address, *request)), framing, parse_packet)


class ModbusRiftek:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._modbus = Modbus(link, settings.bus_address)
        self._labelled_mm = settings.range_mm
        self._range_mm = 0
        self._shift = 0

    def connect(self) -> Identity:
        # The manual does not say whether its register 1 is address 1 or address 0 on the wire.
        for shift in (0, -1):
            try:
                *fields, _count = self._modbus.read_inputs(_TYPE_REGISTER + shift, _COUNT_REGISTER)
            except Refused:
                continue
            if fields[_RANGE_REGISTER - 1] == self._labelled_mm:
                self._shift, self._range_mm = shift, fields[_RANGE_REGISTER - 1]
                return _identity(*fields)
        raise _not_as_labelled(self._labelled_mm)

    def read_displacement(self) -> Reading:
        range_mm, count = self._modbus.read_inputs(_RANGE_REGISTER + self._shift, 2)
        if self._range_mm and range_mm != self._range_mm:
            raise _not_as_labelled(self._labelled_mm)
        return _distance(count, self._range_mm)


def _build(link: Link, settings: Settings) -> DisplacementGauge:
    return (ModbusRiftek if settings.protocol == "modbus" else BinaryRiftek)(link, settings)


DRIVER = Driver(
    {Role.DISPLACEMENT: Variant(_build, Settings)}, LineSettings(9600, "8E1", gap_s=0.004)
)
