"""Expected values are worked from the standards' tables, on drives that land on their entries."""

import math

import pytest

from acceptance import BadInput
from acceptance.design import Drive, Load, ThirdPulley, design_belt_drive
from acceptance.drives.farm import advised_sections
from acceptance.drives.nominal_power import estimated_power_kw
from tests.support import KGF


def rpm_for(speed, pulley):
    return speed * 60_000 / (math.pi * pulley)


def general(drive=None, **load):
    drive = {"section": "B", "length_mm": 2240} | (drive or {})
    load = {"power_kw": 8, "service_factor": 1.25, "p0_kw": 4} | load
    return design_belt_drive(Drive(200, 200, rpm_for(10, 200), **drive), Load(**load))


def farm(speed=15, pulley=280, drive=None, **load):
    drive = {"section": "В", "length_mm": 2500, "standard": "10286-75"} | (drive or {})
    load = {"power_kw": 20} | load
    return design_belt_drive(Drive(pulley, pulley, rpm_for(speed, pulley), **drive), Load(**load))


def status(sheet, key):
    return next(step.source.status for step in sheet.steps if step.key == key)


def values(sheet, *keys):
    return pytest.approx([float(sheet[key]) for key in keys], rel=5e-4)


def test_belts_tension_and_test_force_by_gost_1284():
    sheet = general()
    # Three belts carry 3·0.77·4 = 9.24 kW of the 10 kW, and four carry 12.16 kW.
    assert (sheet["belts"], float(sheet["set_factor"])) == (4, 0.76)
    tension = 750 * 10 / (10 * 4) + 0.18 * 10**2
    keys = ("pretension_n", "test_force_new_min_n", "test_force_new_max_n", "test_force_n")
    forces = [(factor * tension + 10) / 16 for factor in (1.2, 1.4, 1)]
    assert [tension, *forces] == values(sheet, *keys)
    assert [0.0155 * (2240 - 200 * math.pi) / 2] == values(sheet, "deflection_mm")
    assert {status(sheet, key) for key in ("belts", *keys)} == {"recalled"}


@pytest.mark.parametrize(
    ("load", "belts"),
    [({"power_kw": 3.2}, 1), ({"power_kw": 3.3}, 2), ({"set_factor": 0.85}, 3), ({"p0_kw": 1}, 14)],
)
def test_the_set_factor_follows_the_number_of_belts(load, belts):
    assert general(**load)["belts"] == belts


def test_automatic_tensioning_and_one_shift_change_only_the_tension():
    sheet = general(automatic=True, one_shift_factor=1)
    assert values(sheet, "belts", "pretension_n") == [4, 750 * 8 / 40]


@pytest.mark.parametrize(("idler", "factor"), [(260, 1.35), (270, 1.25)])
def test_a_small_outside_idler_adds_to_the_service_factor(idler, factor):
    sheet = general({"centres_mm": 795, "third": ThirdPulley(idler, 400, 170, "outside")})
    assert float(sheet["service_factor"]) == factor


def test_the_1980_table_is_interpolated_and_never_extrapolated():
    assert estimated_power_kw("A", 100, 1.2, 875) == pytest.approx((0.88 + 1.01) / 2)
    assert estimated_power_kw("A", 112, 1.35, 950) == pytest.approx((1.01 + 1.05) / 2)
    assert estimated_power_kw("A", 100, 7, 950) == 1.08
    for beyond in (("A", 90, 2, 950), ("A", 100, 1, 950), ("A", 100, 2, 1700), ("Z", 100, 2, 950)):
        assert estimated_power_kw(*beyond) is None


def test_whatever_rests_on_the_1980_table_is_labelled_an_estimate():
    sheet = design_belt_drive(Drive(100, 300, 950, 1700, section="A"), Load(3, service_factor=1))
    assert float(sheet["p0_kw"]) == 1.08
    for key in ("p0_kw", "belt_power_kw", "belts", "pretension_n", "test_force_n"):
        assert "estimate" in status(sheet, key)


@pytest.mark.parametrize(("section", "length_mm"), [("B", 850), ("B", 7100), ("40x20", 2240)])
def test_a_length_factor_that_is_lost_or_off_the_table_stops_the_sizing(section, length_mm):
    drive = Drive(140, 140, rpm_for(10, 140), length_mm, section=section)
    sheet = design_belt_drive(drive, Load(8, service_factor=1.25, p0_kw=4))
    assert (sheet["length_factor"], sheet["belts"], sheet.holds) == (None, None, False)


