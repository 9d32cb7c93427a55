import math

import pytest

from acceptance import BadInput
from acceptance.statistics.distributions import f_tail
from acceptance.statistics.gauge import Trial, gauge_study


def study(cells, offset=0):
    """Each cell is read twice, 1 below its mean and 1 above: a repeatability variance of 2."""
    return [
        Trial(part, operator, offset + mean + error)
        for (part, operator), mean in cells.items()
        for error in (-1, 1)
    ]


@pytest.mark.parametrize(
    ("ratio", "above", "below", "tail"),
    [(161.45, 1, 1, 0.05), (2.928, 4, 18, 0.05), (5.636, 5, 10, 0.01), (1, 500, 500, 0.5)],
)
def test_the_f_distribution_agrees_with_its_tables(ratio, above, below, tail):
    assert f_tail(ratio, above, below) == pytest.approx(tail, abs=1e-4)


@pytest.mark.parametrize("ratio", [0, 0.1, 1, 30])
def test_two_degrees_of_freedom_have_a_closed_form(ratio):
    assert f_tail(ratio, 2, 7) == pytest.approx((1 + 2 * ratio / 7) ** -3.5)


@pytest.mark.parametrize("offset", [0, 1e9])
def test_an_interaction_that_is_not_there_is_pooled(offset):
    found = gauge_study(study({"aX": 0, "aY": 2, "bX": 10, "bY": 12}, offset))
    # Sums of squares: parts 200, operators 8, and error 8 on 4 + 1 degrees of freedom.
    assert found.pooled
    assert found.sigmas["repeatability"] ** 2 == pytest.approx(1.6)
    assert found.sigmas["reproducibility"] ** 2 == pytest.approx((8 - 1.6) / 4)
    assert found.sigmas["part"] ** 2 == pytest.approx((200 - 1.6) / 4)
    assert found.percent() == pytest.approx(100 * math.sqrt(3.2 / 52.8))
    assert found.percent_of(60) == pytest.approx(10 * math.sqrt(3.2))
    assert found.ndc == 5


def test_a_real_interaction_counts_towards_reproducibility():
    found = gauge_study(study({"aX": 0, "aY": 6, "bX": 26, "bY": 20}))
    # Sums of squares: parts 800, operators 0, interaction 72, and error 8 on 4.
    assert not found.pooled
    assert found.sigmas["repeatability"] ** 2 == pytest.approx(2)
    assert found.sigmas["reproducibility"] ** 2 == pytest.approx((72 - 2) / 2)
    assert found.sigmas["part"] ** 2 == pytest.approx((800 - 72) / 4)


def test_one_operator_gives_repeatability_alone():
    found = gauge_study(study({"aX": 0, "bX": 10}))
    assert found.sigmas["gauge"] ** 2 == pytest.approx(2)
    assert found.sigmas["part"] ** 2 == pytest.approx((100 - 2) / 2)


@pytest.mark.parametrize(
    ("trials", "words"),
    [
        ([], "two parts"),
        (study({"aX": 0, "bX": 1})[::2], "twice"),
        (study({"aX": 0, "aY": 0, "bX": 1}), "'b' by 'Y': 0, not 2"),
        (study({"aX": 0.1, "bX": 0.7})[::2] * 3, "finer gauge"),
    ],
)
def test_a_study_that_cannot_be_analysed_is_refused(trials, words):
    with pytest.raises(BadInput, match=words):
        gauge_study(trials)
