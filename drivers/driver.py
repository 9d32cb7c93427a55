from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from drivers.links import LineSettings, Link
from drivers.roles import Instrument, Role
from drivers.wording import _


@dataclass(frozen=True)
class Unscaled:
    """Keys under which an instrument reads in its own unit, for one whose scale is not yet known.

    A class of settings offers them as its `unscaled`.
    """

    unit: str
    keys: Mapping[str, object]


@dataclass(frozen=True)
class Variant:
    """A driver in one of its roles."""

    build: Callable[[Link, Any], Instrument]
    settings: type
    """A dataclass whose fields are the instrument's own keys in a station file."""


@dataclass(frozen=True)
class Driver:
    """What a station file's `driver` key names."""

    roles: Mapping[Role, Variant]
    line: LineSettings
    timeout_s: float = 0.25
    together: tuple[Role, ...] = ()
    """The roles that one instrument has at once, unless its table says otherwise.

    Such a driver has one `Variant` for all its roles.
    """
    replaces_moves: bool = True
    """Otherwise its axis must come to rest before it is sent elsewhere."""

    def variant(self, role: Role) -> Variant | None:
        """Any gauge can serve as a caliper."""
        return self.roles.get(Role.DISPLACEMENT if role is Role.CALIPER else role)


def require_within(name: str, value: float, lowest: float, highest: float) -> None:
    """For the `__post_init__` of a driver's settings."""
    if not lowest <= value <= highest:
        raise ValueError(
            _("{name} must be from {low:g} to {high:g}.", name=name, low=lowest, high=highest)
        )
