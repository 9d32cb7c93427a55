"""Instrument roles, the links that reach instruments, and one driver for each instrument."""

from drivers.driver import Driver, Variant
from drivers.errors import (
    BadReply,
    InstrumentError,
    MotorFault,
    NoReading,
    NotReady,
    Overloaded,
    Refused,
    WrongUnit,
)
from drivers.links import LineSettings, Link, ending_with, of_length
from drivers.roles import Identity, Reading, Role

__all__ = [
    "BadReply",
    "Driver",
    "Identity",
    "InstrumentError",
    "LineSettings",
    "Link",
    "MotorFault",
    "NoReading",
    "NotReady",
    "Overloaded",
    "Reading",
    "Refused",
    "Role",
    "Variant",
    "WrongUnit",
    "ending_with",
    "of_length",
]
