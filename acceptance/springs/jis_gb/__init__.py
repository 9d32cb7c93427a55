"""Cold-coiled springs to JIS B 2704-2 and GB/T 1239.2, which share their tables."""

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from pathlib import Path

from acceptance.errors import BadInput
from acceptance.limits import Limit, Source
from acceptance.springs.rules import Derived, Design, for_reference, graded, require_scope
from acceptance.tables import Row, Tables
from acceptance.wording import _

JIS = Tables("JIS B 2704-2", Path(__file__).with_name("tables"))
GB = Tables("GB/T 1239.2", JIS.folder)

_FEW_COILS = 10
_MOST_SET = Decimal("0.003")
_COILS_WITHIN = {10: Decimal("0.25"), 20: Decimal("0.5"), 50: Decimal(1)}
"""By the most total coils that each is for."""


def derive_jis(design: Design) -> Derived:
    if design.extends and design.forces_n and design.least_deflection_mm:
        require_scope(
            JIS.standard, "height_mm − free_height_mm", design.least_deflection_mm, "4", None
        )
    derived = _shared(JIS, design, judges_height=not (design.point_count or design.judges_rate))
    if design.judges_rate and not design.extends:
        for name in design.forces_n:
            del derived.limits[name]
        derived.notes.append(_("With the rate stated, the forces carry no tolerance."))
    if not design.extends:
        derived.add(_squareness(JIS, design))
    return derived


def derive_gb(design: Design) -> Derived:
    if design.extends:
        raise BadInput(_("{standard} covers only compression springs.", standard=GB.standard))
    derived = _shared(GB, design, judges_height=design.point_count < 2)
    source = Source(GB.standard, GB.rows("grades")[0]["clause"], "one-source")
    if design.free_height_mm < 5 * design.mean_diameter_mm:
        derived.add(_squareness(GB, design))
    else:
        row, of_grade = _grade(GB, design, "straightness")
        most_mm = row.number("squareness") * design.free_height_mm / 2
        derived.add(
            Limit.at_most("straightness", "mm", [most_mm], replace(of_grade, status=source.status))
        )
        derived.notes.append(_("The squareness of so slender a spring is left to agreement."))
    if (coils := design.total_coils) and not design.point_count:
        require_scope(GB.standard, "total_coils", coils, "0", str(max(_COILS_WITHIN)))
        within = next(within for most, within in _COILS_WITHIN.items() if coils <= most)
        derived.add(Limit.around("total_coils", "coils", coils, within, source))
    derived.add(Limit.at_most("permanent_set", "mm", [_MOST_SET * design.free_height_mm], source))
    return derived


def _shared(tables: Tables, design: Design, judges_height: bool) -> Derived:
    require_scope(tables.standard, "active_coils", design.active_coils, "3", None)
    require_scope(tables.standard, "mean_diameter_mm / wire_mm", design.index, "3", "22")
    derived = Derived()
    for limit in _forces(tables, design):
        derived.add(limit)
    if judges_height:
        height_mm = design.free_height_mm
        derived.add(_size(tables, design, "free_height", "free_length", height_mm))
    else:
        derived.notes.append(for_reference())
    derived.add(_size(tables, design, "outer_diameter", "coil_diameter", design.outer_mm))
    return derived


def _forces(tables: Tables, design: Design) -> Iterator[Limit]:
    """The initial tension of an extension spring has a wider share than the rest of a force."""
    column = "few_coils_percent" if design.active_coils <= _FEW_COILS else "many_coils_percent"
    initial_n = design.initial_tension_n if design.extends else Decimal()
    for name, force_n in design.forces_n.items():
        if initial_n is None:
            raise BadInput(
                _("The tolerance follows from the initial tension. Add initial_tension.")
            )
        row, source = _grade(tables, design, name)
        percent_n = row.number("initial_tension_percent") * initial_n
        percent_n += row.number(column) * (force_n - initial_n)
        yield Limit.around(name, "N", force_n, percent_n / 100, source)
    if design.judges_rate and (rate := design.rate_n_mm):
        row, source = _grade(tables, design, "rate")
        yield Limit.around("rate", "N/mm", rate, rate * row.number(column) / 100, source)


def _size(tables: Tables, design: Design, name: str, listed: str, nominal_mm: Decimal) -> Limit:
    """The greater of a percentage and a least value.

    The sources differ on one least value of JIS, and on which diameter the percentage is of.
    """
    grade = design.grade_of(name)
    index = next(str(each) for each in (8, 15, 22) if design.index <= each)
    row = tables.get("geometry", characteristic=listed, upto_index=index, grade=grade)
    bases_mm = [design.mean_diameter_mm, nominal_mm] if listed == "coil_diameter" else [nominal_mm]
    leasts_mm = [row.number("least_mm")]
    if tables is JIS and not design.extends and row["jis_least_mm"]:
        leasts_mm.append(row.number("jis_least_mm"))
    share = row.number("percent") / 100
    uppers = [max(share * base_mm, least_mm) for base_mm in bases_mm for least_mm in leasts_mm]
    lowers = [-each for each in uppers]
    return Limit.deviated(name, nominal_mm, lowers, uppers, graded(row.source(), grade))


def _squareness(tables: Tables, design: Design) -> Limit:
    row, source = _grade(tables, design, "squareness")
    most_mm = row.number("squareness") * design.free_height_mm
    return Limit.at_most("squareness", "mm", [most_mm], source)


def _grade(tables: Tables, design: Design, name: str) -> tuple[Row, Source]:
    row = tables.get("grades", grade=design.grade_of(name))
    return row, graded(row.source(), row["grade"])
