"""The tables against their own redundancy: the rules that made them, and one another."""

import math
from itertools import pairwise

import pytest

from acceptance.seats.standard import CLASSES, TABLES

TOLERANCE_UNITS = {"5": 7, "6": 10, "7": 16, "8": 25, "9": 40, "10": 64}
"""ISO 286-1."""
CLEARANCES_UM = {"e": (11, 0.41), "f": (5.5, 0.41), "g": (2.5, 0.34), "h": (0, 1)}
"""ISO 286-1: the factor and the power of the diameter."""


def rows(table, **cells):
    return [row for row in TABLES.rows(table) if cells.items() <= row.cells.items()]


def middle_mm(row):
    return math.sqrt(max(row.number("over_mm"), 1) * row.number("upto_mm"))


def permitted(seat, bearing_class):
    return {row["field"] for row in rows("fits", seat=seat, **{"class": bearing_class})}


@pytest.mark.parametrize(("grade", "units"), TOLERANCE_UNITS.items())
def test_a_grade_is_its_number_of_tolerance_units(grade, units):
    steps = rows("grades", grade=grade)[1:]
    assert steps
    for row in steps:
        size = middle_mm(row)
        unit_um = 0.45 * size ** (1 / 3) + size / 1000 if size < 500 else 0.004 * size + 2.1
        assert float(row["tolerance_um"]) == pytest.approx(units * unit_um, rel=0.1), row


@pytest.mark.parametrize("letter", CLEARANCES_UM)
def test_a_free_shaft_lies_below_its_size_by_the_formula_of_its_letter(letter):
    factor, power = CLEARANCES_UM[letter]
    for row in (row for row in TABLES.rows("fields") if row["field"][0] == letter):
        coarse = TABLES.covering("grades", row.number("upto_mm"), grade="7")
        expected_um = -factor * middle_mm(coarse) ** power
        assert float(row["upper_um"]) == pytest.approx(expected_um, rel=0.06, abs=1.1), row


def test_each_tight_field_starts_above_the_letter_before_it():
    for row in rows("fields", field="r6"):
        same_size = (
            TABLES.covering("fields", row.number("upto_mm"), field=f"{x}6") for x in "kmnpr"
        )
        lowers = [each.number("lower_um") for each in same_size]
        assert all(low < high for low, high in pairwise([-1, *lowers])), row


@pytest.mark.parametrize(
    ("table", "keys"),
    [
        ("fields", ("field",)),
        ("grades", ("grade",)),
        ("rings", ("bearing", "seat", "class")),
        ("roughness", ("surface", "class", "parameter")),
        ("shoulders", ("seat", "class")),
        ("tapers", ("quantity", "class")),
    ],
)
def test_steps_of_size_leave_no_gap_and_do_not_overlap(table, keys):
    ends = {}
    for row in TABLES.rows(table):
        series, over_mm = tuple(row[key] for key in keys), row.number("over_mm")
        assert ends.get(series, over_mm) == over_mm < row.number("upto_mm"), row
        ends[series] = row.number("upto_mm")


def test_form_is_limited_for_the_sizes_of_tables_5_and_6_by_a_permitted_grade():
    divisors = dict(zip(CLASSES, "22334", strict=True))
    for row in TABLES.rows("form"):
        shoulders = rows("shoulders", seat=row["seat"], **{"class": row["class"]})
        basic = ("h" if row["seat"] == "shaft" else "H") + row["grade"]
        assert row["upto_mm"] == shoulders[-1]["upto_mm"], row
        assert basic in permitted(row["seat"], row["class"]), row
        assert row["divisor"] == divisors[row["class"]], row


def test_table_11_takes_only_permitted_fields_and_no_free_one_under_a_circulating_load():
    for row in TABLES.rows("angular-fits"):
        fields = set(row["fields"].split())
        assert fields <= permitted(row["seat"], row["class"]), row
        assert row["loading"] == "local" or all(each[0].lower() > "h" for each in fields), row


def test_a_ring_is_loaded_all_round_unless_the_greater_load_keeps_still_beside_it():
    for row in TABLES.rows("loading"):
        for ring in ("inner", "outer"):
            turns = row["rotating"] in (ring, "both")
            expected = {
                "fixed": "circulating" if turns else "local",
                "mostly-fixed": "circulating" if turns else "oscillating",
                "mostly-rotating": "local" if turns else "circulating",
                f"with-{ring}": "local",
            }
            assert row[ring] == expected.get(row["load"], "circulating"), row


@pytest.mark.parametrize(
    "bearings",
    [
        ("ball", "ball-clearance-7", "ball-clearance-8", "self-aligning-ball"),
        ("thrust-ball", "angular-36", "angular-26", "angular-12", "ball"),
        ("needle", "roller", "roller-modified", "spherical-roller"),
        ("tapered-roller", "tapered-roller-slightly-modified", "tapered-roller-modified"),
    ],
)
def test_more_clearance_or_crowning_and_less_contact_angle_allow_more_tilt(bearings):
    tilts = [TABLES.get("bearings", bearing=name).number("max_arcmin") for name in bearings]
    assert all(less < more for less, more in pairwise(tilts))
