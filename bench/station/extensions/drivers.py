"""Every driver that a station file may name."""

from dataclasses import is_dataclass

from acceptance import BadInput
from acceptance.wording import _
from bench.station.extensions.register import Register
from drivers.driver import Driver
from drivers.instruments import DRIVER_NAMES, driver_named
from drivers.roles import Role


def _checked(name: str, offered: object) -> Driver:
    if not isinstance(offered, Driver) or not offered.roles:
        raise BadInput(_("'{name}' must be a Driver with at least one role.", name=name))
    for role, variant in offered.roles.items():
        if not (isinstance(role, Role) and is_dataclass(getattr(variant, "settings", None))):
            raise BadInput(
                _("'{name}' must give each Role a Variant with a dataclass of settings.", name=name)
            )
    return offered


DRIVERS = Register("qcbench.drivers", DRIVER_NAMES, driver_named, _checked)
