"""The `[instruments.NAME]` tables of a station file."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import product
from typing import Annotated, Any

from pydantic import Field

from acceptance.wording import _, suggestion
from bench.files.names import Name
from bench.files.validation import BadValue, Count, Positive, keys_of, unknown_key, validated
from bench.reporting.figures import title
from bench.station.extensions.drivers import DRIVERS
from drivers.driver import Driver
from drivers.links import LineSettings
from drivers.links.tcp import host_and_port
from drivers.links.usb import serial_and_port
from drivers.roles import Role

_GAP_CHARACTERS, _EXCHANGE_CHARACTERS = 3.5, 80
_FORMAT = re.compile(r"[78][NEO][12]")


@dataclass(frozen=True)
class InstrumentKeys:
    """The keys that every instrument takes. The rest are its driver's own."""

    driver: str
    """Its own keys go in the same table. See `qcbench keys DRIVER`."""
    address: Annotated[str, Field(min_length=1, pattern=r"^[^\x00]*$")]
    """A port name, usb:SERIAL, a URL or a VISA resource. Instruments may share one."""
    role: Role | None = None
    """Needed only if neither the driver nor the table's name settles it."""
    baud: Annotated[Count, Field(ge=50)] | None = None
    """By default, the driver's."""
    format: str | None = None
    """Such as 8N1. By default, the driver's."""
    dtr: bool | None = None
    """The level of that line. By default, the driver's."""
    rts: bool | None = None
    """The level of that line. By default, the driver's."""
    timeout_s: Annotated[Positive, Field(le=10)] | None = None
    """The wait for a reply. By default, the driver's."""
    reversed: bool = False
    """For a gauge or an axis that counts down as the centre distance or height grows."""
    serial: Name | None = None
    """For an instrument that cannot tell its own, or the cell behind an indicator."""
    capacity_n: Positive | None = None
    """Of a cell."""
    accuracy_n: Positive | None = None
    """Of a cell, as its maker states it."""
    resolution_n: Positive | None = None
    """For a cell that counts in twos or fives, which its last digit does not show."""
    roles: tuple[Role, ...] = ()
    """For one instrument that has several at once."""

    def __post_init__(self) -> None:
        if self.format and not _FORMAT.fullmatch(self.format):
            raise ValueError(_("format gives data bits, parity and stop bits, such as 8N1."))
        if self.address.startswith("socket://"):
            host_and_port(self.address)
        if self.address.startswith("usb:"):
            serial_and_port(self.address)


@dataclass(frozen=True)
class InstrumentSetup:
    name: str
    role: Role
    keys: InstrumentKeys
    driver: Driver
    settings: object

    @property
    def title(self) -> str:
        """Its name, which is a word of ours if it is that of its role."""
        return title(self.name).lower() if self.name == self.role else self.name

    @property
    def line(self) -> LineSettings:
        usual, keys = self.driver.line, self.keys
        line = replace(
            usual,
            baud=keys.baud or usual.baud,
            format=keys.format or usual.format,
            dtr=usual.dtr if keys.dtr is None else keys.dtr,
            rts=usual.rts if keys.rts is None else keys.rts,
        )
        return replace(
            line, gap_s=line.gap_s and max(line.gap_s, _GAP_CHARACTERS * line.character_s)
        )

    @property
    def timeout_s(self) -> float:
        slower_s = max(0.0, self.line.character_s - self.driver.line.character_s)
        return self.keys.timeout_s or self.driver.timeout_s + _EXCHANGE_CHARACTERS * slower_s

    @property
    def sign(self) -> int:
        return -1 if self.keys.reversed else 1

    def may_share_port(self, other: "InstrumentSetup") -> bool:
        """As two on one bus do, or two channels of one device."""
        on_a_bus = (hasattr(each.settings, "bus_address") for each in (self, other))
        return self.driver == other.driver or all(on_a_bus)


def read_instruments(
    tables: Mapping[str, Mapping[str, Any]], where: object
) -> dict[Role, InstrumentSetup]:
    by_role: dict[Role, InstrumentSetup] = {}
    for name, table in tables.items():
        in_each_role = read_instrument(name, table, where)
        for instrument, other in product(in_each_role, by_role.values()):
            if problem := _clash(instrument, other):
                raise BadValue(where, ("instruments", name), problem)
        by_role |= {instrument.role: instrument for instrument in in_each_role}
    return by_role


def read_instrument(name: str, table: Mapping[str, Any], where: object) -> list[InstrumentSetup]:
    place = ("instruments", name)
    common = keys_of(InstrumentKeys)
    named = table.get("driver")
    driver = DRIVERS.find(named) if isinstance(named, str) else None
    if isinstance(named, str) and driver is None:
        advice = suggestion(named, DRIVERS.names())
        problem = _("There is no driver '{name}'. {advice}", name=named, advice=advice)
        raise BadValue(where, (*place, "driver"), problem)
    variants = driver.roles.values() if driver else ()
    known = common + [key for variant in variants for key in keys_of(variant.settings)]
    if variants and (unknown := [key for key in table if key not in known]):
        raise unknown_key(where, (*place, unknown[0]), known)
    own = {key: value for key, value in table.items() if key not in common}
    keys = validated(InstrumentKeys, {k: v for k, v in table.items() if k in common}, where, place)
    assert driver
    role = keys.role or next((role for role in Role if role == name and driver.variant(role)), None)
    if role is None and len(driver.roles) == 1:
        [role] = driver.roles
    roles = keys.roles or ((role,) if role else driver.together)
    variant = driver.variant(roles[0]) if roles else None
    if not (variant and all(map(driver.variant, roles))):
        problem = _("Choose from: {choices}.", choices=", ".join(driver.roles))
        raise BadValue(where, (*place, "roles" if keys.roles else "role"), problem)
    if len(roles) > 1 and not driver.together:
        raise BadValue(where, (*place, "roles"), _("This driver has one role to a table."))
    settings: object = validated(variant.settings, own, where, place)
    return [InstrumentSetup(name, role, keys, driver, settings) for role in roles]


def _clash(one: InstrumentSetup, other: InstrumentSetup) -> str | None:
    if one.role == other.role:
        return _("'{other}' already has the role of {role}.", other=other.name, role=one.role)
    if one.keys.address != other.keys.address:
        return None
    if (one.line.baud, one.line.format) != (other.line.baud, other.line.format):
        if not one.may_share_port(other):
            return _(
                "It shares a port with '{other}'. Correct the address of one.", other=other.name
            )
        return _(
            "It shares a port with '{other}', so give both one baud and format.", other=other.name
        )
    if _answers_for(one, other):
        return _(
            "It shares a port with '{other}', so give each its own bus_address.", other=other.name
        )
    return None


def _answers_for(one: InstrumentSetup, other: InstrumentSetup) -> bool:
    """One controller may drive both motors, each on a channel of its own."""
    ours, theirs = (
        [getattr(each.settings, key, None) for key in ("bus_address", "motor", "axis")]
        for each in (one, other)
    )
    same_address = ours[0] is not None and ours[0] == theirs[0]
    return same_address and (one.driver != other.driver or ours == theirs)
