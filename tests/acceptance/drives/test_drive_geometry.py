import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from acceptance import BadInput
from acceptance.design import Drive, ThirdPulley, design_belt_drive
from acceptance.drives.geometry import centres_for, length_for
from acceptance.drives.tangents import Wheel, belt_path

STANDARDS = ["1284.3-96", "10286-75"]
pulleys = st.floats(50, 1000)


def figures(**drive):
    sheet = design_belt_drive(Drive(**{"d1_mm": 140, "d2_mm": 280, "rpm": 1450} | drive))
    return {step.key: step.value and float(step.value) for step in sheet.steps if step.unit}, sheet


def string_round(*circles):
    """Cauchy's formula: a convex hull's perimeter is the integral of its reach over all angles."""
    angles = np.linspace(0, math.tau, 20_000, endpoint=False)
    reaches = [x * np.cos(angles) + y * np.sin(angles) + d / 2 for x, y, d in circles]
    return np.max(reaches, axis=0).mean() * math.tau


def string_over(floors, ceilings, start, end):
    """The length of a string pulled tight over some discs and under others, found by relaxing."""
    x, y = np.linspace(start[0], end[0], 3), np.linspace(start[1], end[1], 3)
    for _refinement in range(9):
        finer = np.linspace(start[0], end[0], 2 * len(x) - 1)
        x, y = finer, np.interp(finer, x, y)
        low, high = np.full_like(x, -np.inf), np.full_like(x, np.inf)
        for discs, bound, sign in ((floors, low, 1), (ceilings, high, -1)):
            for across, up, diameter in discs:
                on = abs(x - across) <= diameter / 2
                bound[on] = up + sign * np.sqrt(diameter**2 / 4 - (x[on] - across) ** 2)
        for _sweep in range(600):
            y[1:-1] = np.clip((y[:-2] + y[2:]) / 2, low[1:-1], high[1:-1])
    return np.hypot(np.diff(x), np.diff(y)).sum()


@given(pulleys, pulleys, st.floats(0.7, 3))
def test_an_open_belt_is_as_long_as_a_string_round_both_pulleys(d1, d2, spread):
    centres = spread * (d1 + d2)
    string = string_round((0, 0, d1), (centres, 0, d2))
    assert belt_path([Wheel(0, d1), Wheel(centres, d2)]).length_mm == pytest.approx(string, 1e-7)
    drive = Drive(d1, d2, 1000, centres_mm=centres)
    assert length_for(drive, centres) == pytest.approx(string, rel=0.004)


def test_a_crossed_belt_is_twice_a_string_over_one_pulley_and_under_the_other():
    # From the top of one to the bottom of the other, with a quarter turn left at each end.
    string = 2 * string_over([(0, 0, 140)], [(900, 0, 280)], (0, 70), (900, -140))
    string += math.pi * (140 + 280) / 2
    found, _sheet = figures(length_mm=string, layout="crossed", standard="10286-75")
    assert found["centre_distance_mm"] == pytest.approx(900, abs=0.2)
    assert found["exact_length_mm"] == pytest.approx(string, abs=0.4)
    assert found["wrap_deg"] == pytest.approx(180 + 2 * math.degrees(math.asin(210 / 900)), abs=0.1)


def test_a_quarter_turn_belt_has_two_strands_that_each_climb_one_diameter():
    found, sheet = figures(centres_mm=2000, layout="half-crossed", standard="10286-75")
    strands = math.hypot(2000, 140) + math.hypot(2000, 280)
    assert found["computed_length_mm"] == pytest.approx(strands + math.pi * 210, abs=0.2)
    assert {s.source.status for s in sheet.steps if s.key == "centre_distance_mm"} == {"recalled"}


@pytest.mark.parametrize("place", [(300, 250), (-100, 400), (900, 300), (300, -250)])
def test_three_pulleys_agree_with_a_string_round_them(place):
    found, _sheet = figures(centres_mm=650, third=ThirdPulley(160, *place), length_mm=None)
    string = string_round((0, 0, 140), (650, 0, 280), (*place, 160))
    assert found["computed_length_mm"] == pytest.approx(string, abs=0.06)
    assert found["wrap_1_deg"] + found["wrap_2_deg"] + found["wrap_3_deg"] == pytest.approx(
        360, 1e-4
    )
    moved = string_round((0, 0, 140), (650, 0, 280), (place[0], found["third_offset_mm"], 160))
    assert moved == pytest.approx(found["length_mm"], abs=0.03)


def test_an_outside_idler_agrees_with_a_string_pressed_down_by_it():
    drive = {"d1_mm": 200, "d2_mm": 200, "centres_mm": 700}
    found, _sheet = figures(**drive, third=ThirdPulley(280, 300, 120, "outside"))
    upper = string_over([(0, 0, 200), (700, 0, 200)], [(300, 120, 280)], (0, 100), (700, 100))
    assert found["computed_length_mm"] == pytest.approx(upper + 700 + math.pi * 200, abs=0.1)
    assert found["wrap_deg"] > 180


@given(pulleys, pulleys, st.floats(0.51, 10), st.sampled_from(["open", "crossed", "half-crossed"]))
def test_length_and_centre_distance_invert_each_other(d1, d2, spread, layout):
    centres = spread * (d1 + d2)
    drive = Drive(d1, d2, 1000, centres_mm=centres, layout=layout)
    assert centres_for(drive, length_for(drive, centres)) == pytest.approx(centres, rel=1e-9)


