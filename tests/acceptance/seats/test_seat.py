from decimal import Decimal as D

import pytest

from acceptance import BadInput, parse_part
from acceptance.seats.standard import CLASSES, TABLES


def limit(part, name):
    return parse_part(part).specification[name]


def bounds(part, name):
    found = limit(part, name)
    return tuple(None if end is None else float(end) for end in (found.lower, found.upper))


def grade_um(grade, row):
    found = TABLES.covering("grades", row.number("upto_mm"), grade=str(grade))
    return found.number("tolerance_um")


@pytest.mark.parametrize(
    ("part", "name", "expected"),
    [
        ("Ø50 L0/js6", "diameter", (49.992, 50.008)),
        ("Ø50 L0/js6", "ring_diameter", (49.988, 50)),
        ("Ø90 H7/l0", "diameter", (90, 90.035)),
        ("Ø90 H7/l0", "ring_diameter", (89.985, 90)),
        ("Ø50,01 L0/js6", "diameter", (50.0005, 50.0195)),
        ("Ø300 M6/l5", "diameter", (299.959, 299.991)),
        ("Ø25 L0/k6 bearing=tapered-roller", "ring_diameter", (24.988, 25)),
        ("Ø25 L6/k6 bearing=tapered-roller", "ring_diameter", (None, None)),
        ("Ø25 L0/js6 bearing=thrust-ball", "ring_diameter", (None, None)),
        ("Ø2200 L0/k6", "ring_diameter", (None, None)),
        ("Ø50 L0/1:12", "diameter", (50, 50.025)),
        ("Ø50 L0/1:12", "taper_deviation", (0, 0.016)),
        ("Ø10 L2/1:12", "diameter", (None, None)),
    ],
)
def test_limits_of_size(part, name, expected):
    assert bounds(part, name) == expected


@pytest.mark.parametrize(
    ("part", "name", "most"),
    [
        ("Ø50 L0/js6", "diameter_variation", 0.008),
        ("Ø50 L0/js6", "roundness", 0.004),
        ("Ø50 L0/f8", "diameter_variation", 0.008),
        ("Ø50 L2/h3", "lengthwise_variation", 0.001),
        ("Ø100 L5/k5", "diameter_variation", 0.005),
        ("Ø90 H7/l0 cast-iron", "diameter_variation", 0.02625),
        ("Ø90 H7/l6 cast-iron", "diameter_variation", 0.0175),
        ("Ø50 L0/js6 lightly-loaded", "diameter_variation", 0.012),
        ("Ø50 L0/h9 sleeve", "diameter_variation", 0.0155),
        ("Ø50 L0/h8 sleeve farm", "diameter_variation", 0.0195),
        ("Ø50 L0/h8 sleeve farm", "lengthwise_variation", 0.00975),
        ("Ø80 L0/k6", "roughness", 1.25),
        ("Ø85 L0/k6", "roughness", 2.5),
        ("Ø600 L0/k6", "roughness_rz", 20),
        ("Ø80 H7/l6 cast-iron", "roughness", 2.5),
        ("Ø90 H7/l6 cast-iron", "shoulder_roughness_rz", 20),
        ("Ø50 L6/k6 lightly-loaded", "roughness", 0.63),
        ("Ø50 L0/h9 sleeve", "roughness", 2.5),
        ("Ø8 L2/h4 agreed-roughness", "roughness", 0.32),
        ("Ø50 L0/js6", "shoulder_runout", 0.025),
        ("Ø90 H7/l0", "shoulder_runout", 0.054),
        ("Ø50 L5/k6 as-class=6", "shoulder_runout", 0.016),
        ("Ø1 L0/h6", "shoulder_runout", 0.01),
        ("Ø900 H6/l5", "shoulder_runout", None),
        ("Ø50 L0/k6 bearing=ball width=10", "coaxiality", 0.00388),
        ("Ø90 H7/l0 bearing=ball width=10", "coaxiality", 0.00776),
        ("Ø50 L0/k6 bearing=spherical-roller", "misalignment", 120),
        ("Ø50 L5/k5 bearing=ball", "misalignment", None),
    ],
)
def test_form_surface_and_position(part, name, most):
    assert bounds(part, name) == (None, most)


@pytest.mark.parametrize(
    ("part", "name", "passes", "doubtful", "fails"),
    [
        ("Ø90 Js7/l0", "diameter", "90.017", "90.0175", "90.0176"),
        ("Ø50 L0/js6", "diameter_variation", "0.0068", "0.0092", "0.0093"),
        ("Ø350 H6/l4", "shoulder_runout", "0.018", "0.030", "0.031"),
        ("Ø40 L4/1:12", "taper_deviation", "0.0025", "0.0035", "0.0036"),
        ("Ø1220 L0/k6", "ring_diameter", "1219.875", "1219.84", "1219.839"),
        ("Ø50 L0/k6 bearing=needle-modified", "misalignment", "1", "4", "4.1"),
    ],
)
def test_a_value_between_two_readings_is_for_review(part, name, passes, doubtful, fails):
    verdicts = [limit(part, name).judge(D(value)).verdict for value in (passes, doubtful, fails)]
    assert verdicts == ["pass", "review", "fail"]


def test_every_field_is_as_wide_as_its_grade():
    for row in TABLES.rows("fields"):
        width = row.readings("upper_um")[-1] - row.readings("lower_um")[-1]
        assert width == grade_um(row["field"].lstrip("efghjkmnprsEGHJKMNP"), row), row


