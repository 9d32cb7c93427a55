"""What a belt must survive on the bench, under load (GOST 1284.2-89)."""

import math
from collections.abc import Collection
from dataclasses import dataclass
from decimal import ROUND_UP, Decimal

from acceptance.belts.gost_1284.standard import PART_2
from acceptance.belts.mounting import VisualCheck
from acceptance.errors import BadInput
from acceptance.limits import FROM_OPTIONS, Limit, Source
from acceptance.tables import Row
from acceptance.units import plain
from acceptance.wording import _

INTACT = VisualCheck(
    Limit.yes_no("intact", Source(PART_2.standard, "bench test", "one-source")),
    _(
        "Is the belt free of lengthwise separation over more than a third of its length, and of "
        "cross cracks down to the cord with chipped rubber?"
    ),
)


LOAD = ("run_in_force", "run_in_power")


@dataclass(frozen=True)
class Load:
    """Away from the reference length it is to be corrected, but the text does not say how."""

    force_n: Decimal | None = None
    power_kw: Decimal | None = None
    uncorrected: frozenset[str] = frozenset()
    """The conditions for which nobody gave a figure, so that the table's has to serve."""


def bench_of(section: str) -> Row:
    return PART_2.get("bench", section=section)


def computed_hours(section: str, length_mm: Decimal, belt_class: str) -> Decimal:
    """cycles · L / (60·π·d·n), never rounded down."""
    bench = bench_of(section)
    cycles = 10**6 * PART_2.get("classes", **{"class": belt_class}).number("million_cycles")
    mm_per_h = 60 * Decimal(math.pi) * bench.number("pulley_mm") * bench.number("rpm")
    return (cycles * length_mm / mm_per_h).quantize(Decimal("0.01"), ROUND_UP)


def life_limits(section: str, length_mm: Decimal, belt_class: str | None) -> tuple[Limit, Limit]:
    """Table 13 is binding, but for the six cells that its own formula contradicts."""
    row = PART_2.get("classes", **{"class": belt_class or "I"})
    if belt_class is None:
        return (
            Limit.missing("elongation", "%", row.source()),
            Limit.missing("running_time", "h", row.source()),
        )
    printed = PART_2.find("hours", section=section, length_mm=plain(length_mm))
    if printed and belt_class not in ("0", printed["doubtful"]):
        hours, source = printed.number(belt_class), printed.source()
    else:
        hours = computed_hours(section, length_mm, belt_class)
        source = Source(PART_2.standard, "table 1", "derived")
    return (
        Limit.at_most("elongation", "%", [row.number("elongation_percent")], row.source()),
        Limit("running_time", "h", None, hours, None, source),
    )


def conditions(section: str, length_mm: Decimal, load: Load) -> tuple[Limit, Limit, Limit]:
    row = bench_of(section)
    is_reference = length_mm == row.number("reference_length_mm")

    def held(name: str, unit: str, column: str, given: Decimal | None, source: Source) -> Limit:
        tolerance = row.number(f"tolerance_{unit.lower()}")
        if given is None or (is_reference and given == row.number(column)):
            if not (is_reference or name in load.uncorrected):
                return Limit.missing(name, unit, source)
            return Limit.around(name, unit, row.number(column), tolerance, source)
        if is_reference and source.status != "doubtful":
            raise BadInput(_("At this length the standard sets the load. Remove the option."))
        return Limit.around(name, unit, given, tolerance, FROM_OPTIONS)

    rpm, within = row.number("rpm"), row.number("tolerance_rpm")
    return (
        held("run_in_force", "N", "force_n", load.force_n, row.source("force_status")),
        Limit.around("run_in_speed", "rpm", rpm, within, row.source()),
        held("run_in_power", "kW", "power_kw", load.power_kw, row.source()),
    )


def bench_notes(section: str, lacking: Collection[str]) -> tuple[str, ...]:
    """`lacking` names the limits and conditions that have no least value."""
    notes = []
    if "running_time" in lacking:
        notes.append(_("The bench test needs the belt's class: add 0, I, II, III or IV."))
    if any(name in lacking for name in LOAD):
        notes.append(uncorrected(section))
    if bench_of(section)["force_status"] == "doubtful":
        notes.append(_("The bench tension of this section is doubtful. Check it in your copy."))
    return tuple(notes)


def uncorrected(section: str) -> str:
    row = bench_of(section)
    return _(
        "The bench load is {force} N and {power} kW at {length} mm, and no rule for other lengths "
        "is known. Without the options tension_n and power_kw, belt-run-in uses that load, and "
        "can neither pass nor fail the belt.",
        force=row.number("force_n"),
        power=row.number("power_kw"),
        length=row.number("reference_length_mm"),
    )
