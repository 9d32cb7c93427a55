from decimal import Decimal

import pytest

from acceptance import BadInput, parse_part
from acceptance.springs.coils import Series, coils_of
from tests.support import KGF, SPRING


@pytest.mark.parametrize(
    ("designation", "height_mm"),
    [
        ("1,2x10x36 Д81-5-73", 20.06),
        ("4x32x120 Д81-5-73", 73.35),
        ("3x25x57,8 Д81-6-73", 136.77),
    ],
)
def test_control_heights_are_the_worked_ones(designation, height_mm):
    assert float(parse_part(designation).control_height_mm) == pytest.approx(height_mm, abs=0.005)


def test_the_force_limits_are_ten_percent_of_the_printed_control_force():
    limit = parse_part("1,2x10x36 Д81-5-73").specification["control_force"]
    assert (limit.lower, limit.upper) == tuple(
        Decimal(k) * Decimal(str(KGF)) for k in ("4.05", "4.95")
    )


@pytest.mark.parametrize(
    ("series", "rows", "share"),
    [(Series(4), 98, 0.75), (Series(5), 99, 0.75), (Series(6), 88, 0.9)],
)
def test_each_coil_table_agrees_with_the_formulas_of_clause_10(series, rows, share):
    assert len(coils_of(series)) == rows
    for coil in coils_of(series):
        wire, outer, greatest = map(float, (coil.wire_mm, coil.outer_mm, coil.greatest_force_kgf))
        assert float(coil.rate_kgf_mm) == pytest.approx(
            1000 * wire**4 / (outer - wire) ** 3, rel=0.006
        )
        assert float(coil.rate_kgf_mm * coil.travel_mm) == pytest.approx(
            greatest, rel=0.005, abs=0.006
        )
        assert float(coil.control_force_kgf) == pytest.approx(share * greatest, rel=0.02, abs=0.01)


def test_a_drawing_overrides_the_computed_height():
    spring = parse_part(SPRING)
    assert spring.as_drawn(None, Decimal(75)).control_height_mm == 75
    # Hk = H0 - Pk·n/Z1, with Pk = 42 kgf and Z1 = 1000·4⁴/28³ kgf/mm.
    drawn = spring.as_drawn(Decimal(13), None)
    assert float(drawn.control_height_mm) == pytest.approx(120 - 42 * 13 / 11.66, abs=0.01)


def test_a_control_height_below_solid_is_refused():
    with pytest.raises(BadInput, match="outside this spring's travel"):
        parse_part(SPRING).as_drawn(None, Decimal(50))


def test_thin_wire_carries_its_assumption_until_a_drawing_settles_it():
    spring = parse_part("0,8x7x20 Д81-5-73")
    assert any("assumption" in note for note in spring.specification.notes)
    assert spring.as_drawn(Decimal(7), None).specification.notes == ()
    assert parse_part("1x8x20 Д81-5-73").specification.notes == ()
