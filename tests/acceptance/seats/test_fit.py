from decimal import Decimal as D

import pytest

from acceptance import BadInput, parse_part
from acceptance.design import Assembly, Service, design_fit


def fit(part, service=None, **assembly):
    return design_fit(parse_part(part), Service(**service or {}), Assembly(**assembly))


@pytest.mark.parametrize(
    ("part", "least", "most"),
    [("Ø50 L0/js6", -8, 20), ("Ø90 H7/l0", -50, 0), ("Ø2200 L0/k6", None, None)],
)
def test_least_and_greatest_interference(part, least, most):
    sheet = fit(part)
    assert (sheet["interference_min_um"], sheet["interference_max_um"]) == (least, most)


@pytest.mark.parametrize(
    ("part", "seat", "ring", "envelope", "actual"),
    [
        ("Ø50 L0/js6", ["50.004"], ["49.994"], False, 10 + (16 + 12) / 4),
        ("Ø50 L0/js6", ["50.004"], ["49.994"], True, 10),
        ("Ø50 L0/js6", ["50.002", "50.006"], ["49.993", "49.995"], False, 10 + (4 + 2) / 2),
        ("Ø90 H7/l0", ["90.020"], ["89.990"], False, -30 + (35 + 15) / 4),
    ],
)
def test_form_error_makes_a_joint_tighter_than_its_means(part, seat, ring, envelope, actual):
    sheet = fit(part, seat_mm=list(map(D, seat)), ring_mm=list(map(D, ring)), envelope=envelope)
    assert sheet["interference_actual_um"] == actual
    assert sheet.holds


def test_a_measured_part_outside_its_limits_is_a_problem():
    assert not fit("Ø50 L0/js6", seat_mm=[D("50.009")], ring_mm=[D(50)]).holds


@pytest.mark.parametrize(
    ("service", "inner", "outer"),
    [
        ({"rotating": "inner"}, "circulating", "local"),
        ({"rotating": "outer"}, "local", "circulating"),
        ({"rotating": "both"}, "circulating", "circulating"),
        ({"rotating": "inner", "rotating_load_n": 5}, "local", "circulating"),
        (
            {"rotating": "inner", "fixed_load_n": 5, "rotating_load_n": 5},
            "circulating",
            "oscillating",
        ),
        ({"rotating": "both", "rotating_load_n": 5, "turns_with": "outer"}, "circulating", "local"),
        ({"indeterminate": True}, "circulating", "circulating"),
    ],
)
def test_kind_of_loading(service, inner, outer):
    assert [fit(part, service)["loading"] for part in ("50 L0/k6", "90 H7/l0")] == [inner, outer]


@pytest.mark.parametrize(
    ("load", "shock", "duty"),
    [
        (70, False, "light"),
        (71, False, "normal"),
        (150, False, "normal"),
        (151, False, "heavy"),
        (10, True, "special"),
    ],
)
def test_duty(load, shock, duty):
    service = {"equivalent_load_n": D(load), "rating_n": D(1000), "shock": shock}
    assert fit("Ø50 L0/k6", service)["duty"] == duty


def test_a_circulating_load_warns_of_a_fit_that_may_be_loose():
    loose, tight = (fit(part, {"rotating": "inner"}) for part in ("50 L0/js6", "50 L0/k6"))
    assert "3.1" in loose.warnings[0]
    assert not tight.warnings
    assert tight["tight_fields"] == ("k6", "m6", "n6", "p6", "r6", "r7")


def test_an_angular_contact_bearing_takes_the_fits_of_table_11():
    sheet = fit("Ø50 L0/k6 bearing=angular-26", {"rotating": "outer"})
    assert sheet["local_adjusted_fields"] == ("h6", "g6", "f6")


@pytest.mark.parametrize(
    ("part", "wall", "thick"),
    [
        ("Ø50 L0/k6", "40", True),
        ("Ø50 L0/k6", "40.001", False),
        ("Ø80 H7/l0", "100", True),
        ("Ø80 H7/l0", "99.99", False),
    ],
)
def test_a_wall_is_thick_from_a_ratio_of_one_and_a_quarter(part, wall, thick):
    assert fit(part, wall_mm=D(wall)).holds is thick


def test_the_misalignment_budget_may_be_traded_within_seven_tenths():
    part = "Ø50 L0/k6 bearing=ball-clearance-7 width=10"
    sheet = fit(part, machining_arcmin=D(7), deflection_arcmin=D("1.4"))
    shares = [sheet[f"{key}_max_arcmin"] for key in ("misalignment", "shaft", "housing")]
    assert (shares, sheet["coaxiality_um"], sheet.holds) == ([12, 2, 4], D("5.82"), True)
    assert not fit(part, machining_arcmin=D(7)).holds


@pytest.mark.parametrize(
    ("part", "service", "assembly", "named"),
    [
        ("Ø50 js6", {}, {}, "not a ring's fit"),
        ("C-2500", {}, {}, "not a ring's fit"),
        ("Ø50 L0/k6", {}, {"wall_mm": D(50)}, "no wall"),
        ("Ø50 L0/k6", {}, {"seat_mm": [D(50)]}, "both"),
        ("Ø50 L0/k6", {}, {"seat_mm": [D(8)], "ring_mm": [D(50)]}, "not deviations"),
        ("Ø50 L0/k6", {}, {"machining_arcmin": D(1)}, "bearing=ball"),
        ("Ø50 L0/k6", {"equivalent_load_n": D(1), "rating_n": D(0)}, {}, "above zero"),
        ("Ø50 L0/k6", {"fixed_load_n": D(1)}, {}, "which ring"),
    ],
)
def test_impossible_input_gets_a_clear_message(part, service, assembly, named):
    with pytest.raises(BadInput, match=named):
        fit(part, service, **assembly)


def test_figures_may_be_floats_as_for_the_other_calculations():
    service = {"equivalent_load_n": 70.7, "rating_n": 1010}
    sheet = fit("Ø50 L0/js6", service, seat_mm=[50.004], ring_mm=[49.994], wall_mm=40.0)
    assert [sheet[key] for key in ("interference_actual_um", "duty")] == [17, "light"]
    assert sheet.holds


@pytest.mark.parametrize(
    ("service", "assembly", "said"),
    [
        ({"rotating": "iner"}, {}, "Did you mean 'inner'"),
        ({}, {"wall_mm": float("nan")}, "not a number"),
        ({}, {"envelope": True}, "both the seat and the ring"),
    ],
)
def test_what_would_go_unused_or_misread_is_refused(service, assembly, said):
    with pytest.raises(BadInput, match=said):
        fit("Ø50 L0/js6", service, **assembly)


def test_a_reading_outside_the_limits_is_flagged_though_the_mean_holds():
    sheet = fit("Ø50 L0/js6", seat_mm=[50.002, 50.009], ring_mm=[49.994])
    assert (sheet.holds, "single reading" in sheet.warnings[0]) == (True, True)


def test_a_budget_is_as_doubtful_as_the_angle_that_it_shares_out():
    steps = fit("Ø50 L0/k6 bearing=needle-modified width=20").steps
    shares = [step for step in steps if step.key.endswith("_arcmin") or "coax" in step.key]
    assert {step.source.status for step in shares} == {"assumed"}
