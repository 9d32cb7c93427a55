import pytest

from acceptance import BadInput
from acceptance.fits import fit_polynomial


def test_a_line_worked_by_hand():
    fit = fit_polynomial([(0, 0), (1, 2), (2, 2)], 1)
    assert fit.coefficients == pytest.approx((1 / 3, 1))
    assert fit.residuals == pytest.approx((-1 / 3, 2 / 3, -1 / 3))
    assert fit.residual_sd == pytest.approx((2 / 3) ** 0.5)


def test_nist_wampler_1():
    points = [(x, sum(x**power for power in range(6))) for x in range(21)]
    assert fit_polynomial(points, 5).coefficients == pytest.approx([1] * 6, rel=1e-7)


@pytest.mark.parametrize("first", [0, 50_000_000])
def test_references_in_the_millions_lose_no_accuracy(first):
    # Fourth differences vanish for a cubic, so this scatter leaves the fit where it is.
    true, scatter = (0.5, 7e-7, -3e-15, 2e-23), (1, -4, 6, -4, 1)
    references = [first + 2_000_000 * step for step in range(5)]
    points = [
        (x, sum(c * x**power for power, c in enumerate(true)) + 1e-5 * away)
        for x, away in zip(references, scatter, strict=True)
    ]
    fit = fit_polynomial(points, 3)
    assert fit.coefficients == pytest.approx(true, rel=1e-8, abs=0)
    assert fit.residual_sd == pytest.approx(1e-5 * 70**0.5, rel=1e-8)


def test_a_fit_through_zero_has_no_constant():
    fit = fit_polynomial([(1, 1), (2, 3)], 1, through_zero=True)
    assert fit.coefficients == pytest.approx((0, 7 / 5))


def test_a_dead_instrument_still_gets_every_coefficient():
    assert fit_polynomial([(x, 0) for x in range(4)], 2).coefficients == (0, 0, 0)


@pytest.mark.parametrize("points", [[(0, 0), (1, 1)], [(1, 1), (1, 2), (1, 3)], []])
def test_a_fit_that_could_not_be_wrong_is_refused(points):
    with pytest.raises(BadInput, match="at least 3 readings at 2 different"):
        fit_polynomial(points, 1)
