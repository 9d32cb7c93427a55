import csv
from decimal import Decimal

import pytest

from acceptance import BadInput
from bench import Plan
from bench.files.parts import part_named

HEAD = {"name": "D-1", "revision": "A"}
PLAIN = {"kind": "compression", "force_unit": "N", "free_height_mm": 80}
WOUND = {"wire_mm": 3.6, "mean_diameter_mm": 28, "active_coils": 5.5, "rate": 14.172}
FORCE = {"height_mm": 56.876, "force": 327.711}


def spring(point=FORCE, limits=None, **keys):
    return HEAD | {"spring": PLAIN | {"forces": [point]} | keys, "limits": limits or {}}


def ruled(rule="EN 15800", point=FORCE, limits=None, **keys):
    return spring(point, limits, **WOUND | {"tolerances": rule, "grade": 2} | keys)


def tolerances(part):
    limits = part_named(part).specification.limits
    return {each.name: float(each.upper - (each.nominal or 0)) for each in limits}


@pytest.mark.parametrize(("grade", "force"), [(1, 15.99), (2, 25.38), (3, 40.61)])
def test_en_15800_scales_a_force_by_its_grade(grade, force):
    assert tolerances(ruled(grade=grade))["force_1"] == force


def test_en_15800_gives_every_limit_and_a_printed_one_takes_its_place():
    derived = {"force_1": 25.38, "free_height": 1.444, "outer_diameter": 0.4}
    assert tolerances(ruled()) == derived | {"squareness": 4, "parallelism": 0.948}
    printed = ruled(
        point=FORCE | {"tolerance": 20}, limits={"outer_diameter": {"unit": "mm", "tolerance": 0.2}}
    )
    stated = part_named(printed).specification
    assert [tolerances(printed)[name] for name in derived] == [20, 1.444, 0.2]
    assert [stated[name].source.standard for name in derived] == [
        "D-1 rev. A",
        "EN 15800",
        "D-1 rev. A",
    ]


def test_en_15800_reproduces_a_makers_catalogue(sample):
    columns = {
        "force_1": ("force_agrees", "force_tolerance_n"),
        "free_height": ("length_agrees", "free_length_tolerance_mm"),
        "outer_diameter": ("diameter_agrees", "diameter_tolerance_mm"),
    }
    agreeing = dict.fromkeys(columns, 0)
    with sample("spring-catalogue-grade2.csv").open(encoding="utf-8") as file:
        for row in csv.DictReader(file):
            keys = {key: row[key] for key in ("wire_mm", "mean_diameter_mm", "active_coils")}
            point = {"height_mm": float(row["free_length_mm"]) / 2, "force": row["force_n"]}
            keys |= {"rate": row["rate_n_mm"], "free_height_mm": row["free_length_mm"]}
            found = tolerances(ruled(point=point, **keys))
            for name, (agrees, printed) in columns.items():
                # The product rounds a tolerance to four digits.
                near = pytest.approx(float(row[printed]), rel=0.0105, abs=0.0051)
                agreeing[name] += row[agrees] == "yes" and found[name] == near
    assert list(agreeing.values()) == [1624, 1685, 2133]


def test_jis_and_gb_give_their_worked_figures():
    point = {"height_mm": 10, "force": 200}
    small = {"wire_mm": 1, "mean_diameter_mm": 10, "active_coils": 8, "free_height_mm": 20}
    both = {"force_1": 20, "outer_diameter": 0.3, "squareness": 1}
    assert tolerances(ruled("JIS B 2704-2", point, **small)) == both
    more = {"free_height": 0.7, "permanent_set": 0.06}
    assert tolerances(ruled("GB/T 1239.2", point, **small)) == both | more
    pulled = small | {"kind": "extension", "active_coils": 20, "initial_tension": 30}
    assert tolerances(ruled("JIS B 2704-2", point | {"height_mm": 40}, **pulled))["force_1"] == 18.1


def test_a_rule_judges_the_rate_only_if_the_drawing_does():
    assert "rate" not in tolerances(ruled(tolerance_percent=5))
    assert "judge_rate" in " ".join(part_named(ruled("GB/T 1239.2")).specification.notes)
    stated = tolerances(ruled("JIS B 2704-2", rate_tolerance_percent=5))
    assert (stated["rate"], "force_1" in stated) == (0.7086, False)


@pytest.mark.parametrize(("coils", "within"), [(10, 0.25), (10.5, 0.5), (20, 0.5), (50, 1)])
def test_gb_limits_the_coils_of_a_spring_with_no_force(coils, within):
    part = ruled("GB/T 1239.2", total_coils=coils, forces=[])
    assert tolerances(part)["total_coils"] == within
    assert "total_coils" not in tolerances(ruled("GB/T 1239.2", total_coils=coils))


def test_gb_holds_a_slender_spring_straight_within_half_its_squareness():
    slender = tolerances(ruled("GB/T 1239.2", free_height_mm=140))
    assert (slender["straightness"], "squareness" in slender) == (3.5, False)


def test_a_spring_made_to_a_rule_has_all_its_own_limits_asked_for(simulated):
    part = ruled(limits={"painted": {"unit": "yes/no"}})
    assert simulated(painted=False).run("spring-force", part).failures == ("painted",)


