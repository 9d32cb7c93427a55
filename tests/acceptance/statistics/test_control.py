import math

import pytest

from acceptance import BadInput
from acceptance.statistics.capability import capability
from acceptance.statistics.control import Subgroup, control
from acceptance.statistics.distributions import range_factors
from acceptance.statistics.run_rules import Rule, broken_rules


def groups(*rows):
    return [Subgroup(str(number), tuple(row)) for number, row in enumerate(rows, start=1)]


@pytest.mark.parametrize(
    ("size", "d2", "d3"),
    [
        (2, 1.128, 0.853),
        (3, 1.693, 0.888),
        (5, 2.326, 0.864),
        (10, 3.078, 0.797),
        (25, 3.931, 0.708),
    ],
)
def test_range_factors_are_those_of_the_control_chart_tables(size, d2, d3):
    assert range_factors(size) == pytest.approx((d2, d3), abs=0.0005)


def test_the_range_of_two_has_its_closed_form():
    exact = (2 / math.sqrt(math.pi), math.sqrt(2 - 4 / math.pi))
    assert range_factors(2) == pytest.approx(exact, abs=1e-5)


def test_means_and_ranges_get_the_limits_of_a2_and_d4():
    chart = control(groups([1, 2, 3, 4, 5], [2, 3, 4, 5, 6], [0, 2, 2, 2, 4]))
    first = chart.location[0]
    assert (first.lower, first.upper) == pytest.approx((3 - 0.577 * 4, 3 + 0.577 * 4), abs=0.002)
    assert (chart.spread[0].lower, chart.spread[0].centre) == pytest.approx((0, 4))
    assert chart.spread[0].upper == pytest.approx(2.114 * 4, abs=0.003)
    assert chart.stable


def test_single_values_are_charted_with_their_moving_ranges():
    chart = control(groups([10], [12], [10], [12]))
    assert chart.individuals
    assert chart.location[0].upper == pytest.approx(11 + 2.66 * 2, abs=0.005)
    assert [point.label for point in chart.spread] == ["2", "3", "4"]
    assert chart.spread[0].upper == pytest.approx(3.267 * 2, abs=0.002)


def test_a_smaller_subgroup_has_wider_limits():
    four, one = control(groups([1, 2, 3, 4], [2])).location
    assert one.upper - one.centre == pytest.approx(2 * (four.upper - four.centre))


def test_what_follows_the_baseline_is_judged_but_sets_nothing():
    study = capability(groups([9, 11], [9, 11], [30, 50]), 4, 19, baseline=2)
    sigma = 2 / 1.128
    assert (study.cp, study.cpk) == pytest.approx((15 / 6 / sigma, 6 / 3 / sigma), rel=0.001)
    overall = math.sqrt(4 / 3)
    assert (study.pp, study.ppk) == pytest.approx((15 / 6 / overall, 6 / 3 / overall))
    assert Rule.BEYOND_LIMITS in study.control.location[2].rules
    assert study.control.spread[2].rules == (Rule.BEYOND_LIMITS,)


def test_one_limit_gives_only_the_one_sided_indices():
    study = capability(groups([9, 11], [9, 11]), None, 7)
    assert (study.cp, study.pp) == (None, None)
    assert study.ppk == pytest.approx(-1 / math.sqrt(4 / 3))


@pytest.mark.parametrize("side", [1, -1])
@pytest.mark.parametrize(
    ("scores", "rule"),
    [
        ([0, 3.1], Rule.BEYOND_LIMITS),
        ([2.1, -0.5, 2.1], Rule.TWO_OF_THREE),
        ([1.1, 1.1, -0.5, 1.1, 1.1], Rule.FOUR_OF_FIVE),
        ([0.1, 0.2] * 4, Rule.ONE_SIDE),
        ([-0.5, -0.3, -0.1, 0.1, 0.3, 0.5], Rule.TREND),
    ],
)
def test_each_rule_fires_on_the_point_that_completes_it(scores, rule, side):
    *before, last = broken_rules([side * score for score in scores])
    assert not any(before)
    assert last == (rule,)


@pytest.mark.parametrize(
    "scores", [[3], [2.1, -2.1, 0], [0.1] * 7 + [0], [-0.5, -0.3, 0, 0, 0.3, 0.5]]
)
def test_a_near_miss_breaks_no_rule(scores):
    assert not any(broken_rules(scores))


@pytest.mark.parametrize(
    ("rows", "lower", "baseline", "words"),
    [
        ([], 0, None, "too few"),
        ([[1]], 0, None, "too few"),
        ([[1, 1], [2, 2]], 0, None, "do not vary"),
        ([[1, 2]], 9, None, "below the upper"),
        ([[1, 2]], math.nan, None, "finite"),
        ([[1, 2]], 0, 2, "baseline"),
    ],
)
def test_what_has_no_answer_is_refused(rows, lower, baseline, words):
    with pytest.raises(BadInput, match=words):
        capability(groups(*rows), lower, 9, baseline)
