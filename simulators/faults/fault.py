"""One fault, written `KIND[:INSTRUMENT][=SIZE][@WHEN][+DURATION]`."""

import math
import re
from dataclasses import dataclass

from simulators.wording import _

_SENSORS, _MOTORS = ("force", "displacement"), ("spindle", "axis")
_ANY = _SENSORS + _MOTORS
KINDS = {
    **dict.fromkeys(
        ("silence", "late", "cut", "garbage", "checksum", "echo", "unplug"), (*_ANY, "io")
    ),
    **dict.fromkeys(("frozen", "wild"), _ANY),
    "overload": ("force",),
    "stall": ("axis", "spindle"),
    "limit-switch": ("axis",),
    "trip": _MOTORS,
    "runaway": _MOTORS,
    "guard": _MOTORS,
    **dict.fromkeys(("zero-shift", "drift"), ("force",)),
    "datum-slip": ("displacement",),
    "slip": ("spindle",),
    "left-in": ("axis",),
}
"""Each with the instruments that it can strike, the likeliest first."""

_STEPS = (
    *("load", "measure", "tension", "turn", "run", "read", "unload"),
    *("approach", "preset", "touch", "cycle"),
    *("master", "recheck"),
)
_ONCE = ("late", "cut", "garbage", "checksum", "wild")
SIZED = ("zero-shift", "drift", "datum-slip")
_SPEC = re.compile(
    r"(?P<what>[a-z:-]+)(?:=(?P<size>-?[0-9]{1,6}(?:\.[0-9]{1,6})?))?"
    r"(?:@(?P<when>[\w.,-]+))?(?:\+(?P<lasts>[\w.,]+))?"
)
_TIME = re.compile(r"(?P<number>[0-9]{1,9}(?:[.,][0-9]{1,9})?)(?P<unit>s|min|h)?")
_SECONDS = {None: 1, "s": 1, "min": 60, "h": 3600}


@dataclass
class Fault:
    kind: str
    instrument: str | None
    step: str | None = None
    """The step that sets it off, if it has no time."""
    begins_s: float = 0.0
    lasts_s: float | None = math.inf
    """None for one that strikes a single reply."""
    size: float | None = None

    def is_on(self, time_s: float) -> bool:
        lasts_s = math.inf if self.lasts_s is None else self.lasts_s
        return self.begins_s <= time_s < self.begins_s + lasts_s

    def strikes(self, time_s: float) -> bool:
        if striking := self.is_on(time_s):
            self.lasts_s = self.lasts_s or 0.0
        return striking


def parse_fault(text: str) -> Fault:
    """Raises `ValueError` with the fix."""
    spec = _SPEC.fullmatch(text.strip().lower().replace("_", "-"))
    if spec is None:
        raise ValueError(
            _(
                "Write KIND[:INSTRUMENT][@WHEN][+DURATION], such as {example}.",
                example="silence:force@3s+1s",
            )
        )
    words = spec["what"].split(":")
    kind, *rest = words if words[0] in KINDS else words[::-1]
    if kind not in KINDS or len(rest) > 1:
        raise ValueError(_("The kind must be one of: {choices}.", choices=", ".join(KINDS)))
    if rest and rest[0] not in KINDS[kind]:
        raise ValueError(
            _("'{kind}' can strike: {choices}.", kind=kind, choices=", ".join(KINDS[kind]))
        )
    fault = Fault(kind, rest[0] if rest else None, lasts_s=None if kind in _ONCE else math.inf)
    if spec["size"]:
        if kind not in SIZED:
            raise ValueError(_("Only these take a size: {choices}.", choices=", ".join(SIZED)))
        fault.size = float(spec["size"])
    if spec["lasts"]:
        fault.lasts_s = math.inf if spec["lasts"] == "forever" else _seconds(spec["lasts"])
    # A gauge that had slipped before the bench first read it would be a wrong datum.
    _schedule(fault, spec["when"] or ("1s" if kind == "datum-slip" else "0s"))
    return fault


def _schedule(fault: Fault, when: str) -> None:
    if when[0].isdigit():
        fault.begins_s = _seconds(when)
    elif when in _STEPS:
        fault.step, fault.begins_s = when, math.inf
    else:
        steps = ", ".join(_STEPS)
        raise ValueError(_("WHEN is a time, or one of the steps: {choices}.", choices=steps))


def _seconds(text: str) -> float:
    if time := _TIME.fullmatch(text):
        return float(time["number"].replace(",", ".")) * _SECONDS[time["unit"]]
    raise ValueError(_("Write a time such as 2.5s, 10min or 100h, not '{text}'.", text=text))
