"""What a station has that can be calibrated."""

from collections.abc import Collection, Iterator, Sequence

from acceptance import BadInput
from acceptance.equipment import Equipment
from acceptance.wording import _, suggestion
from bench.files.validation import unknown_key
from bench.records.entries import Calibration
from bench.station.calibration.standing import Nameplate
from bench.station.extensions.procedures import procedures_on
from bench.station.setup import Setup
from bench.station.station import Attached, Station
from drivers.roles import Role
from procedures.procedure import AnyProcedure

_UNITS = {
    Role.FORCE: "N",
    Role.DISPLACEMENT: "mm",
    Role.AXIS: "mm",
    Role.SPINDLE: "rpm",
    Role.CALIPER: "mm",
}


def instrument_item(role: Role) -> Equipment:
    """Kept by its role, so that renaming it in the station file loses nothing."""
    return Equipment(role.value, _UNITS[role])


def item_named(setup: Setup, name: str) -> Equipment:
    """An instrument by its role or its name, or a fixture or hand tool of the station's tests."""
    known = {name: Equipment(name) for name in setup.keys.fixture.calibrated}
    for procedure in procedures_on(setup.keys.rig):
        for each in procedure.equipment:
            known |= {one.item: one for one in (each, *map(each.of_size, each.sizes()))}
    roles = [role for role in reversed(list(setup.instruments)) if role in _UNITS]
    known |= {setup.instruments[role].name: instrument_item(role) for role in roles}
    known |= {role.value: instrument_item(role) for role in roles}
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


def check_repeatability(setup: Setup, procedure: AnyProcedure) -> None:
    """A misspelt characteristic would silently shrink an uncertainty."""
    known = [limit.name for limit in procedure.specification.limits]
    if unknown := [name for name in setup.keys.repeatability if name not in known]:
        known += [name for each in procedures_on(setup.keys.rig) for name in each.characteristics()]
    for name in unknown:
        if name not in known:
            raise unknown_key(setup.keys.name, ("repeatability", name), sorted(set(known)))


def items_in_use(
    station: Station,
    kept: Sequence[Calibration],
    roles: Collection[Role],
    used: Sequence[Equipment] = (),
) -> Iterator[tuple[Equipment, Nameplate]]:
    """What a job that reads these roles depends on. An instrument once calibrated always counts."""
    for role, attached in station.attached.items():
        # An axis only moves: the gauge does the measuring.
        measures = role in roles and role is not Role.AXIS
        if measures or any(each.item == role for each in kept):
            yield Equipment(role.value), nameplate_of(attached)
    named = station.setup.keys.fixture.calibrated
    others = [Equipment(name) for name in named if all(name != each.item for each in used)]
    for each in (*used, *others):
        if each.item not in roles:
            yield each, Nameplate()


def nameplate_of(attached: Attached[object]) -> Nameplate:
    """The station file's serial comes first: an indicator knows its own, but not its cell's."""
    keys, identity = attached.setup.keys, attached.identity
    if identity is None:
        return Nameplate(keys.driver, serial=keys.serial or "")
    return Nameplate(keys.driver, identity.model, keys.serial or identity.serial)
