"""The checks that a person makes by eye or with templates."""

from acceptance.belts.mounting import AnyBelt, VisualCheck
from acceptance.belts.sections import Section
from acceptance.belts.standard import STANDARD, TABLES
from acceptance.limits import GIVEN, Limit, Source
from acceptance.units import YES_NO
from acceptance.wording import _

SEATING_QUESTION = _(
    "Is the narrow base between the pulley's two lower marks, and are the corners of the "
    "wide base between the rim and the upper mark?"
)


def visual_checks(section: Section) -> dict[str, VisualCheck]:
    """By name. Table 2 gives no teeth for Д or 40×20, so those sections have no such check."""
    checks = [_seating(), _appearance(), _corner_radii(section), _teeth(section)]
    return {check.limit.name: check for check in checks if check}


def checks_by_eye(belt: AnyBelt) -> dict[str, VisualCheck]:
    """Its standard's or its drawing's, and else the two that a lab may judge on any belt."""
    lab = Source("plan", "checks", GIVEN)
    questions = {
        "seating": _("Does the belt sit in the groove as your lab requires?"),
        "appearance": _("Is the belt free of the defects that your lab rejects?"),
    }
    checks = {name: VisualCheck(Limit.yes_no(name, lab), text) for name, text in questions.items()}
    for own in belt.further_checks:
        if (limit := belt.specification[own.name]).unit == YES_NO:
            checks[own.name] = VisualCheck(limit, own.question_for(limit))
        else:
            checks.pop(own.name, None)
    return checks | dict(belt.visual_checks)


def grade_question(section: Section) -> str:
    """Appendix 1. A belt takes the best grade whose every line it meets."""
    if section.name in ("А", "Б", "В"):
        seam = _("no opening of the seam")
    else:
        seam = _("at most 2 seam openings of 5 × 40 mm on the narrow base")
    return _(
        "Which grade is the belt?\n"
        "Both: dents on 3 % and ridges on 6 % of the surface at most; mould marks 1 mm deep; "
        "burrs along 6 % of the length; 2 folds per metre; {seam}.\n"
        "1: up to 4 folds of 30 mm; no rubbed-off coating; no repairs.\n"
        "2: up to 6 folds of 50 mm; 10 % of the coating rubbed off; one repair of 20 × 50 mm, "
        "off the working faces.",
        seam=seam,
    )


def _seating() -> VisualCheck:
    return VisualCheck(
        Limit.yes_no("seating", Source(STANDARD, "4.3", "read")),
        SEATING_QUESTION,
    )


def _appearance() -> VisualCheck:
    return VisualCheck(
        Limit.yes_no("appearance", Source(STANDARD, "2.4 and appendix 1", "repaired")),
        _(
            "Are the working faces free of folds, cracks, bulges and loose threads, the wide base "
            "flat or convex, the narrow base flat or concave, and any fringe on cut teeth within "
            "1 mm?"
        ),
    )


def _corner_radii(section: Section) -> VisualCheck:
    row = TABLES.get("corner-radii", section=section.name)
    return VisualCheck(
        Limit.yes_no("corner_radii", row.source()),
        _(
            "Are the corner radii at most {wide_base_mm} mm at the wide base and "
            "{narrow_base_mm} mm at the narrow base?",
            **row.cells,
        ),
    )


def _teeth(section: Section) -> VisualCheck | None:
    row = TABLES.find("teeth", section=section.name)
    if row is None:
        return None
    return VisualCheck(
        Limit.yes_no("teeth", row.source()),
        _(
            "Are the slots {depth_from_mm} to {depth_to_mm} mm deep and {width_from_mm} to "
            "{width_to_mm} mm wide, at a pitch of {pitch_from_mm} to {pitch_to_mm} mm, with width "
            "and pitch each even within 1 mm? At one place the pitch may be off by half.",
            **row.cells,
        ),
    )
