"""The likely cause of an instrument's failure, and what to try."""

from dataclasses import dataclass
from enum import StrEnum

from acceptance.wording import _, joined
from bench.station.instruments import InstrumentSetup
from drivers import errors
from drivers.links.usb import listed_ports


class Cause(StrEnum):
    PORT_MISSING = "port_missing"
    PORT_BUSY = "port_busy"
    PORT_FORBIDDEN = "port_not_permitted"
    PORT_LOST = "port_lost"
    NO_REPLY = "no_reply"
    WRONG_BAUD = "wrong_baud"
    BAD_REPLY = "bad_reply"
    WRONG_UNIT = "wrong_unit"
    OVERLOAD = "overload"
    NOT_READY = "not_ready"
    UNRELIABLE = "unreliable"
    LOADED = "loaded"
    MOVING = "moving"
    NO_WATCHDOG = "no_watchdog"
    CALIBRATION = "calibration"
    DATUM = "datum"
    MASTER = "master"
    UNSUITABLE = "unsuitable"


@dataclass(frozen=True)
class Problem:
    cause: Cause
    text: str


_SELF_EXPLAINING = (
    (errors.PortBusy, Cause.PORT_BUSY),
    (errors.PortForbidden, Cause.PORT_FORBIDDEN),
    (errors.Disconnected, Cause.PORT_LOST),
    (errors.Overloaded, Cause.OVERLOAD),
)
_TEXT = frozenset(b"\r\n\t\x02\x03\x06\x15" + bytes(range(0x20, 0x7F)))


def diagnose(error: errors.InstrumentError, instrument: InstrumentSetup) -> Problem:
    if isinstance(error, errors.PortMissing):
        return Problem(Cause.PORT_MISSING, joined(" ", (error, _ports_instead(instrument))))
    for kind, cause in _SELF_EXPLAINING:
        if isinstance(error, kind):
            return Problem(cause, str(error))
    if isinstance(error, errors.WrongUnit):
        return Problem(Cause.WRONG_UNIT, _("Wrong unit. {cause}", cause=error))
    if isinstance(error, errors.NoReply):
        advice = _(
            "Check its power, the cable (straight or crossed; A and B on RS-485), its bus "
            "address, and that its menu has the baud rate and format {line}.",
            line=_line_text(instrument),
        )
        return Problem(Cause.NO_REPLY, joined(" ", (error, advice)))
    if not isinstance(error, errors.BadReply):
        return Problem(Cause.NOT_READY, str(error))
    # Bytes sampled at another rate or parity are seldom all text.
    if _TEXT.issuperset(error.reply):
        advice = _("Check its output format in its menu, and that this is its driver and port.")
        return Problem(Cause.BAD_REPLY, joined(" ", (error, advice)))
    advice = _(
        "The likely cause is a wrong baud rate or parity: its menu must have {line}. "
        "Or another instrument is on this port.",
        line=_line_text(instrument),
    )
    return Problem(Cause.WRONG_BAUD, joined(" ", (error, advice)))


def _ports_instead(instrument: InstrumentSetup) -> str:
    """For a plain port name. Listing this computer's ports opens none of them."""
    if ":" in instrument.keys.address:
        return ""
    if names := sorted(port.device for port in listed_ports()):
        return _("This computer has: {ports}.", ports=", ".join(names))
    return _("This computer shows no serial port. Is the adapter's driver installed?")


def _line_text(instrument: InstrumentSetup) -> str:
    return f"{instrument.line.baud} {instrument.line.format}"
