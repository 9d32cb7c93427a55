"""A commented station file, lot plan and part file to start from."""

import sys
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import MISSING, fields
from pathlib import Path
from string import Template
from typing import Any, NamedTuple

import tomlkit

from acceptance import BadInput
from acceptance.wording import _, suggestion
from bench.files.writing import replacing
from bench.station.extensions.drivers import DRIVERS
from drivers.roles import Role

_TEMPLATES = Path(__file__).with_name("templates")
RIGS: dict[str, dict[str, str]] = {
    "belt-length": {
        "force": "laumas",
        "displacement": "heidenhain",
        "axis": "tmcl",
        "spindle": "tmcl",
    },
    "belt-run-in": {
        "force": "laumas",
        "displacement": "heidenhain",
        "axis": "tmcl",
        "spindle": "delta-ms300",
    },
    "belt-tension": {"force": "mark10", "displacement": "mitutoyo"},
    "spring": {"force": "mark10", "displacement": "heidenhain", "axis": "tmcl"},
    "gauging": {"displacement": "mitutoyo"},
}
"""Each rig's roles, with their usual drivers."""

_ON_ANY_RIG = (Role.IO, Role.CALIPER)
_NONE = "none"
_BY_HAND = {
    "belt-length": ("axis", "spindle"),
    "belt-run-in": ("axis",),
    "belt-tension": ("force", "displacement"),
    "gauging": ("displacement",),
    "spring": ("axis", "displacement"),
}
_CAPACITIES_N = {"belt-length": 2000, "belt-run-in": 2500, "belt-tension": 100, "spring": 1000}
_GEARING = {"steps_per_mm": 10240, "steps_per_turn": 51200}
"""A cell's own figures get no example, since a wrong one could hide an overload."""


class Found(NamedTuple):
    """An instrument on a port."""

    driver: str
    address: str
    capacity_n: float | None = None
    framing: str | None = None


def require_room(rig: str, folder: Path) -> None:
    _require_rig(rig)
    for name in ("station.toml", "plan.toml"):
        _require_new(folder / name)


def write_examples(
    rig: str, folder: Path, drivers: Mapping[str, str], found: Sequence[Found] = ()
) -> tuple[Path, Path]:
    """The station file and the plan. Neither is written if either exists."""
    require_room(rig, folder)
    station, plan = folder / "station.toml", folder / "plan.toml"
    texts = {station: _station(rig, drivers, found), plan: _template(f"{rig}-plan")}
    with replacing(station) as station_file, replacing(plan) as plan_file:
        station_file.write(texts[station].encode())
        plan_file.write(texts[plan].encode())
    return station, plan


def write_example_part(rig: str, folder: Path) -> Path:
    """Of the kind that the rig tests."""
    _require_rig(rig)
    if rig == "belt-tension":
        raise BadInput(_("A drive has no part file. Its figures are options of the plan."))
    _require_new(path := folder / "part.toml")
    body = _template(f"{rig.partition('-')[0]}-part")
    with replacing(path) as file:
        file.write(Template(_template("part")).substitute(body=body).encode())
    return path


def _require_rig(rig: str) -> None:
    if rig not in RIGS:
        advice = suggestion(rig, RIGS)
        raise BadInput(_("There is no rig '{name}'. {advice}", name=rig, advice=advice))


def _require_new(path: Path) -> None:
    if path.is_symlink() or path.exists():
        raise BadInput(_("{file} exists, and is left alone. Name another folder.", file=path))


