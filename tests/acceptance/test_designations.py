import pytest
from hypothesis import given
from hypothesis import strategies as st

from acceptance import BadInput, parse_part
from tests.support import BELT, SPRING


@pytest.mark.parametrize(
    "text",
    [
        BELT,
        "ремень в-2500 т гост 10286-75",
        "В-2500Т",
        "  В – 2500   Т  ГОСТ 10286—75 ",
        "C-2500 T GOST 10286-75",
        "С-2500 T",
        "c2500t",
        "C(В)-2500 Т",
        "В(C)-2500 Т",
        "Belt C-2 500 T",
        "\ufeffРемень\u00a0В\u20112500,0 Т",
    ],
)
def test_a_belt_is_read_as_people_type_it(text):
    assert parse_part(text).designation == BELT


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("C-2500 Sh", "В-2500 Ш"),
        ("В-2500", "В-2500"),
        ("ISO-B-2000 T", "Б-2000 Т"),
        ("A-1800", "А-1800"),
        ("D-4000", "Г-4000"),
        ("E-7100", "Д-7100"),
        ("40х20-3350 Ш", "40×20-3350 Ш"),
        ("40x20-3350", "40×20-3350"),
    ],
)
def test_every_section_has_an_ascii_name(text, meant):
    assert parse_part(text).designation == f"Ремень {meant} ГОСТ 10286-75"


def test_a_latin_b_is_refused_with_both_readings_and_how_to_type_each():
    with pytest.raises(BadInput, match=r"ambiguous.*'C-2500'.*'ISO-B-2500'"):
        parse_part("B-2500 T")


@pytest.mark.parametrize(
    "text",
    [
        SPRING,
        "4х32х120 Д81-5-73",
        "пружина 4 × 32 × 120 ост2 д81–5–73",
        "Spring 4.0X32x120,0 OST2 D81-5-73",
        "4x32x120 OCT2 D81-5",
    ],
)
def test_a_spring_is_read_as_people_type_it(text):
    assert parse_part(text).designation == SPRING


@pytest.mark.parametrize(
    ("text", "named"),
    [
        ("Ремень В-2500 ГОСТ 5813-93", "ГОСТ 5813-93"),
        ("SPY-2500", "SPY"),
        ("Z-2500", "Section Z"),
        ("C-900", "900 mm"),
        ("4x32x120", "Д81 number"),
        ("4x32x120 ГОСТ 13766-86", "ГОСТ 13766-86"),
        ("4x33x120 D81-5-73", "diameters for that wire"),
        ("4,5x32x120 D81-5-73", "no wire of 4.5"),
        ("4x32x5 D81-5-73", "no active coils"),
        ("", "not a known designation"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(text, named):
    with pytest.raises(BadInput, match=named):
        parse_part(text)


@given(st.text(alphabet="0123456789ABCВБТШxх-,.() ДD81ГОСТ", max_size=24) | st.text(max_size=12))
def test_any_text_is_either_a_part_that_reads_back_or_a_clear_refusal(text):
    try:
        part = parse_part(text)
    except BadInput as refusal:
        message = str(refusal)
    else:
        message = part.designation
        assert parse_part(message) == part
    assert message
