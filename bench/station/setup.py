"""What a station file says."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from datetime import date, datetime
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import Field

from acceptance import BadInput
from acceptance.belts.readings import standard_named
from acceptance.wording import _, suggestion
from bench.files.names import Name
from bench.files.validation import BadValue, Count, NotNegative, Number, Positive, validated
from bench.station.extensions.files import load_plugins
from bench.station.instruments import InstrumentSetup, read_instruments
from bench.station.mqtt_keys import MqttKeys
from drivers.roles import Role
from drivers.signals import Signals

_ZERO_RANGE = 0.03
USUAL_RUN_OF_REJECTS = 5


@dataclass(frozen=True)
class Limits:
    force_n: Positive
    """The greatest force that the bench may apply."""
    travel_mm: tuple[Number, Number]
    """The least and the greatest span: a belt's centre distance, or a spring's height."""
    speed_mm_s: Positive | None = None
    """The axis's greatest speed. It is needed with an axis."""
    rpm: Positive | None = None
    """The spindle's greatest speed. It is needed with a spindle."""
    lag_mm: Positive = 0.5
    """How far gauge and axis may disagree with no load; three times this at the force limit. Set it
    to about 0.6 of the screw's wind-up there, so that a frozen cell is caught."""
    stop_s: Positive = 15.0
    """How long a motor may take to come to rest."""

    def __post_init__(self) -> None:
        if self.travel_mm[0] >= self.travel_mm[1]:
            raise ValueError(_("travel_mm gives the least value first, then a greater one."))


_NO_LIMITS = Limits(force_n=1e9, travel_mm=(-1e9, 1e9))
"""For a station where nothing is powered."""


@dataclass(frozen=True)
class Mechanics:
    datum_mm: Number = 0.0
    """The span at which the gauge reads zero. `setup datum` stores it."""
    datum_set: datetime | date | None = None
    """When that was done. A datum of 0 with no date counts as never set."""
    home_mm: Number | None = None
    """The span at the axis's home switch, when it was last homed."""
    deflection: tuple[tuple[Positive, NotNegative], ...] = ()
    """Forces, each with the give of frame and load cell that the gauge cannot see."""
    fixed_centres_mm: Positive | None = None
    """The second centre distance of a four-pulley machine."""
    cell_response_s: Annotated[NotNegative, Field(le=10)] | None = None
    """How long the cell's reading takes to follow a load. By default each job finds out."""
    cell_refresh_s: Annotated[NotNegative, Field(le=5)] | None = None
    """Between one new reading of the cell's and the next."""
    settle_s: Annotated[Positive, Field(le=60)] = 0.3
    """How long readings must hold steady."""
    backlash_mm: Positive = 0.1
    """How far the axis may move with no change on the gauge."""
    scale_step_mm: Positive | None = None
    """Of the scale from which a hand stand's heights are typed. By default 0.05."""
    zero_range_n: Positive | None = None
    """The most that an unloaded cell may read. By default, 3 % of its capacity."""
    elongation_from_gauge: bool = False
    """Take a run-in's elongation from the carriage gauge, not from the operator's rule."""
    calibrated: tuple[Name, ...] = ()
    """Further fixtures whose calibration every test here depends on."""

    def __post_init__(self) -> None:
        if any(b[0] <= a[0] or b[1] < a[1] for a, b in pairwise(self.deflection)):
            raise ValueError(_("deflection lists [force_n, mm] pairs, both rising."))


@dataclass(frozen=True)
class GuardSwitch:
    instrument: str
    """The name of the controller that the guard's switch is wired to."""
    input: Annotated[Count, Field(le=15)] = 0
    """`delta-ms300` has inputs 0 to 15, and `tmcl` has its home switch as input 0."""
    closed_when: bool = True
    """The input's level while the guard is closed."""


@dataclass(frozen=True, kw_only=True)
class MasterKeys:
    """A reference spring, belt or block of known value, against which the station is checked."""

    name: Name = "master"
    """Under which its checks are kept."""
    part: Name | None = None
    """Its designation. With none, it is a rigid block or link, and its value is its span."""
    value: Positive
    """Its known value, in newtons or millimetres."""
    tolerance: Positive
    """By how much the bench may differ from that."""
    characteristic: Name | None = None
    """By default, the first that the part's usual test measures."""
    every_h: Positive | None = None
    """The prompt `check_master` comes after so many hours. A refusal stops the lot."""
    every_parts: Annotated[Count, Field(ge=1)] | None = None
    """Or after so many parts."""
    after_rejects: Annotated[Count, Field(ge=2)] = USUAL_RUN_OF_REJECTS
    """That prompt also comes after so many rejects in a row, and may then be refused."""


