from itertools import product

import pytest

from acceptance import BadInput, parse_part
from acceptance.design import SpringTask, design_spring
from acceptance.springs.coils import Series, coils_of
from tests.support import KGF


def design(p2, stroke, p1=None, **task):
    """Forces in kgf, as the examples give them."""
    return design_spring(SpringTask(p2 * KGF, stroke, p1 and p1 * KGF, **task))


def sizes(sheet):
    return [each["designation"].split()[1] for each in sheet.candidates]


# Examples 3, 5 and 6 pick their diameter "for reasons of design", so it is part of the task.
EXAMPLES = [
    (
        {"p2": 4.5, "stroke": 2, "height_mm": 20, "bore_mm": 11},
        "1,2x10x36 ОСТ2 Д81-5-73",
        {"control_height_mm": (20.1, 0.05), "coil_gap_mm": (0.49, 0.005)},
    ),
    (
        {"p2": 14, "stroke": 10, "height_mm": 50},
        "2x18x130 ОСТ2 Д81-5-73",
        {"wanted_coils": (20.8, 0.06)},
    ),
    (
        {"p2": 62, "stroke": 20, "height_mm": 126, "cycles": 4_000_000, "outer_mm": 55},
        "6x55x220 ОСТ2 Д81-4-73",
        {
            "active_coils": (15.9, 0.05),
            "p1_n": (48 * KGF, 0.5 * KGF),
            "working_height_mm": (130.382, 0.03),
            "coil_gap_mm": (1.637, 0.001),
        },
    ),
    (
        {"p1": 30, "p2": 44, "stroke": 15, "bore_mm": 35, "cycles": 100_000, "speed_m_s": 0.5},
        "4x32x120 ОСТ2 Д81-5-73",
        {
            "critical_speed_m_s": (4.5, 0.05),
            "clash_ratio": (0.111, 0.001),
            "wanted_coils": (12.5, 0.05),
            "active_coils": (13, 0.06),
            "working_height_mm": (70.943, 0.2),  # That figure takes 12.95 coils as 13.
            "coil_gap_mm": (1.029, 0.001),
        },
    ),
    (
        {"p2": 15, "stroke": 3, "height_mm": 85, "cycles": 80_000, "outer_mm": 18}
        | {"extension": True, "version": 2},
        "2,5x18x38,8 ОСТ2 Д81-6-73",
        {"free_height_mm": (64.8, 0.051), "working_height_mm": (85, 1)},
    ),
    (
        {"p1": 10, "p2": 18, "stroke": 20, "outer_mm": 25, "extension": True, "version": 1},
        "3x25x57,8 ОСТ2 Д81-6-73",
        {"wanted_coils": (19, 0.05), "active_coils": (18.25, 0), "working_height_mm": (139, 0.5)},
    ),
]


@pytest.mark.parametrize(("task", "printed", "figures"), EXAMPLES)
def test_each_worked_example_chooses_the_printed_spring(task, printed, figures):
    sheet = design(**task)
    assert sheet["designation"] == sheet.candidates[0]["designation"] == f"Пружина {printed}"
    for key, (value, within) in figures.items():
        assert float(sheet[key]) == pytest.approx(value, abs=within), key


def test_example_2_prefers_both_springs_that_are_used_most_fully():
    assert sizes(design(**EXAMPLES[1][0]))[:2] == ["2x18x130", "2,5x32x190"]


def test_example_3_needs_a_special_spring_at_the_greater_height():
    sheet = design(**EXAMPLES[2][0] | {"height_mm": 195})
    assert (sheet["designation"], sheet.holds, sheet.candidates) == (None, False, [])
    assert "to 280 mm" in sheet.notes[0]


def test_stress_and_mass_agree_with_table_8_and_with_steel():
    sheet = design(**EXAMPLES[3][0])
    assert float(sheet["stress_mpa"]) == pytest.approx(75 * KGF * 44 / 56, rel=0.03)
    wire_mm3 = 3.1416 * 28 * 14.95 * 3.1416 * 2**2
    assert float(sheet["mass_kg"]) == pytest.approx(7.8e-6 * wire_mm3, rel=0.002)


@pytest.mark.parametrize(
    ("change", "said"),
    [
        ({"speed_m_s": 4.6}, "clash above 4.49"),
        ({"rod_mm": 24}, "over the rod"),
        ({"bore_mm": 32}, "into the bore"),
        ({"max_height_mm": 80}, "86.1 mm of height"),
        ({"cycles": 6_000_000}, "No standard spring lasts"),
        ({"p2": 400}, "No coil"),
        ({"p1": None, "height_mm": 71, "stroke": 60}, "stroke is longer"),
    ],
)
def test_a_spring_that_does_not_fit_is_left_out_with_the_reason(change, said):
    sheet = design(**EXAMPLES[3][0] | change)
    assert "4x32x120" not in sizes(sheet)
    assert said in " ".join(sheet.notes)


def test_a_spring_with_no_preload_is_long_enough_for_the_stroke():
    sheet = design(44, 50, p1=0, outer_mm=32)
    assert sizes(sheet)[0] == "4x32x130"


def test_thin_wire_is_marked_as_resting_on_a_recalled_formula():
    sheet = design(0.4, 5, p1=0.1, outer_mm=5)
    assert {s.source.status for s in sheet.steps if s.key == "working_height_mm"} == {"recalled"}


@pytest.fixture(scope="module")
def printed():
    """What is offered for each coil of each table, at a short stroke and a long."""
    found = {}
    for series, coils in product(Series, (7.3, 16.4)):
        for coil in coils_of(series):
            force = float(coil.control_force_kgf)
            stroke = force / 2 * coils / float(coil.rate_kgf_mm)
            task = {"cycles": series.endurance_cycles, "extension": series is Series.EXTENSION}
            sheet = design(force, stroke, force / 2, **task)
            found |= {each["designation"]: each for each in sheet.candidates}
    return found


def test_every_designation_reads_back_as_the_same_listed_spring(printed):
    assert len(printed) > 500
    for designation, sheet in printed.items():
        spring = parse_part(designation)
        assert spring.designation == designation
        assert float(spring.rate_n_mm) == pytest.approx(float(sheet["rate_n_mm"]), rel=1e-4)
        assert not any("do not list" in note for note in spring.specification.notes)


def test_a_sample_of_the_designations_pass_on_the_simulator(printed, simulated):
    for designation in sorted(printed)[:: len(printed) // 10]:
        result = simulated().run("spring-force", designation, options={"preset_cycles": 1})
        assert (result.verdict, result.problem) == ("pass", None), designation


@pytest.mark.parametrize(
    ("task", "said"),
    [
        ({"p1": 44}, "less than the working force"),
        ({"p1": None}, "either"),
        ({"height_mm": 70}, "either"),
        ({"stroke": 0}, "stroke must be"),
        ({"speed_m_s": 0}, "speed must be"),
        ({"cycles": 0}, "cycles must be"),
        ({"rod_mm": 40}, "smaller than the bore"),
        ({"version": 1}, "Only an extension"),
        ({"extension": True}, "Only a compression"),
    ],
)
def test_an_impossible_task_is_refused(task, said):
    with pytest.raises(BadInput, match=said):
        design(**EXAMPLES[3][0] | task)


def test_a_spring_of_thin_wire_is_chosen_by_a_recalled_height_of_its_ends():
    steps = design(0.9, 2, height_mm=15).steps
    chosen = [step for step in steps if step.key in ("designation", "wanted_coils")]
    assert [step.source.status for step in chosen] == ["recalled", "recalled"]