def test_each_standard_has_its_own_wrap_and_take_up():
    general, _sheet = figures(length_mm=2000, section="B", belt_class="III")
    farm, _sheet = figures(length_mm=2000, standard="10286-75")
    assert general["speed_m_s"] == pytest.approx(10.629, abs=0.001)
    assert general["wrap_deg"] == pytest.approx(180 - 57 * 140 / 666.46, abs=0.01)
    assert farm["wrap_deg"] == pytest.approx(180 - 60 * 140 / 666.46, abs=0.01)
    assert (general["take_up_out_mm"], general["take_up_in_mm"]) == (40, 18 + 28)
    assert (farm["path_min_mm"], farm["path_max_mm"]) == (1980, 2080)


def test_little_wrap_is_found_by_the_exact_formula_and_warned_of():
    found, sheet = figures(d1_mm=100, d2_mm=900, length_mm=2950)
    exact = 2 * math.degrees(math.acos(400 / found["centre_distance_mm"]))
    assert found["wrap_deg"] == pytest.approx(exact, abs=0.01)
    assert any("less than the 90°" in warning for warning in sheet.warnings)


def test_a_tie_between_standard_lengths_goes_to_the_longer():
    assert figures(length_mm=1900)[0]["standard_length_mm"] == 2000


def test_a_length_beyond_the_series_is_not_rounded():
    found, sheet = figures(centres_mm=300, standard="10286-75")
    assert (found["standard_length_mm"], found["centre_distance_mm"]) == (None, 300)
    assert "not a preferred length" in sheet.warnings[0]


def test_a_speed_up_drive_takes_its_wrap_from_the_smaller_pulley():
    found, _sheet = figures(d1_mm=280, d2_mm=140, rpm=725, length_mm=2000)
    assert (found["wrap_deg"], found["driven_rpm"]) == (
        figures(length_mm=2000)[0]["wrap_deg"],
        1450,
    )


@pytest.mark.parametrize(
    ("drive", "said"),
    [
        ({"rpm": 5000, "length_mm": 2000}, "over 30 m/s"),
        ({"rpm": 3600, "length_mm": 2000, "section": "B", "standard": "10286-75"}, "over 25 m/s"),
        ({"section": "C", "length_mm": 2000, "standard": "10286-75"}, "asks for 180 mm"),
        ({"section": "C", "length_mm": 2000}, "begin at 200 mm"),
        ({"section": "40x20", "length_mm": 2000}, "lacks the least pulley of this section"),
        ({"length_mm": 4000}, "from 294 to 840 mm"),
        ({"length_mm": 2500, "layout": "half-crossed", "standard": "10286-75"}, "doubtful"),
    ],
)
def test_warnings(drive, said):
    assert said in " ".join(figures(**drive)[1].warnings)


def test_an_open_drive_by_gost_1284_quotes_nothing_of_the_other_standard():
    _found, sheet = figures(d1_mm=70, rpm=9000, section="A", centres_mm=900)
    assert len(sheet.warnings) == 3
    assert "10286" not in str(sheet)


def test_a_cord_belt_takes_smaller_pulleys_with_or_without_a_power():
    drive = {"section": "C", "length_mm": 2000, "standard": "10286-75", "cord": True}
    assert figures(**drive)[1].warnings == []


def test_a_length_that_is_not_rounded_keeps_the_status_of_its_formula():
    _found, sheet = figures(centres_mm=650, section="D")
    assert {s.source.status for s in sheet.steps if s.key == "length_mm"} == {"recalled"}


def test_an_outside_idler_may_be_pressed_in_beyond_the_line_of_centres():
    drive = {"d1_mm": 400, "d2_mm": 400, "centres_mm": 1000}
    found, _sheet = figures(**drive, third=ThirdPulley(100, 500, -40, "outside"))
    upper = string_over([(0, 0, 400), (1000, 0, 400)], [(500, -40, 100)], (0, 200), (1000, 200))
    assert found["computed_length_mm"] == pytest.approx(upper + 1000 + math.pi * 400, abs=0.2)


@pytest.mark.parametrize("standard", STANDARDS)
@pytest.mark.parametrize(
    ("drive", "said"),
    [
        ({"centres_mm": 210}, "overlap"),
        ({"length_mm": 1100}, "too short"),
        ({"length_mm": 2000, "rpm": 0}, "The speed must be"),
        ({"length_mm": 2000, "d1_mm": -1}, "driving pulley must be"),
        ({"length_mm": math.nan}, "length must be"),
        ({}, "either"),
        ({"length_mm": 2000, "twist_deg": 45}, "half-crossed"),
        ({"length_mm": 2000, "centres_mm": 600}, "either"),
        ({"length_mm": 2000, "section": "SPZ"}, "no section"),
        ({"centres_mm": 650, "third": ThirdPulley(100, 50, 50)}, "overlap"),
        ({"centres_mm": 650, "third": ThirdPulley(100, 300, 10)}, "does not touch"),
        ({"centres_mm": 650, "third": ThirdPulley(100, 300, 400, "outside")}, "does not touch"),
        ({"centres_mm": 650, "third": ThirdPulley(300, 280, 10, "outside")}, "runs into"),
    ],
)
def test_an_impossible_drive_is_refused(standard, drive, said):
    with pytest.raises(BadInput, match=said):
        figures(standard=standard, **drive)