def test_a_power_alone_gets_advice_on_the_section():
    sheet = design_belt_drive(Drive(100, 200, 950, 1000), Load(1.5))
    assert sheet["advised_sections"] == ("Z", "A", "B")


def test_belts_tension_and_test_force_by_gost_10286():
    sheet = farm(speed=2, pulley=90, drive={"section": "А"}, power_kw=1, overload_percent=50)
    tension = 85 * (1 / 4) * 1.25 / 2 + 0.01 * 2**2
    keys = ("n0_kw", "belt_power_kw", "belts", "pretension_kgf", "test_force_n")
    assert [0.37, 0.37 / 1.25, 4, tension, (tension + 4) / 16 * KGF] == values(sheet, *keys)


def test_the_power_is_interpolated_in_speed_at_the_next_smaller_pulley():
    sheet = farm(speed=1.5, pulley=95, drive={"section": "A"}, synthetic=True)
    assert values(sheet, "n0_kw") == [1.1 * (0.22 + 0.37) / 2]


def test_an_idler_adds_to_the_duty_factor():
    idler = ThirdPulley(280, 400, 200, "outside", tight_strand=True)
    sheet = farm(drive={"centres_mm": 800, "third": idler}, overload_percent=12.5)
    assert values(sheet, "duty_factor", "wrap_factor") == [1.075 + 0.2, 1]


def three(standard, section, sizes, speed, **load):
    """On the corners of an equilateral triangle, so that equal pulleys have 120° each."""
    d1, d2, d3 = sizes
    third = ThirdPulley(d3, 400, 400 * math.sqrt(3))
    length = 2400 + math.pi * sum(sizes) / 3
    drive = Drive(d1, d2, rpm_for(speed, d1), length, 800, standard, section, third=third)
    return design_belt_drive(drive, Load(**load))


def test_three_equal_pulleys_are_rated_at_the_driver_alone():
    sheet = three("10286-75", "A", (90, 90, 90), 2, power_kw=1)
    assert values(sheet, "belt_power_kw", "belts") == [0.37 * 0.83, 4]
    assert not [step for step in sheet.steps if step.key.endswith("_n0_kw")]


def test_a_small_driven_pulley_is_rechecked_with_its_own_wrap_and_power():
    whole, shared = (
        three("10286-75", "A", (90, 90, 80), 1, power_kw=1, third_power_kw=third)
        for third in (None, 0.2)
    )
    # Each of the small pulley's strands turns by asin(5/800), which is 0.358°.
    driver, third = 0.22 * (0.83 + 0.003 * 0.358), 0.15 * (0.83 - 0.004 * 0.716)
    assert values(whole, "belt_power_kw", "third_belt_power_kw", "belts") == [driver, third, 9]
    tension = 85 / 6 / (driver / 0.22) + 0.01
    assert values(shared, "belts", "pretension_kgf") == [6, tension]


def test_each_smaller_pulley_needs_its_own_p0():
    drive, load = ("1284.3-96", "B", (200, 200, 125), 10), {"service_factor": 1, "p0_kw": 4}
    with pytest.raises(BadInput, match=r"'third-p0'.* 125 mm at 1528 rpm"):
        three(*drive, power_kw=8, **load)
    sheet = three(*drive, power_kw=8, third_p0_kw=2, **load)
    # 114.6° of wrap, and a belt of 2950 mm.
    belt = 2 * (0.78 + 0.004 * 4.626) * 1.0575 * 0.75
    assert values(sheet, "third_belt_power_kw", "belts") == [belt, 7]
    assert three(*drive, power_kw=8, third_p0_kw=2, third_power_kw=1, **load)["belts"] == 3


def test_only_an_idler_is_put_on_the_tight_strand():
    with pytest.raises(BadInput, match="Only an idler"):
        ThirdPulley(100, 300, 200, tight_strand=True)


def test_a_set_factor_above_table_20_and_a_section_outside_table_9_are_warned_of():
    assert "at most 0.82" in " ".join(general(set_factor=0.85).warnings)
    assert "Table 9" in " ".join(farm(power_kw=100).warnings)
    assert farm().warnings == []