def test_a_hole_mirrors_the_shaft_of_its_letter_by_the_rule_of_iso_286():
    for row in TABLES.rows("fields"):
        letter, grade, size = row["field"][0], row["field"][1:], row.number("upto_mm")
        if letter in "EGH":
            shaft = TABLES.covering("fields", size, field=letter.lower() + "68"[letter == "E"])
            assert row.number("lower_um") == -shaft.number("upper_um"), row
        elif letter in "KMNP" and (row["field"], size) != ("M6", 315):
            shaft = TABLES.covering("fields", size, field=letter.lower() + "6")
            delta = grade_um(grade, row) - grade_um(int(grade) - 1, row) if 3 < size <= 500 else 0
            assert row.number("upper_um") == delta - shaft.number("lower_um"), row


@pytest.mark.parametrize(
    ("table", "cells", "grades", "departures"),
    [
        ("shoulders", {"seat": "shaft"}, (7, 6, 4, 3, 2), set()),
        ("shoulders", {"seat": "housing"}, (8, 7, 5, 4, 3), {("5", "630"), ("5", "800")}),
        ("tapers", {"quantity": "diameter"}, (7, 6, 5, 4, 3), set()),
        (
            "tapers",
            {"quantity": "angle"},
            (6, 5, 4, 2, 1),
            {("2", "180"), ("2", "250"), ("6", "630")},
        ),
    ],
)
def test_tables_5_to_7_follow_the_grades_but_for_known_cells(table, cells, grades, departures):
    by_class = dict(zip(CLASSES, grades, strict=True))
    rows = [row for row in TABLES.rows(table) if cells.items() <= row.cells.items()]
    off = [row for row in rows if row.number("max_um") != grade_um(by_class[row["class"]], row)]
    assert len(rows) > 50
    assert {(row["class"], row["upto_mm"]) for row in off} == departures


@pytest.mark.parametrize(
    ("table", "column", "keys"),
    [("rings", "lower_um", ("bearing", "seat")), ("roughness", "max_um", ("surface", "parameter"))],
)
def test_a_finer_class_or_a_smaller_size_never_allows_more(table, column, keys):
    for row in TABLES.rows(table):
        same = {key: row[key] for key in keys}
        for coarser in CLASSES[: CLASSES.index(row["class"]) + 1]:
            for size in (row.number("upto_mm"), row.number("upto_mm") + 1):
                other = TABLES.covering(table, size, **same, **{"class": coarser})
                assert other is None or abs(other.number(column)) >= abs(row.number(column)), row


def test_every_permitted_fit_has_limits_and_draws_no_warning():
    for row in TABLES.rows("fits"):
        fit = "L{class}/{field}" if row["seat"] == "shaft" else "{field}/l{class}"
        seat = parse_part("Ø40 " + fit.format(**row.cells))
        assert all(each.upper for each in seat.specification.limits)
        assert bool(seat.size_notes) == row["field"].lower().startswith(("j5", "j6", "j7"))


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("50 L0-js6", "Ø50 L0/js6"),
        ("⌀ 50,0 L0 / js6 ГОСТ 3325-85", "Ø50 L0/js6"),
        ("ø50L0–js6", "Ø50 L0/js6"),
        ("∅90 Н7/l0", "Ø90 H7/l0"),
        ("Ф90 JS7-l6", "Ø90 Js7/l6"),
        ("50 к6", "Ø50 k6"),
        ("d50 L0/k6", "Ø50 L0/k6"),
        ("d = 50 js6", "Ø50 js6"),
        ("D90H7/l0", "Ø90 H7/l0"),
        ("D 1800 mm H7", "Ø1800 H7"),
        ("D3150 T", "Ремень Г-3150 Т ГОСТ 10286-75"),
        ("50 L0 1:12, Width = 20,5", "Ø50 L0/1:12 width=20.5"),
    ],
)
def test_a_seat_is_read_as_people_type_it(typed, meant):
    assert parse_part(typed).designation == meant


@pytest.mark.parametrize("typed", ["Ø90 H7/10", "Ø90 H7/I0", "Ø90 LO/k6"])
def test_a_look_alike_in_the_rings_field_is_accepted_with_a_notice(typed):
    assert "was read as" in parse_part(typed).specification.notes[0]


def test_an_unlisted_fit_is_judged_with_a_warning():
    assert "does not list" in parse_part("Ø50 L2/r6").specification.notes[0]


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        ("Ø50 L3/k6", "class 3"),
        ("Ø50 L0/s6", "not one for a bearing seat"),
        ("Ø600 L0/j6", "no values at 600"),
        ("Ø2600 L0/k6", "2500"),
        ("Ø0 L0/k6", "over 0"),
        ("Ø50 L0/K6", "hole comes first"),
        ("Ø50 H7/k6", "hole comes first"),
        ("Ø50 L0/k6 cast-iron", "for a housing"),
        ("Ø50 L0/k6 sleeve", "h8"),
        ("Ø50 L0/k6 lightly-laoded", "lightly-loaded"),
        ("Ø50 L0/k6 width", "width=…"),
        ("Ø50 L0/k6 width=-1", "number from"),
        ("Ø50 L0/k6 width=1 width=2", "twice"),
        ("Ø50 L0/k6 ISO 286", "ISO 286"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(typed, named):
    with pytest.raises(BadInput, match=named):
        parse_part(typed)
