"""Cold-coiled compression springs to EN 15800:2008, from makers' tables and public calculators."""

from decimal import Decimal
from pathlib import Path

from acceptance.errors import BadInput
from acceptance.limits import Limit, Source
from acceptance.springs.rules import Derived, Design, for_reference, graded, require_scope, rounded
from acceptance.tables import Row, Tables
from acceptance.wording import _

STANDARD = "EN 15800"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))

_USUAL_GRADE = 2
_SHARE_OF_FORCE = 0.015


def derive(design: Design) -> Derived:
    _require_scope(design)
    derived, scatter_n = Derived(), _scatter_n(design)

    def grade(name: str) -> Row:
        return TABLES.get("grades", grade=design.grade_of(name, _USUAL_GRADE))

    def around(name: str, unit: str, nominal: Decimal, tolerance: float, clause: str) -> None:
        row = grade(name)
        source = graded(Source(STANDARD, clause, row["status"]), row["grade"])
        derived.add(Limit.around(name, unit, nominal, rounded(tolerance * float(row["q"])), source))

    for name, force_n in design.forces_n.items():
        around(name, "N", force_n, scatter_n + _SHARE_OF_FORCE * float(force_n), "6.4")
    if design.point_count > 1:
        derived.notes.append(for_reference())
    elif design.rate_n_mm:
        tolerance_mm = scatter_n / float(design.rate_n_mm)
        around("free_height", "mm", design.free_height_mm, tolerance_mm, "6.5")
    else:
        raise BadInput(_("The tolerance on the free height follows from the rate. Add rate."))
    derived.add(_outer_diameter(design, grade("outer_diameter")["grade"]))
    sizes_mm = {"squareness": design.free_height_mm, "parallelism": design.outer_mm}
    for name, size_mm in sizes_mm.items() if design.ground_ends else ():
        row = grade(name)
        source = graded(row.source(), row["grade"])
        derived.add(Limit.at_most(name, "mm", [row.number(name) * size_mm], source))
    slender = design.index > 12 or design.free_height_mm > 5 * design.mean_diameter_mm
    if slender and any(grade(name)["grade"] == "1" for name in derived.limits):
        derived.notes.append(
            _("Grade 1 is meant for an index up to 12, and a free height up to 5 diameters.")
        )
    return derived


def _require_scope(design: Design) -> None:
    if design.extends:
        raise BadInput(_("{standard} covers only compression springs.", standard=STANDARD))
    require_scope(STANDARD, "wire_mm", design.wire_mm, "0.07", "16")
    require_scope(STANDARD, "mean_diameter_mm", design.mean_diameter_mm, "0.63", "200")
    require_scope(STANDARD, "free_height_mm", design.free_height_mm, "0", "630")
    require_scope(STANDARD, "active_coils", design.active_coils, "2", None)
    require_scope(STANDARD, "mean_diameter_mm / wire_mm", design.index, "4", "20")


def _scatter_n(design: Design) -> float:
    """aF·kf, by formulas A.2 and A.1."""
    wire, mean, coils = map(float, (design.wire_mm, design.mean_diameter_mm, design.active_coils))
    x = mean / wire / 10
    shape = -0.84 * x**3 + 3.781 * x**2 - 4.244 * x + 2.274
    return float(65.92 * wire**3.3 / mean**1.6 * shape * (0.803 + 1.6 / coils - 1 / (3 * coils**2)))


def _outer_diameter(design: Design, grade: str) -> Limit:
    """A diameter or an index on an edge belongs to the band below it."""
    row = TABLES.covering("diameters", design.mean_diameter_mm, grade=grade)
    assert row
    tolerance_mm = row.number(f"index_{next(i for i in (8, 14, 20) if design.index <= i)}_mm")
    source = graded(row.source(), grade)
    return Limit.around("outer_diameter", "mm", design.outer_mm, tolerance_mm, source)
