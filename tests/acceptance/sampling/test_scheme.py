from dataclasses import replace
from decimal import Decimal as D
from random import Random
from types import SimpleNamespace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from acceptance import Verdict
from acceptance.sampling import PastLot, Severity, SingleSampling, Switching, sampling_plan

REDUCED, NORMAL, TIGHTENED = Severity
PASS, FAIL, REVIEW = Verdict.PASS, Verdict.FAIL, Verdict.REVIEW


def decide(verdicts, severity=NORMAL, stop_early=False, seed=0):
    """A lot of 1000 at AQL 1.0: 80 parts at 2/3, or 32 at 1/3 when reduced."""
    seen, left = [], iter(verdicts)

    def examine(task):
        seen.append(task.unit)
        return SimpleNamespace(verdict=next(left, PASS))

    scheme = SingleSampling(sampling_plan(1000, D(1), severity=severity), ("length",), stop_early)
    return scheme.decide(examine, Random(seed)), seen


def test_a_lot_is_accepted_at_the_acceptance_number_less_its_bad_parts():
    decision, seen = decide([FAIL, FAIL])
    assert (decision.verdict, len(set(seen))) == (PASS, 80)
    assert set(range(1, 1001)) - set(decision.accepted) == set(seen[:2])


def test_a_lot_is_rejected_at_the_rejection_number_after_the_whole_sample():
    decision, seen = decide([FAIL] * 3)
    assert (decision.verdict, decision.accepted, len(seen)) == (FAIL, (), 80)


def test_a_part_under_review_holds_the_lot_only_if_it_could_reject_it():
    assert decide([FAIL, FAIL, REVIEW])[0].verdict is REVIEW
    decision, seen = decide([FAIL, REVIEW])
    assert decision.verdict is PASS
    assert seen[1] not in decision.accepted


def test_the_draw_follows_the_seed_and_reaches_the_whole_lot():
    assert decide([], seed=5)[1] == decide([], seed=5)[1] != decide([], seed=6)[1]
    assert {unit for seed in range(200) for unit in decide([], seed=seed)[1]} == {*range(1, 1001)}


@pytest.mark.parametrize(
    ("verdicts", "severity", "inspected"),
    [([FAIL] * 3, NORMAL, 3), ([], NORMAL, 78), ([], REDUCED, 31), ([FAIL] * 2, REDUCED, 32)],
)
def test_an_early_stop_comes_as_soon_as_the_lot_is_decided(verdicts, severity, inspected):
    assert len(decide(verdicts, severity, stop_early=True)[1]) == inspected


@given(st.dictionaries(st.integers(0, 79), st.sampled_from([FAIL, REVIEW]), max_size=4))
def test_stopping_early_never_changes_the_verdict(faults):
    verdicts = [faults.get(79 - place, PASS) for place in range(80)]
    assert decide(verdicts, stop_early=True)[0].verdict is decide(verdicts)[0].verdict


def after(history, allow_reduced=True):
    """`a` is an accepted lot, `r` a rejected one, and `b` one between the two numbers."""
    lots = []
    for mark in history:
        severity = Switching.after(lots).next_severity(allow_reduced)[0]
        lots.append(PastLot(severity, mark != "r", mark != "a"))
    return Switching.after(lots)


@pytest.mark.parametrize(
    ("history", "severity"),
    [
        ("", NORMAL),
        ("rr", TIGHTENED),
        ("raaar", TIGHTENED),
        ("raaaar", NORMAL),
        ("rr" + "aaaa", TIGHTENED),
        ("rr" + "aaaaa", NORMAL),
        ("rr" + "aaaaraaaa", TIGHTENED),
        ("a" * 9, NORMAL),
        ("a" * 10, REDUCED),
        ("a" * 15, REDUCED),
        ("rr" + "a" * 14, NORMAL),
        ("a" * 10 + "r", NORMAL),
        ("a" * 10 + "b", NORMAL),
        ("a" * 10 + "rr", NORMAL),
    ],
)
def test_the_switching_rules(history, severity):
    assert after(history).next_severity(allow_reduced=True)[0] is severity


def test_reduced_inspection_needs_approval():
    assert after("a" * 12, allow_reduced=False).next_severity(False)[0] is NORMAL
    assert after("a" * 12).next_severity(False)[0] is NORMAL


def test_five_rejections_under_tightened_inspection_stop_it_until_it_is_resumed():
    assert not after("rr" + "rarrar").discontinued
    assert after("rr" + "rarrarr").discontinued
    resumed = after("rr" + "rarrarr" + "a")
    assert (resumed.discontinued, resumed.severity) == (False, TIGHTENED)


def test_lots_passed_more_leniently_do_not_end_tightened_inspection():
    lots = [PastLot(NORMAL, False)] * 2 + [PastLot(NORMAL, True)] * 6
    assert Switching.after(lots).severity is TIGHTENED


@pytest.mark.parametrize("verdict", [FAIL, REVIEW])
def test_a_lot_smaller_than_its_rejection_number_is_not_accepted_with_no_part_left(verdict):
    plan = replace(sampling_plan(2, D(10)), accept=2, reject=3)
    scheme = SingleSampling(plan, ("length",))
    decision = scheme.decide(lambda _task: SimpleNamespace(verdict=verdict), Random(0))
    assert (decision.verdict, decision.accepted) == (verdict, ())
