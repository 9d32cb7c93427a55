"""A program that was written against a release keeps working."""

from pathlib import Path

import pytest

from tests.released.surface import surface

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))


@pytest.mark.usefixtures("qcbench")
@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_that_a_release_offered_is_lost_and_nothing_more_is_required(release):
    then, now = set(release.read_text(encoding="utf-8").splitlines()), set(surface())
    assert len(then) > 1000
    assert sorted(fact for fact in then - now if not fact.startswith("required ")) == []
    demands = [
        fact.removeprefix("required ") for fact in now - then if fact.startswith("required ")
    ]
    assert [demand for demand in demands if demand.partition(":")[0] in then] == []
