"""The signals between a bench and a PLC or a feeder, as an I/O module's table names them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from drivers.driver import require_within
from drivers.wording import _

INPUTS = ("part_present", "start", "guard")
BINS = ("accept", "reject", "review", "retest")
_OUTPUT = re.compile(rf"ready|busy|fault|{'|'.join(BINS)}|group_\S+")
_GREATEST_NUMBER = 63


@dataclass(frozen=True, kw_only=True)
class Signals:
    inputs: dict[str, int] = field(default_factory=dict)
    """The numbers, from 0, of any of part_present, start and guard."""
    outputs: dict[str, int] = field(default_factory=dict)
    """The numbers, from 0, of ready, busy, fault, the bins and any group_N."""
    inverted: tuple[str, ...] = ()
    """The inputs that read 0 when they are meant to be on."""
    cleared_by: Literal["pulse", "watchdog"] = "pulse"
    """What ends a bin's signal if qcbench dies: Waveshare's timed output, or the module's
    watchdog."""
    pulse_s: float = 0.5
    """The length of a bin's signal."""
    watchdog_s: float = 2.0
    """As it is set in the module. It should be longer than the station's `poll_s`.

    With pulses, it is for how long `ready` may outlive us.
    """
    wait_s: float = 3600.0
    """The longest wait for the next part."""

    def __post_init__(self) -> None:
        require_within("pulse_s", self.pulse_s, 0.2, 10)
        require_within("watchdog_s", self.watchdog_s, 0.5, 10)
        require_within("wait_s", self.wait_s, 1, 1e6)
        for name in (*self.inputs, *self.inverted):
            if name not in INPUTS:
                raise _unknown(name, INPUTS)
        for name in self.outputs:
            if not _OUTPUT.fullmatch(name):
                raise _unknown(name, ("ready", "busy", "fault", *BINS, "group_1"))
        _require_apart(self.inputs)
        _require_apart(self.outputs)

    @property
    def starts_tests(self) -> bool:
        return "start" in self.inputs or "part_present" in self.inputs


def _unknown(name: str, known: tuple[str, ...]) -> ValueError:
    return ValueError(
        _(
            "There is no signal '{name}'. Choose from: {choices}.",
            name=name,
            choices=", ".join(known),
        )
    )


def _require_apart(numbers: Mapping[str, int]) -> None:
    owners: dict[int, str] = {}
    for name, number in numbers.items():
        require_within(name, number, 0, _GREATEST_NUMBER)
        if (owner := owners.setdefault(number, name)) != name:
            raise ValueError(_("'{one}' and '{other}' have one number.", one=owner, other=name))
