"""A 34401A or 34461A multimeter that reads a bare strain-gauge bridge."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar, TypeVar

from drivers.driver import Driver, Unscaled, Variant, require_within
from drivers.errors import BadReply, NotReady, Overloaded, Refused, WrongUnit
from drivers.links import LineSettings, Link, ending_with
from drivers.roles import Identity, Reading, Role
from drivers.wording import _

T = TypeVar("T")

_LINE = ending_with(b"\n")
_NUMBER = re.compile(rb"[+-][0-9]\.[0-9]{8}E[+-][0-9]{2}")
_ERROR = re.compile(rb'(?P<code>[+-][0-9]{1,4}),"(?P<text>[ -~]*)"')
_FUNCTION = re.compile(rb'"(?P<name>[A-Z: ]{3,20})"')
_IDENTITY = re.compile(rb"([ -+\--~]+),([ -+\--~]+),([ -+\--~]+),([ -~]+)")
_MODELS = ("34401A", "34461A")

_RANGE_V = 0.1
_OVERLOAD = 9.9e37
_RESET_S = 1.0
_RESOLUTIONS = {0.02: 1e-4, 0.2: 1e-5, 1: 3e-6, 10: 1e-6}
"""As shares of the range, by the number of mains cycles that a reading lasts."""
_LONGEST_CYCLE_S = 4 / 50
"""A ratio measures two inputs, each with its own zero."""
_MOST_SENSED_V = 4.0
"""The output lies at half the excitation, and must stay within 2 V of Sense LO."""


@dataclass(frozen=True, kw_only=True)
class Settings:
    rated_load_n: float
    """From the cell's certificate."""
    sensitivity_mv_v: float
    """The output at the rated load, from the cell's certificate."""
    excitation_v: float
    """At most 4 with `ratio`, since Input LO must stay within 2 V of Sense LO."""
    ratio: bool = True
    """Whether the meter's Sense terminals measure the excitation, so that its drift cancels."""
    nplc: float = 1
    """Mains cycles in a reading: 0.02, 0.2, 1 or 10, for 100, 10, 3 or 1 ppm of 100 mV."""
    unscaled: ClassVar = Unscaled(
        "mV", {"rated_load_n": 1, "sensitivity_mv_v": 1, "excitation_v": 1, "ratio": False}
    )

    def __post_init__(self) -> None:
        require_within("rated_load_n", self.rated_load_n, 0.01, 1e7)
        require_within("sensitivity_mv_v", self.sensitivity_mv_v, 0.1, 100)
        require_within("excitation_v", self.excitation_v, 0.1, 24)
        if self.nplc not in _RESOLUTIONS:
            raise ValueError(_("nplc must be 0.02, 0.2, 1 or 10."))
        if self.ratio and self.excitation_v > _MOST_SENSED_V:
            raise ValueError(
                _(
                    "The meter cannot take the ratio of a bridge excited with more than 4 V. "
                    "Lower the excitation, or leave Sense unwired and set ratio = false."
                )
            )


def _matched(pattern: re.Pattern[bytes], reply: bytes) -> re.Match[bytes]:
    if match := pattern.fullmatch(reply.strip(b"\r\n")):
        return match
    raise BadReply(reply)


def parse_number(reply: bytes) -> float:
    value = float(_matched(_NUMBER, reply)[0])
    if abs(value) >= _OVERLOAD:
        raise Overloaded(_("The meter is overloaded. Check the load, and the bridge's wiring."))
    return value


def parse_error(reply: bytes) -> None:
    match = _matched(_ERROR, reply)
    if code := int(match["code"]):
        raise Refused(_("Error {code}: {reason}.", code=code, reason=match["text"].decode()))


def parse_identity(reply: bytes) -> Identity:
    maker, model, serial, firmware = (
        field.decode().strip() for field in _matched(_IDENTITY, reply).groups()
    )
    if model not in _MODELS:
        raise NotReady(_("This is a {model}, not a 34401A or a 34461A.", model=model))
    return Identity(f"{maker} {model}", "" if serial == "0" else serial, firmware)


class ScpiBridge:
    def __init__(self, link: Link, settings: Settings) -> None:
        self._link = link
        self._nplc = settings.nplc
        self._function = "VOLT:RAT" if settings.ratio else "VOLT:DC"
        newtons_per_ratio = settings.rated_load_n / (settings.sensitivity_mv_v / 1000)
        newtons_per_volt = newtons_per_ratio / settings.excitation_v
        self._scale = newtons_per_ratio if settings.ratio else newtons_per_volt
        self._step_n = _RESOLUTIONS[settings.nplc] * _RANGE_V * newtons_per_volt

    def connect(self) -> Identity:
        # RS-232 needs the first command. Every other bus logs an error, which the second clears.
        identity = self._ask("SYST:REM\n*CLS\n*IDN?", parse_identity)
        self._set("*RST", _RESET_S)
        self._set(f'FUNC "{self._function}"')
        self._set(f"VOLT:DC:RANG {_RANGE_V}")
        self._set(f"VOLT:DC:NPLC {self._nplc:g}")
        return identity

    def read_force(self) -> Reading:
        value = self._ask("READ?", parse_number, self._nplc * _LONGEST_CYCLE_S)
        # A number has no unit, and a meter that loses power comes back measuring plain volts.
        function = self._ask("FUNC?", lambda reply: _matched(_FUNCTION, reply))["name"].decode()
        if function.replace(":DC", "") != self._function.replace(":DC", ""):
            raise WrongUnit(
                _(
                    "The meter measures {function}, not {wanted}. It has been reset or changed.",
                    function=function,
                    wanted=self._function,
                )
            )
        return Reading(value * self._scale, self._step_n)

    def _set(self, command: str, extra_s: float = 0.0) -> None:
        # A bad command gets no reply, only an entry in the error queue.
        self._ask(f"{command}\nSYST:ERR?", parse_error, extra_s)

    def _ask(self, lines: str, parse: Callable[[bytes], T], extra_s: float = 0.0) -> T:
        return self._link.exchange(f"{lines}\n".encode(), _LINE, parse, extra_s=extra_s)


DRIVER = Driver(
    {Role.FORCE: Variant(ScpiBridge, Settings)}, LineSettings(9600, "7E2"), timeout_s=0.5
)
