"""Bytes to and from instruments: ports, framing, time-outs and resynchronising."""

from drivers.links.framing import Framing, ending_with, of_length
from drivers.links.link import Link
from drivers.links.opening import open_port
from drivers.links.port import LineSettings, Port

__all__ = ["Framing", "LineSettings", "Link", "Port", "ending_with", "of_length", "open_port"]
