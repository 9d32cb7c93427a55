"""Instrument roles, the links that reach instruments, and one driver for each instrument."""

from drivers.clock import Clock, SystemClock
from drivers.errors import BadReply, InstrumentError
from drivers.roles import Axis, DisplacementGauge, Identity, LoadCell, Reading, Spindle

__all__ = [
    "Axis",
    "BadReply",
    "Clock",
    "DisplacementGauge",
    "Identity",
    "InstrumentError",
    "LoadCell",
    "Reading",
    "Spindle",
    "SystemClock",
]