def _station(rig: str, drivers: Mapping[str, str], found: Sequence[Found]) -> str:
    for role in drivers:
        if role not in (*RIGS[rig], *_ON_ANY_RIG):
            advice = suggestion(role, (*RIGS[rig], *_ON_ANY_RIG))
            raise BadInput(_("This rig has no role '{role}'. {advice}", role=role, advice=advice))
    chosen = _roles_of(rig, found) if found else _examples(rig, drivers)
    tables = ["\n".join(_instrument(rig, role, each)) for role, each in chosen.items()]
    texts = {"rig": rig, "instruments": "\n\n".join(tables)}
    if Role.AXIS not in RIGS[rig]:  # Nothing is powered, so there are no limits.
        return Template(_template(f"{rig}-station")).substitute(texts)
    limits = _template(f"{rig}-limits").rstrip()
    return Template(_template("station")).substitute(texts, limits=limits)


def _examples(rig: str, drivers: Mapping[str, str]) -> dict[Role, Found]:
    chosen: dict[Role, Found] = {}
    for port, (role, name) in enumerate((RIGS[rig] | dict(drivers)).items()):
        by_hand = name == _NONE and role in _BY_HAND.get(rig, ())
        if not (by_hand or (role not in drivers and _has_stand(chosen))):
            address = f"COM{port + 3}" if sys.platform == "win32" else f"/dev/ttyUSB{port}"
            chosen[Role(role)] = Found(name, address)
    return chosen


def _roles_of(rig: str, found: Sequence[Found]) -> dict[Role, Found]:
    chosen: dict[Role, Found] = {}
    for each in found:
        driver = DRIVERS.load_ours(each.driver)
        free = [role for role in (*driver.roles, Role.CALIPER) if role not in chosen]
        wanted = (*RIGS[rig], *_ON_ANY_RIG)
        if not (fitting := [role for role in free if role in wanted and driver.variant(role)]):
            raise BadInput(_("This rig has no role left for '{name}'.", name=each.driver))
        chosen[fitting[0]] = each
    return chosen


def _has_stand(chosen: Mapping[Role, Found]) -> bool:
    return any(getattr(DRIVERS.find(each.driver), "together", ()) for each in chosen.values())


def _instrument(rig: str, role: Role, found: Found) -> Iterator[str]:
    name = found.driver
    driver = DRIVERS.find(name)
    offered = [each for each in DRIVERS.ours if DRIVERS.load_ours(each).variant(role)]
    if driver is None or not (variant := driver.variant(role)):
        advice = suggestion(name, offered)
        raise BadInput(
            _("There is no {role} driver '{name}'. {advice}", role=role, name=name, advice=advice)
        )
    yield f"[instruments.{'stand' if role in driver.together else role}]"
    yield f"# Drivers for this role: {', '.join(offered)}."
    yield f'driver = "{name}"'
    yield f"address = {tomlkit.item(found.address).as_string()}"
    if role is Role.FORCE:
        yield "# From the cell's label."
        yield f"capacity_n = {found.capacity_n or _CAPACITIES_N.get(rig, 1000):g}"
    if found.framing:
        yield f'framing = "{found.framing}"'
    yield from _own_keys(variant.settings, given="framing" if found.framing else None)
    if role is Role.IO:
        yield "# inputs = { part_present = 0, start = 1 }"
        yield "# outputs = { ready = 0, busy = 1, accept = 2, reject = 3, retest = 4 }"
    if role in (Role.DISPLACEMENT, Role.AXIS) or driver.together:
        yield "# reversed = true  # If it counts down as the span grows."
    yield f"# baud = {driver.line.baud}"
    yield f'# format = "{driver.line.format}"'


def _own_keys(settings: Any, given: str | None) -> Iterator[str]:
    for key in sorted(fields(settings), key=lambda key: key.default is not MISSING):
        if key.default is MISSING and key.default_factory is MISSING:
            yield "# Needed. Give your machine's own figure."
            example = _GEARING.get(key.name)
            yield f"{key.name} = {example}" if example else f"# {key.name} ="
        elif isinstance(key.default, int | float | str) and key.name != given:
            yield f"# {key.name} = {tomlkit.item(key.default).as_string()}"


def _template(name: str) -> str:
    return (_TEMPLATES / f"{name}.toml").read_text(encoding="utf-8")
