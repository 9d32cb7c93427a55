import math
from decimal import Decimal as D

import pytest

from acceptance import BadInput, parse_part
from acceptance.threads import wires
from acceptance.threads.size import Size
from acceptance.threads.standard import TABLES


def bounds(part):
    return {
        limit.name: tuple(end and float(end) for end in (limit.lower, limit.upper))
        for limit in parse_part(part).specification.limits
        if limit.unit == "mm"
    }


def test_a_fit_has_the_limits_of_both_members():
    assert bounds("Tr 20×8 (P4)-8H/8e") == {
        "nut_major_diameter": (20.5, None),
        "nut_pitch_diameter": (18, 18.45),
        "nut_minor_diameter": (16, 16.375),
        "screw_major_diameter": (19.7, 20),
        "screw_pitch_diameter": (17.57, 17.905),
        "screw_minor_diameter": (14.986, 15.5),
    }


@pytest.mark.parametrize(
    ("field", "name", "expected"),
    [
        ("7e", "pitch_diameter", (17.64, 17.905)),
        ("8c", "pitch_diameter", (17.475, 17.81)),
        ("9c", "minor_diameter", (14.779, 15.5)),
        ("10c", "pitch_diameter", (17.28, 17.81)),
        ("10c", "minor_diameter", (14.647, 15.5)),
        ("8e6h", "major_diameter", (19.525, 20)),
        ("7H", "pitch_diameter", (18, 18.355)),
        ("9H", "pitch_diameter", (18, 18.56)),
        ("7g", "major_diameter", (19.7, 20)),
        ("7g", "pitch_diameter", (None, None)),
        ("7g es=-60", "pitch_diameter", (17.675, 17.94)),
        ("8e pitch-error", "pitch_error", (-0.0269, 0.0269)),
    ],
)
def test_each_field(field, name, expected):
    assert bounds(f"Tr 20×8 (P4)-{field}")[name] == expected


def test_tolerances_go_by_the_pitch_whatever_the_lead():
    assert bounds("Tr 20×8 (P4)-8e") == bounds("Tr 20×24 (P4)-8e")


def test_a_thread_with_no_field_cannot_be_judged():
    assert set(bounds("Tr 20×8 (P4)").values()) == {(None, None)}


@pytest.mark.parametrize(
    ("part", "name", "passes", "doubtful", "fails"),
    [
        ("Tr 44×24 (P12)-8e", "pitch_diameter", "37.83", "37.84", "37.841"),
        ("Tr 44×24 (P12)-10c", "pitch_diameter", "37.645", "37.665", "37.666"),
        ("Tr 44×24 (P12)-10c", "pitch_diameter", "36.815", "36.795", "36.794"),
        ("Tr 300×88 (P44)-7H", "pitch_diameter", "279.18", "279.25", "279.251"),
        ("Tr 20×8 (P4)-9H", "pitch_diameter", "18.52", "18.59", "18.6"),
        ("Tr 20×8 (P4)-8e", "minor_diameter", "14.987", "14.985", "14.984"),
    ],
)
def test_a_value_between_two_readings_is_for_review(part, name, passes, doubtful, fails):
    limit = parse_part(part).specification[name]
    verdicts = [limit.judge(D(value)).verdict for value in (passes, doubtful, fails)]
    assert verdicts == ["pass", "review", "fail"]


def test_appendix_2_agrees_with_table_4_and_the_formula_of_appendix_1():
    rows = TABLES.rows("field-10c")
    assert len(rows) == 49
    for row in rows:
        place = {key: row[key] for key in ("pitch_mm", "upto_mm")}
        tolerance = TABLES.get("tolerances", member="screw", grade="10", **place).number("value_um")
        es, major = (
            TABLES.get("pitches", quantity=quantity, pitch_mm=row["pitch_mm"]).number("value_um")
            for quantity in ("c", "4h")
        )
        assert row.number("major_lower_um") == -major
        assert (row.number("pitch_upper_um"), row.number("pitch_lower_um")) == (es, es - tolerance)
        assert -row.number("minor_lower_um") == math.ceil(D("1.25") * tolerance - es)


def test_the_grades_stand_at_fixed_places_of_the_r40_series_but_for_one_cell():
    places = {"screw7": -12, "screw8": -8, "screw9": -4, "screw10": 0}
    places |= {"nut7": -7, "nut8": -3, "nut9": 1}
    off = []
    for row in TABLES.rows("tolerances"):
        place = {key: row[key] for key in ("pitch_mm", "upto_mm")}
        printed = TABLES.get("tolerances", member="screw", grade="10", **place)
        steps = 40 * math.log10(row.number("value_um") / printed.number("value_um"))
        if round(steps) != places[row["member"] + row["grade"]]:
            off.append((row["member"], row["grade"], row["pitch_mm"], row["upto_mm"]))
    assert off == [("nut", "7", "44", "355")]


