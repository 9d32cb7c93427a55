from dataclasses import dataclass
from random import Random

import pytest

from acceptance import BadInput, Verdict
from acceptance.belts.lot_rules import check_lot_size, sample_sizes
from acceptance.lots import Sorting

CHECKS = ("length", "corner_radii")


@dataclass
class Seen:
    failures: set

    @property
    def verdict(self):
        return Verdict.FAIL if self.failures else Verdict.PASS

    def failed(self, check):
        return check in self.failures


def decide(is_bad, size=100, max_rejects=None):
    tasks = []

    def examine(task):
        tasks.append(task)
        return Seen({check for check in task.checks if is_bad(task, check)})

    scheme = Sorting(size, CHECKS, sample_sizes(size, CHECKS), max_rejects)
    return scheme.decide(examine, Random(1)), tasks


@pytest.mark.parametrize(("lot", "sample"), [(2, 2), (50, 3), (100, 3), (101, 4), (1000, 30)])
def test_corner_radii_are_checked_on_three_percent_and_at_least_three(lot, sample):
    assert sample_sizes(lot, CHECKS) == {"corner_radii": sample}


def test_a_lot_has_at_most_a_thousand_belts():
    check_lot_size(1000)
    with pytest.raises(BadInput, match="at most 1000"):
        check_lot_size(1001)


def test_a_full_check_rejects_single_parts_and_the_rest_are_accepted():
    decision, tasks = decide(lambda task, check: check == "length" and task.unit in (5, 9))
    assert decision.verdict == "pass"
    assert set(decision.accepted) == set(range(1, 101)) - {5, 9}
    assert not any(task.repeat for task in tasks)


def test_a_failed_sample_is_repeated_on_twice_as_many_other_parts_for_that_check_alone():
    decision, tasks = decide(lambda task, check: check == "corner_radii" and not task.repeat)
    first = {task.unit for task in tasks if "corner_radii" in task.checks and not task.repeat}
    repeats = [task for task in tasks if task.repeat]
    assert (len(first), len(repeats)) == (3, 6)
    assert all(task.checks == ("corner_radii",) and task.unit not in first for task in repeats)
    assert decision.verdict == "pass"
    assert set(decision.accepted) == set(range(1, 101)) - first


def test_a_failed_repeat_rejects_the_whole_lot():
    decision, _tasks = decide(lambda task, check: check == "corner_radii")
    assert (decision.verdict, decision.accepted) == ("fail", ())


@pytest.mark.parametrize(("allowed", "verdict"), [(2, "pass"), (1, "fail")])
def test_a_plan_may_cap_the_rejects(allowed, verdict):
    decision, _tasks = decide(lambda t, c: c == "length" and t.unit <= 2, max_rejects=allowed)
    assert decision.verdict == verdict


def test_a_lot_with_no_good_part_is_rejected():
    assert decide(lambda task, check: check == "length", size=3)[0].verdict == "fail"
