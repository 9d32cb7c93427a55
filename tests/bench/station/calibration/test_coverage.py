"""The benchmark of uncertainty, on fewer parts."""

import math

import pytest

from tests.near_limits import BELTS, SPRINGS, coverage, false_accepts, measure_near_limits


@pytest.mark.long
def test_the_uncertainty_covers_the_truth_and_the_guard_band_keeps_bad_parts_out(records):
    pieces = measure_near_limits(records, BELTS, rigs=20, each=6)
    pieces += measure_near_limits(records, SPRINGS, rigs=20, each=2)
    assert coverage(pieces) >= 0.95
    simple, expected = false_accepts(pieces, guarded=False)
    assert 0 < simple <= expected + 3 * math.sqrt(expected)
    assert false_accepts(pieces, guarded=True)[0] <= 1  # Theory expects about a third of one.


def test_a_cell_that_has_drifted_past_its_certificate_would_be_seen(records):
    pieces = measure_near_limits(records, SPRINGS, rigs=2, each=4, cell_drift_percent=0.4)
    assert coverage(pieces) < 0.5
