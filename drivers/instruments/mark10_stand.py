"""Mark-10 ESM303 and ESM301 stands, with a Series 5 or 7 gauge on them."""

import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass

from drivers.driver import Driver, Variant, require_within
from drivers.errors import BadReply, MotorFault, NoReply, NotReady, WrongUnit
from drivers.instruments import mark10
from drivers.links import LineSettings, Link, ending_with
from drivers.roles import Identity, Reading, Role
from drivers.wording import _

_LINE = ending_with(b"\n")
_TRAVEL = re.compile(rb" *(?P<number>-?[0-9]{1,4}\.[0-9]{1,4}) (?P<unit>mm|in)\r?\n")
_LIMIT = re.compile(rb" *(?P<number>[+-]?[0-9]{1,4}\.[0-9]{1,4})(?: *mm)?\r?\n")
_CODES = re.compile(rb"[UDSCLM]{1,4}")
_SWITCHES = ("UL", "DL")
_GAP_S = 0.03
_STILL_S = 0.15
_MOST_STOPS = 12
_FURTHEST_MM, _SLOWEST_MM_MIN, _FASTEST_MM_MIN = 999.99, 0.1, 9999.9
_BEHIND_MM = 0.5


@dataclass(frozen=True)
class Settings(mark10.Settings):
    step_mm: float = 0.02
    """Of its travel reading."""
    counts_up: bool | None = None
    """Whether the travel rises with the crosshead. Until that is proved, it is never moved."""

    def __post_init__(self) -> None:
        require_within("step_mm", self.step_mm, 0.001, 0.1)


def parse_travel(reply: bytes) -> float:
    if not (match := _TRAVEL.fullmatch(reply.lstrip(b"\r\n"))):
        raise BadReply(reply)
    if match["unit"] != b"mm":
        raise WrongUnit(_("The stand is set to inches. Set it to millimetres."))
    return float(match["number"])


def parse_pair(reply: bytes, unit: str) -> tuple[Reading, float]:
    """Only a force that is followed at once by a travel: a streamed line looks like the first."""
    force, _end, travel = reply.lstrip(b"\r\n").partition(b"\n")
    travel_mm = parse_travel(travel)
    return mark10.parse_reading(force, unit), travel_mm


def parse_limit(reply: bytes) -> float:
    if match := _LIMIT.fullmatch(reply.lstrip(b"\r\n")):
        return float(match["number"])
    raise BadReply(reply)


def parse_status(reply: bytes) -> str:
    """One code alone, or those for motion, mode and switch run together."""
    if match := _CODES.fullmatch(reply.translate(None, b" ,\r\n")):
        return match[0].decode()
    raise BadReply(reply)


def _pair_length(received: bytes) -> int | None:
    first = _LINE(received)
    second = first and _LINE(received[first:])
    return first + second if first and second else None


