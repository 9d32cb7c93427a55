import math
from decimal import Decimal

import pytest

from acceptance import Limit, Source, Specification, Verdict
from acceptance.verdict import worst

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
