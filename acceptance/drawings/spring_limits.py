"""A drawn spring's limits: those that the drawing prints, and those that its standard derives."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from acceptance.drawings.spring_keys import PointKeys, SpringKeys
from acceptance.drawings.tolerance import Tolerance, at_key
from acceptance.errors import BadInput, cannot_use
from acceptance.limits import Limit, Source
from acceptance.springs import en_15800, jis_gb
from acceptance.springs.points import Point
from acceptance.springs.rules import Derived, Design
from acceptance.units import MM_PER_INCH, NEWTONS_PER_LBF, quantity
from acceptance.wording import _, suggestion

_RULES = {
    "EN 15800": en_15800.derive,
    "JIS B 2704-2": jis_gb.derive_jis,
    "GB/T 1239.2": jis_gb.derive_gb,
}
_METRIC = {"lbf": ("N", NEWTONS_PER_LBF), "in": ("mm", MM_PER_INCH)}


def point_of(
    keys: SpringKeys, given: PointKeys, number: int, holds_force: bool, source: Source
) -> tuple[Point, Limit | None, Limit]:
    """With its printed limit, if it has one, and its condition."""
    height_mm = keys.loaded_mm(given.needed_mm("height"))
    force = Tolerance(unit=keys.force_unit, nominal=given.force)
    height = Tolerance(unit="in" if given.height_in else "mm", nominal=given.height_in or height_mm)
    if holds_force:
        name, condition, judged, held = f"height_{number}", f"height_{number}_force", height, force
    else:
        name, condition, judged, held = f"force_{number}", f"force_{number}_height", force, height
    source = replace(source, clause=quantity(held.nominal or 0, held.unit))
    point = Point(name, condition, height_mm, keys.in_newtons(given.force), holds_force)
    printed = _printed(keys, given, judged, holds_force)
    if printed is None and (holds_force or not keys.tolerances):
        raise BadInput(_("It has no tolerance. Add tolerance_percent: 5, 10 or 20 are usual."))
    limit = _in_metric(printed, name, source) if printed else None
    if limit and not (limit.lower or 0) <= (limit.nominal or 0) <= (limit.upper or Decimal("inf")):
        raise BadInput(_("The nominal value must lie within its bounds."))
    return point, limit, _in_metric(held, condition, source)


def _printed(
    keys: SpringKeys, given: PointKeys, judged: Tolerance, holds_force: bool
) -> Tolerance | None:
    """A height's percentage is a share of its deflection."""
    if given.tolerance if holds_force else given.mm("tolerance"):
        raise BadInput(_("A force takes tolerance, and a height tolerance_mm or tolerance_in."))
    scale, within_mm = MM_PER_INCH if given.height_in else 1, given.mm("tolerance")
    own = replace(
        judged,
        tolerance=within_mm / scale if within_mm else given.tolerance,
        tolerance_percent=given.tolerance_percent,
        deviations=given.deviations,
        lower=given.lower,
        upper=given.upper,
    )
    if own == judged:
        own = replace(judged, tolerance_percent=keys.tolerance_percent)
    if holds_force and (percent := own.tolerance_percent):
        deflection = keys.deflection_mm(given.needed_mm("height")) / scale
        return replace(judged, tolerance=deflection * percent / 100)
    return None if own == judged else own


def _in_metric(tolerance: Tolerance, name: str, source: Source) -> Limit:
    limit = tolerance.limit(name, source)
    if limit.unit not in _METRIC:
        return limit
    unit, size = _METRIC[limit.unit]
    nominal, lower, upper = (
        each and each * size for each in (limit.nominal, limit.lower, limit.upper)
    )
    return Limit(name, unit, nominal, lower, upper, limit.source, drawn_in=limit.unit)


