import math
from decimal import Decimal

import pytest

from acceptance import Limit, Source, Specification, Verdict
from acceptance.verdict import worst
from acceptance.wording import Kept

SOURCE = Source("drawing", "1", "given")
FORCE = Limit.around("force", "N", Decimal("99.4"), Decimal("9.94"), SOURCE)


@pytest.mark.parametrize(
    ("value", "verdict"),
    [
        (Decimal("89.46"), "pass"),
        (89.46, "pass"),
        (Decimal("109.34"), "pass"),
        (Decimal("89.4599999"), "fail"),
        (Decimal("109.3400001"), "fail"),
        (math.nan, "error"),
        (math.inf, "error"),
        (None, "incomplete"),
    ],
)
def test_limits_are_inclusive_and_only_numbers_pass(value, verdict):
    assert FORCE.judge(value).verdict == verdict


@pytest.mark.parametrize("kgf", [4.05, 4.95])
def test_a_reading_in_newtons_on_a_kgf_limit_passes(kgf):
    limit = Limit.around_kgf("force", Decimal("4.5"), Decimal("0.45"), SOURCE)
    assert limit.judge(kgf * 9.80665).verdict == "pass"


def test_the_value_shown_is_the_value_judged():
    taken = FORCE.judge(89.4599999)
    assert (taken.value, taken.verdict) == (Decimal("89.46"), "pass")


def test_a_limit_with_no_bounds_cannot_judge():
    assert Limit("time", "h", None, None, None, SOURCE).judge(300.0).verdict == "incomplete"


def test_a_missed_condition_voids_a_failure():
    speed = Limit.around("speed", "rpm", Decimal(100), Decimal(1), SOURCE)
    judged = Specification("x", "y", (FORCE,), (speed,)).judge({"force": 5.0, "speed": 90.0})
    assert [taken.verdict for taken in judged] == ["error", "error"]


def test_nothing_measured_never_passes():
    assert worst([]) is Verdict.INCOMPLETE
    assert worst([Verdict.FAIL, Verdict.ERROR, Verdict.PASS]) is Verdict.ERROR


SIZE = Limit.around("size", "mm", Decimal(20), Decimal(10), SOURCE)


def verdicts(limit, *values):
    return " ".join(limit.judge(Decimal(value)).verdict for value in values)


def test_a_value_between_two_readings_of_a_bound_is_for_review():
    limit = SIZE.also_read(lower=[Decimal(12)], upper=[Decimal(33)])
    assert (limit.lower, limit.upper) == (10, 30)
    assert verdicts(limit, 9, 10, 11, 12) == "fail review review pass"
    assert verdicts(limit, 30, 31, 33, 34) == "pass review review fail"


def test_a_margin_widens_the_zone_that_a_second_reading_made():
    limit = SIZE.also_read(upper=[Decimal(33)]).widened(Decimal(2), Decimal(1))
    assert limit.zones == [(9, 12), (28, 34)]


def test_zones_that_overlap_leave_nothing_to_pass():
    assert verdicts(SIZE.widened(Decimal(11), Decimal(0)), 9, 20, 31) == "fail review fail"


def test_a_missing_bound_gets_no_zone():
    limit = Limit("size", "mm", None, None, Decimal(5), SOURCE).also_read(lower=[Decimal(1)])
    assert limit.zones == []


def test_a_limit_with_one_bound_is_aimed_at_by_its_nominal_value_if_it_has_one():
    assert Limit("force", "N", Decimal(10), Decimal(9), None, SOURCE).middle == 10
    with pytest.raises(LookupError, match="no nominal value"):
        assert Limit("force", "N", None, Decimal(9), None, SOURCE).middle


def test_a_labs_own_clause_is_kept_as_it_was_written():
    clause = Kept("table 1, note and figure")
    assert Source("drawing", clause, "given").clause_text is clause