def test_what_follows_from_a_half_crossed_drives_centres_is_labelled_recalled():
    sheet = farm(drive={"layout": "half-crossed", "length_mm": 6300})
    assert {status(sheet, key) for key in ("take_up_out_mm", "deflection_mm")} == {"recalled"}


def test_a_doubtful_cell_gives_its_cautious_value_and_marks_what_follows():
    sheet = farm()
    assert sheet["n0_kw"] == 7
    assert {status(sheet, key) for key in ("n0_kw", "belts", "test_force_n")} == {"doubtful"}


@pytest.mark.parametrize(("speed", "pulley"), [(26, 280), (1, 280), (20.5, 140), (10, 125)])
def test_the_farm_tables_are_not_extrapolated(speed, pulley):
    sheet = farm(speed, pulley)
    assert (sheet["belts"], sheet.holds) == (None, False)


def test_a_boundary_of_table_9_gets_the_sections_of_both_ranges():
    assert advised_sections(20, 7) == ("C",)
    assert set(advised_sections(15, 10)) == {"B", "C", "D", "40x20"}


def test_workable_sections_and_pulleys_are_listed_best_first():
    drive = Drive(140, 280, 1450, centres_mm=650, standard="10286-75")
    listed = design_belt_drive(drive, Load(7.5)).candidates
    ranks = [(each["section"] not in each["advised_sections"], each["belts"]) for each in listed]
    assert ranks == sorted(ranks)
    assert {"A", "B", "C"} <= {each["section"] for each in listed}
    least = {"A": 90, "B": 112, "C": 180, "D": 315, "E": 500, "40x20": 315}
    for each in listed:
        assert each["belts"] * each["belt_power_kw"] >= 7.5
        assert each["d1_mm"] >= least[each["section"]]
        assert each["wrap_deg"] >= 120
        assert float(each["driven_rpm"]) == pytest.approx(725, rel=0.07)


@pytest.mark.parametrize(
    ("design", "arguments", "said"),
    [
        (general, {"overload_percent": 0}, "never mixed"),
        (farm, {"service_factor": 1.2}, "never mixed"),
        (farm, {"drive": {"belt_class": "I"}}, "never mixed"),
        (farm, {"overload_percent": 200}, "from 0 to 150"),
        (general, {"service_factor": None}, "Give the service factor"),
        (general, {"p0_kw": None}, "Give 'p0'"),
        (general, {"drive": {"cord": True}}, "never mixed"),
        (general, {"one_shift_factor": 1.3}, "from 1 to 1.25"),
        (general, {"third_power_kw": 2}, "three working pulleys"),
        (general, {"third_power_kw": 8}, "not all of it"),
        (general, {"power_kw": 0}, "The power must be"),
        (general, {"drive": {"layout": "crossed"}}, "only open drives"),
    ],
)
def test_a_load_that_cannot_be_used_is_refused(design, arguments, said):
    with pytest.raises(BadInput, match=said):
        design(**arguments)


@pytest.mark.parametrize(("rpm", "power"), [(950, 1.62), (1075, (1.62 + 1.96) / 2)])
def test_p0_comes_from_the_1996_tables(rpm, power):
    sheet = design_belt_drive(Drive(140, 140, rpm, 1700, section="A"), Load(3, service_factor=1))
    assert (values(sheet, "p0_kw"), status(sheet, "p0_kw")) == ([power], "one-source")
    assert sheet["belt"] == "Ремень А-1700 ГОСТ 1284.1-89"


def test_a_factor_that_is_off_its_table_can_be_typed():
    sheet = general({"length_mm": 7100}, length_factor=1.25, wrap_factor=0.8)
    assert (sheet["belts"], status(sheet, "length_factor")) == (4, "given")


def test_a_belt_that_the_standard_lacks_is_not_offered():
    sheet = farm(10, 100, {"section": "A", "length_mm": None, "centres_mm": 432}, power_kw=1)
    assert (sheet["belt"], sheet.holds) == (None, False)
    assert "designation" not in [step.key for step in sheet.steps]


@pytest.mark.parametrize(
    ("section", "pulley", "speed", "printed"),
    [("E", 500, 9, 12.30), ("D", 250, 11, 6.35), ("E", 560, 16, 20.08)],
)
def test_no_doubtful_cell_stands_above_the_print(section, pulley, speed, printed):
    assert values(farm(speed, pulley, {"section": section, "length_mm": 5000}), "n0_kw") == [
        printed
    ]