def test_values_by_pitch_are_within_a_place_of_the_iso_formulas():
    formulas = {
        "6h": lambda p: 180 * p ** (2 / 3) - 3.15 / math.sqrt(p),
        "4h": lambda p: 0.63 * formulas["6h"](p),
        "4H": lambda p: 0.63 * 230 * p**0.7,
        "c": lambda p: -(125 + 11 * p if p <= 2 else 5 + 94.12 * math.sqrt(p)),
        "e": lambda p: -(50 + 11 * p if p <= 3 else 47.49 * math.sqrt(p)),
    }
    for row in TABLES.rows("pitches"):
        if formula := formulas.get(row["quantity"]):
            expected = formula(float(row["pitch_mm"]))
            assert float(row["value_um"]) == pytest.approx(expected, rel=0.06), row


def test_table_1_lists_just_the_leads_of_up_to_30_degrees():
    permitted = 0
    for row in TABLES.rows("sizes"):
        diameter, pitch = row.number("diameter_mm"), row.number("pitch_mm")
        for starts in (2, 3, 4, 6, 8):
            if str(starts) in row["starts"].split():
                permitted += Size(diameter, starts * pitch, pitch).starts == starts
            else:
                with pytest.raises(BadInput, match="30°"):
                    Size(diameter, starts * pitch, pitch)
    assert permitted == 533


@pytest.mark.parametrize(
    ("diameter", "pitch", "lead", "wire", "over_wires"),
    [
        (10, 2, 4, 1.035, 10.3377),
        (20, 4, 8, 2.071, 20.6803),
        (20, 4, 16, 2.071, 20.8852),
        (40, 7, 42, 3.623, 41.8542),
        (120, 6, 12, 3.106, 120.9164),
        (320, 48, 384, 24.847, 334.1659),
    ],
)
def test_three_wires_agree_with_a_ball_in_a_helical_groove(diameter, pitch, lead, wire, over_wires):
    size, basic = Size(D(diameter), D(lead), D(pitch)), diameter - pitch / 2
    assert float(wires.best_wire_mm(size)) == wire
    assert wires.pitch_diameter_mm(size, wire, over_wires) == pytest.approx(basic, abs=1e-4)
    assert wires.size_over_wires_mm(size, wire, basic) == pytest.approx(over_wires, abs=1e-4)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Tr 20x8 P4-8e", "Tr 20×8 (P4)-8e"),
        ("Tr20x8P4 8H", "Tr 20×8 (P4)-8H"),
        ("Tr 20x8 (P=4)-8e LH", "Tr 20×8 (P4) LH-8e"),
        ("Tr 20x8 (P4)-8e-180-LH", "Tr 20×8 (P4) LH-8e-180"),
        ("tr20x8(p4)-8e", "Tr 20×8 (P4)-8e"),
        ("Тr 20х8 (Р4) – 8Н/8е ГОСТ 24739-81", "Tr 20×8 (P4)-8H/8e"),
        ("Tr20X8(P4)LH-8H/8e6h-180", "Tr 20×8 (P4) LH-8H/8e6h-180"),
        ("Tr 10x4.5 (P1,5) 8с", "Tr 10×4,5 (P1,5)-8c"),
    ],
)
def test_a_thread_is_read_as_people_type_it(typed, meant):
    assert parse_part(typed).designation == meant


@pytest.mark.parametrize(
    ("typed", "said"),
    [
        ("Tr 20×20 (P4)-8e", "Table 1 does not list"),
        ("Tr 50×24 (P12)-8e", "4.5"),
        ("Tr 32×18 (P6)-8e", "4.5"),
        ("Tr 20×8 (P4)-9e", "Table 6 does not list"),
        ("Tr 20×8 (P4)-10c-20", "long engagements"),
        ("Tr 20×8 (P4)-7g", "GOST 9562"),
    ],
)
def test_what_is_unusual_is_noted(typed, said):
    assert said in " ".join(parse_part(typed).specification.notes)


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        ("Tr 20×4-8e", "single-start"),
        ("Tr 20×4 (P4)-8e", "whole pitches"),
        ("Tr 20×9 (P4)-8e", "whole pitches"),
        ("Tr 20×8 (P0)-8e", "whole pitches"),
        ("Tr 20×12 (P6)-8e", "Choose from: 2, 3, 4"),
        ("Tr 400×24 (P12)-8e", "355"),
        ("Tr 20×8 (P4)-8h", "no field '8h'"),
        ("Tr 20×8 (P4)-8e/8H", "no field"),
        ("Tr 20×8 (P4)-10H", "no field"),
        ("Tr 20×8 (P4)-8e-0", "above zero"),
        ("Tr 20×8 (P4)-8e es=-5", "position g"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(typed, named):
    with pytest.raises(BadInput, match=named):
        parse_part(typed)
