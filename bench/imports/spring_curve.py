"""Judges a spring by its curve."""

from collections.abc import Sequence
from decimal import Decimal

from acceptance import BadInput, Part
from acceptance.curves import Curve
from acceptance.springs import Spring
from acceptance.wording import _
from bench.imports.entries import Origin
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
    if not isinstance(part, Spring):
        raise BadInput(_("Only a spring can be judged by a curve."))
    spring = part.as_drawn(None, control_height_mm)
    zero_mm = spring.free_height_mm if isinstance(zero_at, str) else zero_at
    height_mm = spring.control_height_mm
    way = 1 if spring.extends else -1
    force_n = curve.force_at(way * (height_mm - zero_mm))
    notes = [*notes, *spring.specification.notes]
    if zero_at == FREE:
        notes.append(
            _(
                "Travel zero is taken as the nominal free height, {height:.2f} mm, so an error "
                "in this spring's free height goes unseen.",
                height=zero_mm,
            )
        )
    specification = spring.specification.only(["control_force"])
    values: dict[str, Decimal | float] = {}
    if force_n is None:
        ends_mm = [zero_mm + way * end(curve.travel_mm) for end in (min, max)]
        notes.append(
            _(
                "No loading stroke passes the control height of {height:.3f} mm: the curve runs "
                "from {first:.3f} to {last:.3f} mm. Check --zero-at.",
                height=height_mm,
                first=ends_mm[0],
                last=ends_mm[1],
            )
        )
    else:
        # A recorded point is judged as it stands. One between two has no such claim to its digits.
        values["control_force"] = force_n if force_n in curve.force_n else float(force_n)
        notes.append(_("The force was read while loading, at {height:.3f} mm.", height=height_mm))
    return Origin(PROCEDURE).result(specification, values, serial=serial, notes=tuple(notes))
