from decimal import Decimal as D

from hypothesis import given
from hypothesis import strategies as st

from acceptance import Limit, Source, Specification
from acceptance.bulk import judge_all, values_of
from acceptance.verdict import worst

ENDS = st.integers(-3, 3).map(D)
NEAR_AN_END = st.builds(D.__add__, ENDS, st.sampled_from(["0", "1e-25", "-1e-25", "0.5"]).map(D))


@st.composite
def limits(draw, name):
    lower, upper = sorted((draw(ENDS), draw(ENDS)))
    lower, upper = draw(st.sampled_from([lower, lower, None])), draw(st.sampled_from([upper, None]))
    limit = Limit(name, "mm", None, lower, upper, Source("drawing", "1", "given"))
    return limit.also_read(draw(st.lists(ENDS, max_size=2)), draw(st.lists(ENDS, max_size=2)))


@given(
    limits("a"),
    limits("held"),
    st.lists(st.tuples(*[st.none() | NEAR_AN_END] * 2), min_size=8, max_size=20),
    st.sampled_from([["a"], ["a", "held"]]),
)
def test_judging_in_bulk_agrees_with_judging_one_by_one(limit, condition, rows, names):
    specification = Specification("part", "drawing", (limit,), (condition,)).only(names)
    columns = dict(zip(names, zip(*rows, strict=True), strict=False))
    singly = [specification.judge(values_of(columns, row)) for row in range(len(rows))]
    assert judge_all(specification, columns) == [worst(m.verdict for m in row) for row in singly]
