"""Why a port will not open, from what the operating system says."""

import errno
import socket

from drivers.errors import Disconnected, PortBusy, PortForbidden, PortMissing
from drivers.wording import _

_MISSING = (errno.ENOENT, errno.ENODEV, errno.ENXIO, errno.EHOSTUNREACH, errno.ENETUNREACH)
_BUSY = (errno.EBUSY, errno.EAGAIN)
_FORBIDDEN = (errno.EACCES, errno.EPERM)
_UNANSWERED = (ConnectionRefusedError, TimeoutError, socket.gaierror)


def lost(error: OSError) -> Disconnected:
    if isinstance(error, ConnectionRefusedError):  # PyVISA-py learns this only when it writes.
        return unopened(error)
    return Disconnected(_("The port is not available: {cause}", cause=error))


def unopened(error: OSError) -> Disconnected:
    # pyserial passes on a socket's error only as the context of its own, and Windows's only as
    # text. There, a port that another program holds is "denied".
    cause = error.__context__ if error.errno is None and error.__context__ else error
    number = getattr(cause, "errno", None)
    if number in _BUSY or "PermissionError(" in str(error):
        return PortBusy(_("The port is not available: another program is using it. Close that."))
    if number in _FORBIDDEN:
        return PortForbidden(
            _(
                "The port is not available: this user may not open it. "
                "On Linux, add the user to the port's group, usually 'dialout'."
            )
        )
    if number in _MISSING or isinstance(cause, _UNANSWERED) or "FileNotFoundError(" in str(error):
        return PortMissing(
            _(
                "The port is not available: nothing is at that address. Check the address, "
                "the cable and the power. ({cause})",
                cause=getattr(cause, "strerror", None) or cause,
            )
        )
    return lost(error)