@pytest.mark.parametrize(
    ("part", "said"),
    [
        (ruled(wire_mm=1), "covers 4 … 20"),
        (ruled(active_coils=1.5), "covers ≥ 2"),
        (ruled("JIS B 2704-2", active_coils=2.5), "covers ≥ 3"),
        (ruled(kind="extension", free_height_mm=40), "only compression"),
        (ruled(judge_rate=True), "limits 'rate'"),
        (ruled("JIS B 2704-2", kind="extension", free_height_mm=53), "covers ≥ 4"),
        (spring(FORCE | {"lower": 400}), "within its bounds"),
        (spring(FORCE | {"tolerance": 1, "upper": 400}), "only one of"),
        (spring(heights=[FORCE | {"tolerance": 14}], tolerance_percent=5), "tolerance_mm"),
    ],
)
def test_what_a_rule_or_a_point_cannot_mean_is_refused(part, said):
    with pytest.raises(BadInput, match=said):
        part_named(part)


@pytest.mark.parametrize(
    ("keys", "factor", "verdict"),
    [
        ({"tolerance": 14}, 1.05, "pass"),
        ({"tolerance": 14}, 1.06, "fail"),
        ({"lower": 248}, 1.1, "pass"),
        ({"lower": 248}, 0.99, "fail"),
        ({"deviations": [0, 20]}, 1.04, "pass"),
    ],
)
def test_a_force_takes_an_absolute_or_a_one_sided_tolerance(simulated, keys, factor, verdict):
    part = spring({"height_mm": 55, "force": 248} | keys)
    assert simulated(rate_factor=factor).run("spring-force", part).verdict == verdict


def test_pounds_and_inches_are_exact(simulated):
    keys = {"kind": "compression", "force_unit": "lbf", "free_height_in": 3, "rate": 50}
    keys |= {"forces": [{"height_in": 2, "force": 50, "tolerance": 5}], "tolerance_percent": 10}
    keys |= {"heights": [{"height_in": 1.8, "force": 60, "lower": 1.7}]}
    result = simulated().run("spring-force", HEAD | {"spring": keys})
    force, height = (each.limit for each in result.measurements[:2])
    assert (force.upper, height.lower) == (Decimal("244.6521888393275"), Decimal("43.18"))
    assert (result.verdict, float(result.values["rate"])) == (
        "pass",
        pytest.approx(8.756, rel=0.005),
    )


def test_a_released_part_file_gains_no_prompt_and_its_lot_is_not_wholly_accepted(simulated):
    limits = {"outer_diameter": {"unit": "mm", "nominal": 32, "tolerance": 0.4}}
    part, bench = spring(tolerance_percent=10, limits=limits), simulated(outer_diameter=33)
    lot = bench.inspect(Plan(part=part, lot="1", size=1))
    assert (lot.verdict, lot.missing_checks) == ("pass", ("outer_diameter",))
    assert lot.results[0].unchecked == ("outer_diameter",)
    named = bench.run("spring-force", part, checks=["control_force", "outer_diameter"])
    assert named.verdict == "fail"


def test_a_check_by_eye_that_fails_its_sample_is_repeated_on_twice_as_many(simulated):
    part = spring(tolerance_percent=10, limits={"ground_ends": {"unit": "yes/no", "sample": 1}})
    lot = simulated(ground_ends=False).inspect(Plan(part=part, lot="1", size=4))
    assert (lot.verdict, sum("ground_ends" in each.values for each in lot.results)) == ("fail", 3)


@pytest.mark.parametrize("typed", [False, True])
@pytest.mark.parametrize(("true_mm", "verdict"), [(31.9, "pass"), (32.1, "fail")])
def test_a_size_is_read_from_a_gauge_or_typed(simulated, typed, true_mm, verdict):
    result = simulated(outer_diameter=true_mm).run("by-hand", ruled(), options={"typed": typed})
    assert result.verdict == verdict, result.problem
    assert float(result.values["outer_diameter"]) == pytest.approx(true_mm, abs=0.005)


def test_a_lot_is_sorted_into_force_classes(simulated):
    bench = simulated(**{"1:rate_factor": 0.95, "3:rate_factor": 1.05})
    lot = bench.inspect(Plan(part=ruled(force_classes=3), lot="1", size=3))
    assert [each.attributes["group"] for each in lot.results] == ["1", "2", "3"]
    assert (lot.disposition, lot.missing_checks) == ("accepted", ())


@pytest.mark.parametrize(
    ("true_mm", "verdict"), [(0, "pass"), (0.15, "pass"), (0.4, "fail"), (5, "fail")]
)
def test_the_set_is_the_free_height_lost_under_a_held_load(simulated, true_mm, verdict):
    part = ruled("GB/T 1239.2", permanent_set={"height_mm": 50, "hold_h": 1, "presses": 2})
    result = simulated(permanent_set_mm=true_mm).run("spring-set", part)
    assert (result.verdict, result.duration_s > 3600) == (verdict, True), result.problem
    assert float(result.values["permanent_set"]) == pytest.approx(true_mm, abs=0.03)


@pytest.mark.parametrize(("breaks_at", "verdict"), [(1000, "pass"), (12, "fail")])
def test_a_drawing_gives_the_endurance(simulated, breaks_at, verdict):
    endurance = {"cycles": 20, "from_mm": 70, "to_mm": 52, "max_loss_percent": 5}
    part = spring(tolerance_percent=10, endurance=endurance)
    assert simulated(breaks_at_cycles=breaks_at).run("spring-endurance", part).verdict == verdict
