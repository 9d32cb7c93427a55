"""P0 of GOST 1284.3-96: as given, from its tables, or estimated from those of 1980."""

from collections.abc import Sequence

from acceptance.drives.drive import Drive, Load
from acceptance.drives.rating import Rated
from acceptance.drives.standards import (
    GENERAL,
    HIGH_CLASS_NAMES,
    Figure,
    Standard,
    between,
    interpolated,
    rows_for_pulley,
)
from acceptance.errors import BadInput
from acceptance.limits import Source
from acceptance.wording import _

ESTIMATE = Source("GOST 1284.3-80", "power tables", "estimate")
LOW_CLASSES, HIGH_CLASSES = "power-low-classes", "power-high-classes"

_HIGHEST_RATIO = 3
"""The last row of the power tables is for this ratio and all above it."""


def nominal_powers(drive: Drive, load: Load, pulleys: Sequence[Rated]) -> list[Figure]:
    """At one belt speed a larger pulley carries no less, so the first one's P0 may stand for it."""
    first, *rechecked = pulleys
    powers = [_nominal_power(drive, first, load.p0_kw)]
    for pulley in rechecked:
        given_kw = {2: load.driven_p0_kw, 3: load.third_p0_kw}.get(pulley.number)
        if given_kw is None and pulley.diameter_mm >= first.diameter_mm:
            powers.append(powers[0])
        else:
            powers.append(_nominal_power(drive, pulley, given_kw))
    return powers


def tabled_power(
    table: str, section: str, pulley_mm: float, ratio: float, rpm: float
) -> Figure | None:
    rows = rows_for_pulley(GENERAL, table, section, pulley_mm)
    by_ratio = [
        (float(each), interpolated((r for r in rows if r["ratio"] == each), "rpm", "power_kw", rpm))
        for each in sorted(GENERAL.column(table, "ratio"), key=float)
    ]
    return between(by_ratio, min(ratio, _HIGHEST_RATIO))


def estimated_power_kw(section: str, pulley_mm: float, ratio: float, rpm: float) -> float | None:
    found = tabled_power("power-1980", section, pulley_mm, ratio, rpm)
    return found.value if found else None


def _nominal_power(drive: Drive, pulley: Rated, given_kw: float | None) -> Figure:
    """The ratio is to the smallest of the other pulleys, which earns the least."""
    if given_kw is not None:
        return Figure(given_kw, Standard.GENERAL.given)
    size_mm, others_mm = pulley.diameter_mm, list(drive.working_mm)
    others_mm.remove(size_mm)
    ratio, rpm = min(others_mm) / size_mm, drive.rpm * drive.d1_mm / size_mm
    place = (drive.section or "", size_mm, max(ratio, 1), rpm)
    table = HIGH_CLASSES if drive.belt_class in HIGH_CLASS_NAMES else LOW_CLASSES
    if found := tabled_power(table, *place):
        return found
    if power_kw := estimated_power_kw(*place):
        return Figure(power_kw, ESTIMATE)
    problem = _(
        "Give '{name}', the power of one belt on the pulley of {size:g} mm at {rpm:.0f} rpm: the "
        "rows of tables 5 to 17 that qcbench has do not cover this class, section, pulley, ratio "
        "and speed.",
        name=pulley.named("p0", "")[0].replace("_", "-"),
        size=size_mm,
        rpm=rpm,
    )
    if tabled_power(HIGH_CLASSES, *place):
        problem += " " + _("It does for a belt class of III or IV.")
    raise BadInput(problem)
