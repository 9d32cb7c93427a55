import pytest

from acceptance import BadInput, Verdict
from acceptance.statistics.yields import Attempt, first_pass_yield


def attempt(serial, verdict, *failures, test="length"):
    return Attempt(serial, test, Verdict(verdict), failures)


def test_only_the_first_finished_attempt_counts():
    found = first_pass_yield(
        [
            attempt("retested", "fail", "length"),
            attempt("retested", "pass"),
            attempt("bench at fault", "error"),
            attempt("bench at fault", "pass"),
            attempt("two tests", "pass"),
            attempt("two tests", "fail", "elongation", test="run-in"),
            attempt("open", "review"),
            attempt("never finished", "aborted"),
        ]
    )
    assert (found.tested, found.passed, found.failed, found.undecided) == (4, 1, 2, 1)
    assert found.percent == 25


def test_causes_are_ranked_and_add_up():
    failures = [("seating",), ("length", "seating"), ("seating",)]
    found = first_pass_yield(attempt(n, "fail", *names) for n, names in enumerate(failures))
    assert found.pareto == (("seating", 3, 75, 75), ("length", 1, 25, 100))


def test_nothing_tested_has_no_yield():
    with pytest.raises(BadInput, match="no yield"):
        first_pass_yield([attempt("1", "error")])
