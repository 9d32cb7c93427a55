from itertools import combinations

import pytest

from acceptance import Verdict
from acceptance.verdict import worst

RANKS = [Verdict(word) for word in ("aborted", "error", "fail", "incomplete", "review", "pass")]


@pytest.mark.parametrize(("higher", "lower"), list(combinations(RANKS, 2)))
def test_each_verdict_outranks_those_after_it(higher, lower):
    assert worst([lower, higher]) is worst([higher, lower]) is higher
