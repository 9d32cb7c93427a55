"""Form tolerances (2.2 to 2.6). Table 4 is lost, so they follow the rule that it was made by."""

from decimal import Decimal

from acceptance.limits import Limit, Source
from acceptance.seats.joint import Joint
from acceptance.seats.sizes import grade_tolerance_um
from acceptance.seats.standard import clause
from acceptance.units import from_micrometres

ACROSS, ALONG = "diameter_variation", "lengthwise_variation"
NAMES = (ACROSS, ALONG, "roundness", "profile")

_STEP_UM = Decimal("0.01")
_PRINTED_WITHIN = Decimal("0.15")
"""How far the lost table may have rounded the rule's values, either way."""


def form_limits(joint: Joint) -> tuple[Limit, ...]:
    """As diameters, across the seat and along it, and then the same as radii."""
    given = joint.qualifiers
    whole_um = grade_tolerance_um(joint.size_mm, joint.grade)
    if given.sleeve:
        across_um = whole_um / (2 if given.farm else 4)
        return _limits(across_um, whole_um / 4, clause("2.6", "repaired"))
    if given.lightly_loaded or (given.cast_iron and joint.bearing_class == "0"):
        return _limits(whole_um * 3 / 4, whole_um * 3 / 4, clause("2.5", "repaired"))
    rule = joint.row("form", seat=joint.seat)
    if rule is None:
        return tuple(Limit.missing(name, "mm", clause("table 4")) for name in NAMES)
    finer_grade = min(joint.grade, int(rule["grade"]))
    share_um = grade_tolerance_um(joint.size_mm, finer_grade) / rule.number("divisor")
    return _limits(share_um, share_um, rule.source(), _PRINTED_WITHIN)


def _limits(
    across_um: Decimal, along_um: Decimal, source: Source, doubt: Decimal = Decimal(0)
) -> tuple[Limit, ...]:
    def limit(name: str, most_um: Decimal) -> Limit:
        readings_um = (most_um * share for share in (1, 1 - doubt, 1 + doubt))
        readings_mm = [from_micrometres(each.quantize(_STEP_UM)) for each in readings_um]
        return Limit.at_most(name, "mm", readings_mm, source)

    return tuple(map(limit, NAMES, (across_um, along_um, across_um / 2, along_um / 2)))
