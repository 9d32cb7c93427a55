"""The lot rules at their edges, and the reasons that they give."""

from dataclasses import dataclass
from decimal import Decimal
from random import Random

import pytest

from acceptance import BadInput, Verdict
from acceptance.belts.lot_rules import BenchSample, Inspector, sample_sizes
from acceptance.lots import Sorting
from acceptance.sampling import Level, Severity, SingleSampling, sampling_plan


@dataclass
class Part:
    verdict: Verdict

    def failed(self, _check):
        return self.verdict is Verdict.FAIL


def decide(scheme, *first):
    """The first parts examined have these verdicts, and the rest pass."""
    left = list(first)
    return scheme.decide(lambda _task: Part(Verdict(left.pop(0) if left else "pass")), Random(0))


def single(size, aql, severity=Severity.NORMAL, stop_early=False):
    plan = sampling_plan(size, Decimal(aql), Level.II, severity)
    return SingleSampling(plan, ("length",), stop_early, "")


def says(decision, words):
    return words in " ".join(decision.reasons)


def test_a_sorted_lot_says_what_to_take_out_and_that_a_double_sample_passed():
    decision = decide(Sorting(10, ("radii",), {"radii": 3}), "fail")
    assert says(decision, "passed on a double sample")
    assert says(decision, "Take the rejected parts out of the lot: 1")


def test_radii_are_sampled_only_if_they_are_checked():
    assert (sample_sizes(100, ["length"]), sample_sizes(100, ["corner_radii"])) == (
        {},
        {"corner_radii": 3},
    )


def test_a_bench_sample_needs_three_belts_and_a_lot_of_at_most_1000():
    assert decide(BenchSample(3, ("life",), Inspector.CUSTOMER)).verdict == "pass"
    for size in (2, 1001):
        with pytest.raises(BadInput):
            BenchSample(size, ("life",), Inspector.CUSTOMER)


def test_a_sample_at_its_acceptance_number_passes_and_says_what_it_found():
    decision = decide(single(500, "1"), "fail")  # 50 parts, accept on 1.
    assert (decision.verdict, says(decision, "Nonconforming: 1 of 50")) == ("pass", True)
    assert says(decision, "Take the parts that did not pass out")
    assert not says(decision, "over the acceptance number")


def test_a_reduced_sample_between_its_numbers_passes_and_ends_reduced_inspection():
    decision = decide(single(500, "1", Severity.REDUCED), "fail")  # 20 parts, accept 0, reject 2.
    assert (decision.verdict, says(decision, "over the acceptance number")) == ("pass", True)


def test_a_sample_that_is_stopped_early_says_so():
    assert says(decide(single(500, "1", stop_early=True), "fail", "fail"), "Stopped early")
