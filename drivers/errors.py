"""What can go wrong with an instrument. None of these ever becomes a number."""

from drivers.wording import _

_SHOWN_BYTES = 40


class InstrumentError(Exception):
    pass


class LinkError(InstrumentError):
    """An exchange failed. The next may well succeed."""


class NoReply(LinkError):
    pass


class BadReply(LinkError):
    def __init__(self, reply: bytes) -> None:
        super().__init__(_("The reply {reply} makes no sense.", reply=reply[:_SHOWN_BYTES]))
        self.reply = reply


class NoReading(LinkError):
    """The instrument says that it has no reading just now."""


class Disconnected(LinkError):
    """The port cannot be opened, or has gone."""


class PortMissing(Disconnected):
    """Nothing is at the address."""


class PortBusy(Disconnected):
    """Another program holds the port."""


class PortForbidden(Disconnected):
    """This user may not open the port."""


class Refused(InstrumentError):
    """The instrument answered with one of its error replies."""


class Overloaded(InstrumentError):
    pass


class WrongUnit(InstrumentError):
    pass


class NotReady(InstrumentError):
    """A setting or state of the instrument rules out its use."""


class MotorFault(InstrumentError):
    """A stall, a limit switch or a trip."""
