from click import style, unstyle
from hypothesis import given
from hypothesis import strategies as st

from bench.cli.columns import laid_out

WORDS = st.text("abЖ1-.", min_size=1, max_size=19)
CELLS = st.lists(WORDS, max_size=5).map(" ".join)


def lines(cells, **leaving):
    return [unstyle(line) for line in laid_out(cells, 80, **leaving)]


@given(st.lists(st.lists(CELLS, min_size=1, max_size=12), min_size=2, max_size=3))
def test_any_table_fits_80_columns_with_every_word_whole(cells):
    shown = lines(cells)
    assert max(map(len, shown)) <= 80
    assert {*" ".join(map(" ".join, cells)).split()} <= {*" ".join(shown).split()}


def test_the_verdict_stays_beside_the_serial_when_columns_move_to_a_second_table():
    row = ["S-1", *["1234.5678 mm"] * 8, "FAIL"]
    first, second = (line for line in lines([["x"] * 10, row]) if line.startswith(" S-1"))
    assert first.endswith("FAIL")
    assert (first + second).count("1234.5678 mm") == 8


def test_a_column_leaves_only_a_table_that_is_too_wide():
    def shown(part, **leaving):
        cells = [["Serial", "Part", "Verdict"], ["1", part, "PASS"], ["2", part, "FAIL"]]
        return [line.strip() for line in lines(cells, **leaving)[3:-1]]

    long = "x" * 70
    assert shown("SPA 1250", above=[1]) == ["1       SPA 1250  PASS", "2       SPA 1250  FAIL"]
    assert shown(long, above=[1]) == [long, "1       PASS", "2       FAIL"]
    assert shown(long, below=[1]) == ["1       PASS", long, "2       FAIL", long]


def test_colour_takes_no_room_and_a_wide_character_takes_two():
    rows = lines([["a", "b"], [style("FAIL", fg="red"), "x"], ["番号", "x"], ["1234", "x"]])[3:-1]
    assert rows == [" FAIL  x", " 番号  x", " 1234  x"]
