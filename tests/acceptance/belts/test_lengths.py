from datetime import UTC, date, datetime
from decimal import Decimal
from functools import cache
from itertools import combinations

import pytest
from hypothesis import given
from hypothesis import strategies as st

from acceptance import BadInput, parse_part
from acceptance.belts.lot_rules import Fibre, rested_at
from acceptance.groups import SetClass, matched_sets

HAIR = Decimal("0.001")
TABLES_6_AND_7 = [
    ((1600, 1700, 1800, 2000), "-12.5", "17.5", "5", None),
    ((2001, 2500), "-12.5", "17.5", "7.5", "5"),
    ((2501, 3150), "-12.5", "27.5", "10", "5"),
    ((3151, 4000), "-15", "25", "10", "5"),
    ((4001, 5000), "-18.5", "31.5", "12.5", "5"),
    ((5001, 6300), "-23", "27", "12.5", "5"),
    ((6301, 8000), "-30", "30", "15", "7.5"),
]
EDGES = [(length, *rest) for lengths, *rest in TABLES_6_AND_7 for length in lengths]


@pytest.mark.parametrize(("nominal", "lower", "upper", "general", "precise"), EDGES)
def test_every_band_edge_has_its_limits_and_spreads(nominal, lower, upper, general, precise):
    belt = parse_part(f"C-{nominal}")
    least, most = nominal + Decimal(lower), nominal + Decimal(upper)
    values = (least - HAIR, least, float(least), float(most), most, most + HAIR)
    verdicts = [belt.length.judge(value).verdict for value in values]
    assert verdicts == ["fail", "pass", "pass", "pass", "pass", "fail"]
    spreads = {"I": general, "II": precise}
    assert belt.band.spreads_mm == {name: Decimal(mm) for name, mm in spreads.items() if mm}


@pytest.mark.parametrize("nominal", [1599, 1650, 1799, 8001])
def test_a_length_outside_table_6_is_refused(nominal):
    with pytest.raises(BadInput, match="not covered"):
        parse_part(f"C-{nominal}")


@pytest.mark.parametrize(
    ("section", "kgf", "tolerance"),
    [
        ("А", 20, 0.2),
        ("Б", 30, 0.3),
        ("В", 75, 0.7),
        ("Г", 140, 1.5),
        ("Д", 180, 2),
        ("40×20", 140, 1.5),
    ],
)
def test_the_measuring_force_is_that_of_table_10(section, kgf, tolerance):
    force = parse_part(f"{section}-4000").specification["measuring_force"]
    expected = [(kgf - tolerance) * 9.80665, (kgf + tolerance) * 9.80665]
    assert [float(force.lower), float(force.upper)] == pytest.approx(expected)


@pytest.mark.parametrize(
    ("length", "general", "precise"),
    [
        ("2487.5", "1", "01"),
        ("2495", "1", "02"),
        ("2495.01", "2", "02"),
        ("2517.5", "4", "06"),
        ("2517.51", None, None),
    ],
)
def test_groups_are_one_spread_wide_from_the_lower_limit(length, general, precise):
    belt = parse_part("C-2500")
    assert [belt.group(Decimal(length), each) for each in SetClass] == [general, precise]


def test_the_marking_is_the_example_of_clause_5_1():
    marking = parse_part("В-2500 Т").marking("4", "ЛРТИ", date(1975, 11, 13))
    assert marking == "ЛРТИ В-2500Т IV 75 4 ГОСТ 10286-75"


@pytest.mark.parametrize(
    ("fibre", "hour"), [(Fibre.SYNTHETIC, 12), (Fibre.ARTIFICIAL, 8), (None, 12)]
)
def test_belts_rest_by_their_fibre(fibre, hour):
    assert rested_at(datetime(2026, 3, 1, tzinfo=UTC), fibre) == datetime(
        2026, 3, 1, hour, tzinfo=UTC
    )


@given(st.lists(st.integers(0, 25), max_size=9), st.integers(2, 4))
def test_no_other_choice_makes_more_matched_sets(lengths, size):
    belts = {str(number): Decimal(length) for number, length in enumerate(lengths)}

    def spread(serials):
        return max(belts[s] for s in serials) - min(belts[s] for s in serials)

    @cache
    def most(left):
        fitting = (set(each) for each in combinations(left, size) if spread(each) <= 5)
        return max((1 + most(left - each) for each in fitting), default=0)

    sets = matched_sets(belts, size, Decimal(5))
    assert len(sets) == most(frozenset(belts))
    assert len({serial for each in sets for serial in each.serials}) == size * len(sets)
    assert all(spread(each.serials) == each.spread_mm <= 5 for each in sets)
