from dataclasses import replace
from decimal import Decimal

import pytest

from acceptance import Limit, Source, Verdict
from acceptance.decision_rules import DecisionRule
from acceptance.uncertainty import Cause, Contribution, expanded
from acceptance.units import NEWTONS_PER_KGF, newtons

SOURCE = Source("a standard", "1", "read")
FORCE = Limit.around_kgf("control_force", Decimal("4.5"), Decimal("0.45"), SOURCE)


def measured(kgf, uncertainty="0.05", limit=FORCE):
    return replace(limit.judge(newtons(Decimal(kgf))), uncertainty=newtons(Decimal(uncertainty)))


@pytest.mark.parametrize(
    ("kgf", "simple", "guard_band", "review"),
    [
        ("4.50", "pass", "pass", "pass"),
        ("4.90", "pass", "pass", "pass"),
        ("4.92", "pass", "fail", "review"),
        ("4.98", "fail", "fail", "review"),
        ("5.00", "fail", "fail", "review"),
        ("5.02", "fail", "fail", "fail"),
        ("4.10", "pass", "pass", "pass"),
        ("4.09", "pass", "fail", "review"),
        ("3.99", "fail", "fail", "fail"),
    ],
)
def test_the_three_rules_of_ilac_g8(kgf, simple, guard_band, review):
    verdicts = [rule.apply(measured(kgf)).verdict for rule in DecisionRule]
    assert verdicts == [simple, guard_band, review]


def test_the_ratio_is_the_tolerance_over_twice_the_uncertainty():
    assert measured("4.5").uncertainty_ratio == 9
    assert measured("4.5", "0.113").uncertainty_ratio == Decimal("3.9")  # 3.98 is not 4.
    assert measured("4.5", limit=replace(FORCE, lower=None)).uncertainty_ratio is None


def test_nothing_passes_once_the_bands_meet():
    assert DecisionRule.GUARD_BAND.apply(measured("4.5", "0.46")).verdict is Verdict.FAIL
    assert DecisionRule.REVIEW.apply(measured("4.5", "0.46")).verdict is Verdict.REVIEW


def test_a_guard_band_moves_both_readings_of_a_doubtful_bound():
    limit = FORCE.also_read(upper=[newtons(Decimal("5.2"))])
    taken = [measured(kgf, limit=limit) for kgf in ("4.90", "4.91", "5.15", "5.16")]
    verdicts = [DecisionRule.GUARD_BAND.apply(each).verdict for each in taken]
    assert verdicts == ["pass", "review", "review", "fail"]


@pytest.mark.parametrize("rule", DecisionRule)
def test_no_rule_judges_a_value_from_a_faulty_bench(rule):
    assert rule.apply(replace(measured("4.5"), verdict=Verdict.ERROR)).verdict is Verdict.ERROR


def test_errors_add_in_quadrature_and_the_sum_is_rounded_up():
    def budget(*standards):
        return [Contribution("force", Cause.CALIBRATION, each) for each in standards]

    assert expanded(budget(0.03, 0.04)) == Decimal("0.1")
    assert expanded(budget(0.1, 0.1)) == Decimal("0.29")  # 0.2828
    assert expanded(budget(1.0), NEWTONS_PER_KGF) == newtons(Decimal("0.21"))  # 0.2039 kgf


@pytest.mark.parametrize(
    ("rule", "clause"), [("simple", "4.2.1"), ("guard-band", "4.2.2"), ("review", "4.2.3")]
)
def test_each_rule_cites_its_own_clause_of_ilac_g8(rule, clause):
    assert clause in DecisionRule(rule).description