def other_limits(keys: SpringKeys, source: Source) -> Iterator[Limit]:
    inches = "in" if keys.free_height_in else None
    percent = keys.rate_tolerance_percent or keys.tolerance_percent
    if (rate := keys.rate_n_mm) and percent and keys.judges_rate:
        limit = Limit.around("rate", "N/mm", rate, rate * percent / 100, source)
        yield replace(limit, drawn_in="lbf/in" if inches and keys.force_unit == "lbf" else None)
    elif rate and not keys.tolerances:
        raise BadInput(_("The rate has no tolerance. Add rate_tolerance_percent."))
    if tolerance_mm := keys.mm("free_height_tolerance"):
        limit = Limit.around("free_height", "mm", keys.free_mm, tolerance_mm, source)
        yield replace(limit, drawn_in=inches)
    if pressed := keys.permanent_set:
        with at_key("permanent_set"):
            keys.loaded_mm(pressed.needed_mm("height"))
        if most_mm := pressed.mm("max") or (pressed.max_percent or 0) * keys.free_mm / 100:
            yield replace(Limit.at_most("permanent_set", "mm", [most_mm], source), drawn_in=inches)
    if endurance := keys.endurance:
        yield Limit("cycles", "cycles", None, Decimal(endurance.cycles), None, source)
        if endurance.max_loss_percent:
            yield Limit.at_most("force_loss", "%", [endurance.max_loss_percent], source)


def derived_for(keys: SpringKeys, stroke: tuple[Point, ...]) -> Derived:
    if keys.tolerances is None:
        return Derived()
    if not (keys.wire_mm and keys.mean_diameter_mm and keys.active_coils):
        raise BadInput(_("Add {key}.", key="wire_mm, mean_diameter_mm, active_coils"))
    rate_n_mm = keys.rate_n_mm
    if stroke and not rate_n_mm and not keys.extends:
        rate_n_mm = stroke[-1].force_n / keys.deflection_mm(stroke[-1].height_mm)
    design = Design(
        extends=keys.extends,
        wire_mm=keys.wire_mm,
        mean_diameter_mm=keys.mean_diameter_mm,
        active_coils=keys.active_coils,
        total_coils=keys.total_coils,
        free_height_mm=keys.free_mm,
        rate_n_mm=rate_n_mm,
        initial_tension_n=initial_tension_n(keys, stroke),
        forces_n={point.limit: point.force_n for point in stroke if not point.holds_force},
        point_count=len(stroke),
        least_deflection_mm=keys.deflection_mm(stroke[0].height_mm) if stroke else None,
        judges_rate=keys.judges_rate,
        ground_ends=keys.ground_ends,
        grade=keys.grade,
        grades=keys.grades,
    )
    derived = _RULES[keys.tolerances](design)
    if keys.rate and not keys.judges_rate and keys.tolerances != en_15800.STANDARD:
        derived.notes.append(_("The rate is not judged. If the drawing states it, add judge_rate."))
    for name in keys.grades.keys() - derived.limits.keys():
        advice = suggestion(name, derived.limits)
        raise cannot_use(f"grades.{name}", advice)
    for name in design.forces_n.keys() & derived.limits.keys():
        derived.limits[name] = replace(
            derived.limits[name],
            in_kgf=keys.force_unit == "kgf",
            drawn_in="lbf" if keys.force_unit == "lbf" else None,
        )
    return derived


def initial_tension_n(keys: SpringKeys, stroke: tuple[Point, ...]) -> Decimal | None:
    """As given, or what the points, or one point and the rate, leave at the free height."""
    if keys.initial_tension is not None or not (keys.extends and stroke):
        return keys.in_newtons(keys.initial_tension or Decimal())
    first, last, rate_n_mm = stroke[0], stroke[-1], keys.rate_n_mm
    if first.height_mm != last.height_mm:
        rate_n_mm = (last.force_n - first.force_n) / abs(last.height_mm - first.height_mm)
    if rate_n_mm is None:
        return None
    return max(last.force_n - rate_n_mm * keys.deflection_mm(last.height_mm), Decimal())
