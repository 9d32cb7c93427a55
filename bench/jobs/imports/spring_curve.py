"""Judges a spring by its curve."""

from collections.abc import Sequence
from decimal import Decimal

from acceptance import BadInput, Part
from acceptance.curves import Curve
from acceptance.springs.points import AnySpring, Point
from acceptance.springs.recorded import RecordedSpring
from acceptance.wording import _
from bench.jobs.imports.entries import Origin
from bench.records.entries import Result

PROCEDURE = "curve"
FREE = "free"


def judge_spring(
    curve: Curve,
    part: Part,
    zero_at: Decimal | str,
    serial: str,
    notes: Sequence[str] = (),
    control_height_mm: Decimal | None = None,
) -> Result:
    """`zero_at` is the spring's height where travel reads zero, or `FREE`."""
    if not isinstance(part, AnySpring):
        raise BadInput(_("Only a spring can be judged by a curve."))
    spring = part.as_drawn(None, control_height_mm)
    zero_mm = spring.free_height_mm if isinstance(zero_at, str) else zero_at
    recorded, names = RecordedSpring(spring, curve, zero_mm), set(spring.stroke_limits)
    notes = [*notes, *spring.specification.notes]
    if zero_at == FREE:
        names.discard("free_height")
        notes.append(
            _(
                "Travel zero is taken as the nominal free height, {height:.2f} mm, so an error "
                "in this spring's free height goes unseen.",
                height=zero_mm,
            )
        )
    values = recorded.values()
    notes += [_remark(recorded, point, point.limit in values) for point in spring.points]
    specification = spring.specification.only(names)
    return Origin(PROCEDURE).result(specification, values, serial=serial, notes=tuple(notes))


def _remark(recorded: RecordedSpring, point: Point, found: bool) -> str:
    if point.holds_force and found:
        return _("The height was read while loading, at {force:.5g} N.", force=float(point.force_n))
    if point.holds_force:
        return _("No loading stroke rises to {force:.5g} N.", force=float(point.force_n))
    if found:
        return _("The force was read while loading, at {height:.3f} mm.", height=point.height_mm)
    return _(
        "No loading stroke passes the control height of {height:.3f} mm: the curve runs "
        "from {first:.3f} to {last:.3f} mm. Check --zero-at.",
        height=point.height_mm,
        first=recorded.height_mm(min(recorded.curve.travel_mm)),
        last=recorded.height_mm(max(recorded.curve.travel_mm)),
    )