@dataclass(frozen=True)
class Keys:
    """The top level of the file."""

    name: Name
    """The station's name on records, calibrations and MQTT topics."""
    rig: Name
    """The kind of bench: belt-length, belt-run-in, belt-tension, spring or gauging."""
    limits: Limits = _NO_LIMITS
    instruments: dict[str, dict[str, Any]] = field(default_factory=dict)
    """A table for each, under a name of your own. See `qcbench keys instrument`."""
    fixture: Mechanics = field(default_factory=Mechanics)
    guard: GuardSwitch | None = None
    master: MasterKeys | None = None
    plugins: tuple[Annotated[str, Field(pattern=r"^[^\x00]+$")], ...] = ()
    """Python files, named from the station file's folder. They are run when it is read."""
    parts: Annotated[str, Field(pattern=r"^[^\x00]+$")] | None = None
    """The one folder whose part files the panel and MQTT may name, from the station file's."""
    repeatability: dict[str, NotNegative] = field(default_factory=dict)
    """By characteristic, the standard deviation of one part measured again and again."""
    simulated: bool = False
    """Marks every record as simulated."""
    simulated_operator: Annotated[str, Field(pattern=r"^socket://127\.0\.0\.1:[0-9]+$")] | None = (
        None
    )
    """Where `qcbench simulate` serves the operator who handles its specimens."""
    poll_s: Annotated[Positive, Field(le=30)] = 1.0
    """Between the polls of a long test while nothing but the spindle moves."""
    mqtt: MqttKeys | None = None
    usual_standard: str | None = None
    """The standard of a belt whose designation names none, such as DIN 2215."""
    format: Literal[1] = 1
    """The version of the file's format."""

    def __post_init__(self) -> None:
        if self.usual_standard is not None:
            standard_named(self.usual_standard)


@dataclass(frozen=True)
class Setup:
    keys: Keys
    instruments: Mapping[Role, InstrumentSetup]

    @property
    def capacity_n(self) -> float:
        cell = self.instruments.get(Role.FORCE)
        return (cell and cell.keys.capacity_n) or self.keys.limits.force_n

    @property
    def force_limit_n(self) -> float:
        return min(self.keys.limits.force_n, self.capacity_n)

    @property
    def has_frame(self) -> bool:
        """Otherwise its instruments are held in the hand."""
        return self.keys.limits is not _NO_LIMITS and Role.DISPLACEMENT in self.instruments

    def is_one_instrument(self, one: Role, other: Role) -> bool:
        names = [each.name for role, each in self.instruments.items() if role in (one, other)]
        return len(names) == 2 and names[0] == names[1]

    @property
    def lacks_datum(self) -> bool:
        """The first release wrote a datum of 0 into every new file."""
        fixture = self.keys.fixture
        return self.has_frame and not (fixture.datum_mm or fixture.datum_set)

    @property
    def zero_range_n(self) -> float:
        return self.keys.fixture.zero_range_n or _ZERO_RANGE * self.capacity_n


def no_datum() -> str:
    return _(
        "The datum was never set, so every span is as the gauge shows it. "
        "Run 'qcbench setup datum'."
    )


def bare_setup(instruments: Mapping[str, Mapping[str, Any]], where: object) -> Setup:
    """Instruments with no rig around them. It has no limits, so it is not for a runner."""
    tables = {name: dict(table) for name, table in instruments.items()}
    return Setup(Keys("desk", "none", instruments=tables), read_instruments(tables, where))


def read_setup(table: Mapping[str, object], where: object) -> Setup:
    keys = validated(Keys, table, where)
    if keys.simulated_operator and not keys.simulated:
        problem = _("It answers for a person, so it goes only with simulated = true.")
        raise BadValue(where, ("simulated_operator",), problem)
    folder = where.parent if isinstance(where, Path) else Path()
    try:
        load_plugins(folder / name for name in keys.plugins)
    except BadInput as refusal:
        raise BadValue(where, ("plugins",), str(refusal)) from refusal
    instruments = read_instruments(keys.instruments, where)
    for role in (Role.FORCE, Role.DISPLACEMENT):
        if role not in instruments and instruments.keys() & {Role.AXIS, Role.SPINDLE}:
            problem = _("No motor may move without an instrument in the role of {role}.", role=role)
            raise BadValue(where, ("instruments",), problem)
    for role, limit in ((Role.AXIS, "speed_mm_s"), (Role.SPINDLE, "rpm")):
        if role in instruments and getattr(keys.limits, limit) is None:
            problem = _("It is missing, and the {role} may not move without it.", role=role)
            raise BadValue(where, ("limits", limit), problem)
    if keys.guard and keys.guard.instrument not in keys.instruments:
        advice = suggestion(keys.guard.instrument, keys.instruments)
        raise BadValue(where, ("guard", "instrument"), advice)
    return Setup(replace(keys, guard=keys.guard or _guard_signal(instruments)), instruments)


def _guard_signal(instruments: Mapping[Role, InstrumentSetup]) -> GuardSwitch | None:
    io = instruments.get(Role.IO)
    if io and isinstance(signals := io.settings, Signals) and "guard" in signals.inputs:
        return GuardSwitch(io.name, signals.inputs["guard"], "guard" not in signals.inverted)
    return None
