from decimal import Decimal as D
from itertools import pairwise
from math import comb

import pytest

from acceptance import BadInput
from acceptance.sampling import Level, Severity, sampling_plan
from acceptance.sampling.plans import TABLES

NUMBERS = ("sample_size", "accept_number", "reject_number")


@pytest.mark.parametrize(
    ("size", "aql", "letter", "normal", "tightened", "reduced"),
    [
        (1000, "1.0", "J", (80, 2, 3), (80, 1, 2), (32, 1, 3)),
        (5000, "1.5", "L", (200, 7, 8), (200, 5, 6), (80, 3, 6)),
        (100, "1", "F", (13, 0, 1), (20, 0, 1), (5, 0, 1)),
        (200, "1.00", "G", (50, 1, 2), (80, 1, 2), (20, 0, 2)),
        (20, "0.65", "C", (20, 0, 1), (20, 0, 1), (8, 0, 1)),
    ],
)
def test_plans_match_the_worked_examples(size, aql, letter, normal, tightened, reduced):
    for severity, expected in zip(Severity, (reduced, normal, tightened), strict=True):
        plan = sampling_plan(size, D(aql), severity=severity)
        assert (plan.code_letter, plan.sample_size, plan.accept, plan.reject) == (letter, *expected)


@pytest.mark.parametrize(
    ("size", "level", "letter"),
    [(2, "II", "A"), (1200, "II", "J"), (1201, "II", "K"), (10**9, "III", "R"), (500, "S-2", "C")],
)
def test_the_bounds_of_a_range_of_lots_belong_to_it(size, level, letter):
    assert sampling_plan(size, D(1), Level(level)).code_letter == letter


def test_ranges_of_lots_adjoin_and_letters_never_fall():
    rows = TABLES.rows("code-letters")
    for smaller, larger in pairwise(rows):
        assert int(smaller["lot_max"]) + 1 == int(larger["lot_min"])
        assert all(smaller[level] <= larger[level] for level in Level)
    assert all(row[low] <= row[high] for row in rows for low, high in pairwise(Level))


@pytest.mark.parametrize("severity", Severity)
def test_an_arrow_leads_to_the_whole_plan_of_another_row(severity):
    rows = {(r["code_letter"], r["aql_percent"]): r for r in TABLES.rows(f"single-{severity}")}
    assert len(rows) == 16 * 26
    for (letter, aql), row in rows.items():
        goal = row["plan_letter"]
        assert row["arrow"] == ("" if goal == letter else "down" if goal > letter else "up")
        if goal != "S":
            assert [row[each] for each in NUMBERS] == [rows[goal, aql][each] for each in NUMBERS]


@pytest.mark.parametrize("severity", [Severity.NORMAL, Severity.TIGHTENED])
def test_acceptance_numbers_are_constant_along_the_diagonals(severity):
    rows = TABLES.rows(f"single-{severity}")
    diagonals = {}
    for place, row in enumerate(rows):
        assert int(row["reject_number"]) == int(row["accept_number"]) + 1
        if not row["arrow"]:
            diagonals.setdefault(sum(divmod(place, 26)), set()).add(row["accept_number"])
    assert all(len(numbers) == 1 for numbers in diagonals.values())


def test_a_lot_at_the_aql_is_nearly_always_accepted_under_normal_inspection():
    for row in TABLES.rows("single-normal"):
        n, share = int(row["sample_size"]), float(row["aql_percent"]) / 100
        if share <= 0.1:
            counts = range(int(row["accept_number"]) + 1)
            assert sum(comb(n, k) * share**k * (1 - share) ** (n - k) for k in counts) > 0.87


def test_what_the_tables_lack_is_refused():
    with pytest.raises(BadInput, match=r"no AQL of 1\.2.*1\.0, 1\.5"):
        sampling_plan(100, D("1.2"))
    with pytest.raises(BadInput, match="at least 2"):
        sampling_plan(1, D(1))
