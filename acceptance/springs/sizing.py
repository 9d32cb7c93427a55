"""From a task to the nearest standard height or count of coils, as the examples go about it."""

from decimal import ROUND_HALF_UP, Decimal

from acceptance.springs.coils import TABLES, Coil, Series
from acceptance.springs.service import preload_n
from acceptance.springs.sizes import end_wires, listed_coil_counts, listed_heights_mm
from acceptance.springs.spring import Spring
from acceptance.springs.task import SpringTask
from acceptance.units import newtons, plain, significant
from acceptance.wording import _

_BEYOND_SERIES = Decimal("0.05")
_SECOND_VERSION = Decimal("0.5")


class Unfit(Exception):
    """Why no standard spring of a coil does the task."""


def wanted_coils(coil: Coil, task: SpringTask) -> tuple[float, str]:
    rate_n_mm, wire_mm = float(newtons(coil.rate_kgf_mm)), float(coil.wire_mm)
    if task.height_mm is None:
        return rate_n_mm * task.stroke_mm / (task.p2_n - (task.p1_n or 0)), "Z1·h/(P2 − P1)"
    if task.extension:
        fixed_mm = wire_mm + 2 * (float(coil.outer_mm) - 2 * wire_mm)
        pitch_mm = wire_mm + task.p2_n / rate_n_mm
        return (task.height_mm - fixed_mm) / pitch_mm, "(H2 − 2·D + 3·d)/(d + P2/Z1)"
    pitch_mm = wire_mm + float(coil.travel_mm) - task.p2_n / rate_n_mm
    working = f"(H2 − {end_wires(coil):g}·d)/(d + f3 − P2/Z1)"
    return (task.height_mm - float(end_wires(coil)) * wire_mm) / pitch_mm, working


def nearest_spring(series: Series, coil: Coil, wanted: float, task: SpringTask) -> Spring:
    if wanted <= 0:
        raise Unfit(_("Its ends alone take up the working height."))
    sizes_mm = _body_lengths(coil, wanted, task) if task.extension else _heights(coil, wanted)
    nearest, *longer = (Spring(series, coil, size_mm) for size_mm in sizes_mm)
    # With little or no preload, rounding down may leave too little deflection for the stroke.
    short = task.p1_n is not None and preload_n(nearest, task) < 0
    return next((each for each in longer if short and preload_n(each, task) >= 0), nearest)


def _heights(coil: Coil, wanted: float) -> list[Decimal]:
    """The nearest free height, and the next above it.

    As in example 2, the height is taken to three figures, and a tie goes to the longer spring.
    """
    wire_mm = float(coil.wire_mm)
    exact_mm = wanted * (wire_mm + float(coil.travel_mm)) + float(end_wires(coil)) * wire_mm
    wanted_mm = significant(exact_mm, 3)
    series = [row.number("height_mm") for row in TABLES.rows("height-series")]
    nearest_mm = min(series, key=lambda height_mm: (abs(height_mm - wanted_mm), -height_mm))
    least_mm, greatest_mm, _lost = height_limits(coil)
    in_series = series[0] * (1 - _BEYOND_SERIES) <= wanted_mm <= series[-1] * (1 + _BEYOND_SERIES)
    if not (in_series and least_mm <= nearest_mm <= greatest_mm):
        raise Unfit(
            _(
                "It needs a free height of {height} mm, and table 7 has {least} to {greatest} mm.",
                height=plain(wanted_mm),
                least=plain(least_mm),
                greatest=plain(greatest_mm),
            )
        )
    return [size for size in listed_heights_mm(coil) if nearest_mm <= size <= greatest_mm][:2]


def height_limits(coil: Coil) -> tuple[Decimal, Decimal, bool]:
    """And whether one is lost. That one is taken as the widest of any coil of the same wire."""
    rows = [row for row in TABLES.rows("free-heights") if row.number("wire_mm") == coil.wire_mm]
    own = next(row for row in rows if row.number("outer_mm") == coil.outer_mm)
    least_mm, greatest_mm = own.optional("least_mm"), own.optional("greatest_mm")
    return (
        least_mm or min(row.number("least_mm") for row in rows if row["least_mm"]),
        greatest_mm or max(row.number("greatest_mm") for row in rows if row["greatest_mm"]),
        not (least_mm and greatest_mm),
    )


def _body_lengths(coil: Coil, wanted: float, task: SpringTask) -> list[Decimal]:
    """Of the nearest count of coils and the next two, as designations print them."""
    counts = [
        count
        for count in listed_coil_counts(coil)
        if task.version in (None, 2 if count % 1 == _SECOND_VERSION else 1)
    ]
    nearest = min(counts, key=lambda count: (abs(float(count) - wanted), -count))
    if abs(float(nearest) - wanted) > 1:
        raise Unfit(
            _(
                "It needs {coils:.1f} coils, and table 6 has {least} to {greatest}.",
                coils=wanted,
                least=plain(counts[0]),
                greatest=plain(counts[-1]),
            )
        )
    bodies_mm = [(count + 1) * coil.wire_mm for count in counts if count >= nearest][:3]
    return [body_mm.quantize(Decimal("0.1"), ROUND_HALF_UP) for body_mm in bodies_mm]
