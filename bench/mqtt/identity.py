"""Who a station says that it is, and what collectors tell it of its name and its clock."""

import asyncio
import platform
import secrets
import time
from datetime import UTC, datetime, timedelta

from acceptance.wording import _
from bench.mqtt.broker import Broker
from bench.mqtt.delivery import Caller, Greeting
from bench.mqtt.link import LinkError
from bench.mqtt.warnings import Warnings, clock_text, namesakes_text

OVERLAP_S = 150.0
"""A station offers at least once a minute, so one that has been silent for this long is gone."""

_FAR_OFF = timedelta(seconds=60)
_LONGEST_PLACE = 300


class Identity:
    def __init__(self, broker: Broker, records_place: str, warnings: Warnings) -> None:
        self._broker = broker
        self._warnings = warnings
        self._program = secrets.token_hex(4)
        place = f"{platform.node()} ({records_place})"
        self._place = place.encode(errors="replace").decode()[:_LONGEST_PLACE]
        self._overlap_ends_s = 0.0
        self._stands_aside = False
        self._others: set[str] = set()
        self.collectors: set[str] = set()
        """Those that have answered, which none of the first release does."""

    @property
    def is_ambiguous(self) -> bool:
        """Whether another station is on the broker under this name, and hears its commands."""
        return time.monotonic() < self._overlap_ends_s

    def caller(self) -> Caller:
        return Caller(self._program, self._place, datetime.now(UTC))

    def next_identifier(self) -> str:
        """A lasting one makes the broker drop a dead connection, and its will, before the new one.

        It also makes namesakes throw each other off, so one that knows of the other stands aside.
        """
        lasting = f"{self._broker.keys.prefix}/{self._broker.name}"
        self._stands_aside = self.is_ambiguous
        return f"{lasting}/{self._program}" if self._stands_aside else lasting

    async def keep_name(self) -> None:
        """Ends a connection that stands aside, before its station would obey commands again."""
        if not self._stands_aside:
            await asyncio.Event().wait()
        while self.is_ambiguous:
            await asyncio.sleep(1)
        raise LinkError(_("No other station of this name has been heard of lately."))

    @property
    def may_obey(self) -> bool:
        return not (self.is_ambiguous or self._stands_aside)

    def hear(self, greeting: Greeting) -> bool:
        """Gives whether to offer again at once, so that the collector sees a namesake for one."""
        if greeting.caller.program != self._program:
            is_new = greeting.caller.program not in self._others
            self._others.add(greeting.caller.program)
            return is_new
        self.collectors.add(greeting.collector)
        self._overlap_ends_s = time.monotonic() + OVERLAP_S if greeting.overlapping else 0.0
        text = namesakes_text(self._broker.name, greeting.namesakes) if greeting.namesakes else None
        self._warnings.set(("name", greeting.collector), text)
        self._compare_clocks(greeting)
        return False

    def _compare_clocks(self, greeting: Greeting) -> None:
        """The answer was made between the offer and now, so no delay passes for a wrong clock."""
        moments = (greeting.caller.sent_at, datetime.now(UTC))
        least, most = sorted(moment - greeting.answered_at for moment in moments)
        cause = ("clock", greeting.collector)
        if least > _FAR_OFF or most < -_FAR_OFF:
            self._warnings.set(cause, clock_text(min(least, most, key=abs), greeting.collector))
        elif most - least < _FAR_OFF:
            self._warnings.set(cause, None)