class Mark10Stand:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._settings = settings
        self._gauge = mark10.Mark10(link, settings)
        self._joins_codes = False

    def connect(self) -> Identity:
        """The stand has no identity of its own, and its gauge may keep silent about its."""
        identity = Identity("Mark-10")
        with self._through_to_gauge():
            self._gauge.set_up()
            self._link.send(b"CUR\r", _GAP_S)  # Whether `n` gives a held peak is not known.
            with suppress(NoReply):
                identity = self._gauge.identify()
        self._send(b"i")
        return Identity(f"{identity.model} on a stand", identity.serial, identity.firmware)

    def read_force_and_displacement(self) -> tuple[Reading, Reading]:
        unit = self._settings.unit
        force, travel_mm = self._link.exchange(
            b"n", _pair_length, lambda reply: parse_pair(reply, unit)
        )
        return force, Reading(travel_mm, self._settings.step_mm)

    def read_force(self) -> Reading:
        return self.read_force_and_displacement()[0]

    def read_displacement(self) -> Reading:
        return Reading(self._link.exchange(b"x", _LINE, parse_travel), self._settings.step_mm)

    def read_position(self) -> Reading:
        return self.read_displacement()

    def arm(self, watchdog_s: float) -> None:
        """Every move ends at a travel limit, so it can do without a watchdog."""
        self._require_proof()
        self._send(b"l")

    def read_watchdog(self) -> float | None:
        return None

    def move_to(self, position_mm: float, speed_mm_s: float) -> None:
        self._require_proof()
        here_mm = self._come_to_rest()
        if abs(position_mm - here_mm) >= self._settings.step_mm / 2:
            rises = position_mm > here_mm
            behind_mm = here_mm - _BEHIND_MM if rises else here_mm + _BEHIND_MM
            self._set_off(rises == self._settings.counts_up, position_mm, behind_mm, speed_mm_s)

    def try_limit(self, up: bool, distance_mm: float, speed_mm_s: float) -> None:
        here_mm = self._come_to_rest()
        self._set_off(up, here_mm - distance_mm, here_mm + distance_mm, speed_mm_s)

    def stop(self) -> None:
        # While the channel to the gauge is open, the letter would go there.
        self._send(b"\\", b"s")

    def is_moving(self) -> bool:
        return self._at_rest_mm() is None

    def check_faults(self) -> None:
        status = self._status()
        if status.endswith(_SWITCHES) and (status.startswith("S") or not self._joins_codes):
            raise MotorFault(_("The axis has run into a limit switch."))

    def _require_proof(self) -> None:
        if self._settings.counts_up is None:
            raise NotReady(_("The stand's travel limits are untried. Run 'qcbench setup stand'."))

    def _set_off(self, up: bool, one_mm: float, other_mm: float, speed_mm_s: float) -> None:
        """Limits hold only in limit mode. No setting is acknowledged, so they are read back."""
        lower_mm, upper_mm = sorted((round(one_mm, 2), round(other_mm, 2)))
        if max(-lower_mm, upper_mm) > _FURTHEST_MM:
            raise NotReady(_("The stand takes no limit beyond ±999.99 mm. Zero its travel."))
        speed = min(max(60 * speed_mm_s, _SLOWEST_MM_MIN), _FASTEST_MM_MIN)
        limits = b"g" + _written(lower_mm), b"h" + _written(upper_mm)
        self._send(b"i", b"l", *limits, b"e%06.1f" % speed, b"o")
        for query, wanted_mm in ((b"w", lower_mm), (b"v", upper_mm)):
            found_mm = self._link.exchange(query, _LINE, parse_limit)
            if abs(found_mm - wanted_mm) > self._settings.step_mm:
                raise BadReply(b"%.2f" % found_mm)
        status = self._status()
        if "M" in status or "C" in status:
            raise NotReady(_("The stand does not go into limit mode, so nothing would stop it."))
        self._send(b"u" if up else b"d")

    def _come_to_rest(self) -> float:
        """Whether a limit may change in motion is not known. A stop may be swallowed."""
        for _stop in range(_MOST_STOPS):
            self.stop()
            if (here_mm := self._at_rest_mm()) is not None:
                return here_mm
        raise MotorFault(_("The axis takes Stop and goes on moving."))

    def _at_rest_mm(self) -> float | None:
        """Alone, `UL` may be the upper switch, or else up in limit mode. The travel decides."""
        before_mm = self.read_displacement().value
        self._link.clock.sleep(_STILL_S)
        here_mm, status = self.read_displacement().value, self._status()
        under_way = status[0] in "UD" and (self._joins_codes or status not in _SWITCHES)
        return None if under_way or here_mm != before_mm else here_mm

    def _status(self) -> str:
        status = self._link.exchange(b"p", _LINE, parse_status)
        self._joins_codes |= len(status) > 1 and status not in _SWITCHES
        return status

    @contextmanager
    def _through_to_gauge(self) -> Iterator[None]:
        self._send(b"\\", b"/")
        try:
            yield
        finally:
            self._send(b"\\")

    def _send(self, *commands: bytes) -> None:
        for command in commands:
            self._link.send(command, _GAP_S)


def _written(limit_mm: float) -> bytes:
    return (b"-" if limit_mm < 0 else b"") + b"%06.2f" % abs(limit_mm)


DRIVER = Driver(
    dict.fromkeys((Role.FORCE, Role.DISPLACEMENT, Role.AXIS), Variant(Mark10Stand, Settings)),
    LineSettings(115200),
    timeout_s=0.3,
    together=(Role.FORCE, Role.DISPLACEMENT),
    replaces_moves=False,
)
