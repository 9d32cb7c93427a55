"""What a station has that can be calibrated."""

from acceptance import BadInput
from acceptance.equipment import Equipment
from acceptance.wording import _, suggestion
from bench.calibration.standing import Nameplate
from bench.station.setup import Setup
from bench.station.station import Attached
from drivers.roles import Role
from procedures.catalogue import PROCEDURES

_UNITS = {Role.FORCE: "N", Role.DISPLACEMENT: "mm", Role.AXIS: "mm", Role.SPINDLE: "rpm"}


def instrument_item(role: Role) -> Equipment:
    """Kept by its role, so that renaming it in the station file loses nothing."""
    return Equipment(role.value, _UNITS[role])


def item_named(setup: Setup, name: str) -> Equipment:
    """An instrument by its role or its name, or a fixture or hand tool of the station's tests."""
    known = {name: Equipment(name) for name in setup.keys.fixture.calibrated}
    for procedure in PROCEDURES:
        for each in procedure.equipment if procedure.rig == setup.keys.rig else ():
            known |= {one.item: one for one in (each, *map(each.of_size, each.sizes))}
    known |= {each.name: instrument_item(role) for role, each in setup.instruments.items()}
    known |= {role.value: instrument_item(role) for role in setup.instruments}
    if name not in known:
        raise BadInput(
            _(
                "{station} has no '{name}' to calibrate. {advice}",
                station=setup.keys.name,
                name=name,
                advice=suggestion(name, known),
            )
        )
    return known[name]


def nameplate_of(attached: Attached[object]) -> Nameplate:
    """The station file's serial comes first: an indicator knows its own, but not its cell's."""
    keys, identity = attached.setup.keys, attached.identity
    if identity is None:
        return Nameplate(keys.driver, serial=keys.serial or "")
    return Nameplate(keys.driver, identity.model, keys.serial or identity.serial)
