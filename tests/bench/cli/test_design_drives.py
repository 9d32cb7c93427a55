import pytest

DRIVE = ("design", "belt-drive", "--d1", 140, "--d2", 280, "--rpm", 1450)
SPRING = ("design", "spring", "--kgf", "--p1", 30, "--p2", 44, "--stroke", 15)


def test_four_figures_are_enough_for_a_drive(qcbench):
    ran = qcbench(*DRIVE, "--length", 2000, "--json")
    found = [ran.json[key] for key in ("centre_distance_mm", "wrap_deg", "speed_m_s")]
    assert (ran.status, found) == (0, pytest.approx([666.46, 168.03, 10.629], abs=0.005))


def test_a_farm_drive_shows_its_clauses_and_its_alternatives(qcbench):
    ran = qcbench(*DRIVE, "--centres", 650, "--standard", "10286-75", "--power", "7,5")
    assert ran.status == 0
    assert "appendix 4, item 6" in ran.out
    assert "best first" in ran.out


def test_springs_are_listed(qcbench):
    ran = qcbench(*SPRING, "--bore", 35, "--json")
    assert ran.json["candidates"][0]["designation"] == "Пружина 4x32x120 ОСТ2 Д81-5-73"


def test_a_doubt_names_the_figures_that_rest_on_it(qcbench):
    assert "τ2, m (recalled)" in qcbench(*SPRING, "--bore", 35).out


def test_the_need_for_a_special_spring_is_a_finding(qcbench):
    ran = qcbench(*SPRING, "--bore", 10)
    assert (ran.status, "A special spring is needed" in ran.out) == (1, True)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        ((*DRIVE, "--centres", 200), "overlap"),
        ((*DRIVE, "--length", 2000, "--rpm", 0), "The speed must be"),
        ((*DRIVE, "--length", "nan"), "not a number"),
        ((*DRIVE, "--centres", 650, "--d3", 100), "--x3"),
        ((*DRIVE, "--centres", 650, "--p0", 3), "--power"),
        ((*DRIVE, "--centres", 650, "--twist", 45), "half-crossed"),
        ((*SPRING, "--cycles", 10**400), "cycles must be"),
    ],
)
def test_impossible_input_gets_one_clear_message(qcbench, arguments, said):
    ran = qcbench(*arguments)
    assert (ran.status, ran.out, said in ran.err) == (2, "", True)
