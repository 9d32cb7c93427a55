import pytest

from acceptance.uncertainty import Accuracy, Influence, budget_of


def lines(*influences, **accuracies):
    return {(e.source, e.cause): e.standard for e in budget_of(influences, accuracies)}


def test_a_springs_height_error_enters_through_its_rate():
    found = lines(
        Influence("force", 1, 400),
        Influence("height", 10, 70.003, aim=70),
        force=Accuracy(0.1, 0.0005, resolution=0.1, repeatability=0.05, zeroed=True),
        height=Accuracy(0.02),
    )
    assert found == pytest.approx(
        {
            ("force", "calibration"): 0.1 + 0.2,
            ("force", "resolution"): 0.1 / 6**0.5,  # Two readings, each within half a step.
            ("force", "repeatability"): 0.05 * 2**0.5,
            ("height", "calibration"): 0.2,
            ("height", "setting"): 0.03 / 3**0.5,
        },
        rel=1e-3,
    )


@pytest.mark.parametrize(("second", "expected"), [(1, 2), (-1, 2**0.5)])
def test_two_readings_share_a_calibration_error_only_where_that_is_worse(second, expected):
    found = lines(Influence("rule", 1), Influence("rule", second), rule=Accuracy(1))
    assert found["rule", "calibration"] == pytest.approx(expected, rel=1e-3)
