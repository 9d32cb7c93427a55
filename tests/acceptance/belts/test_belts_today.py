from decimal import Decimal

import pytest
from hypothesis import given
from hypothesis import strategies as st

from acceptance import BadInput, parse_part
from acceptance.belts.gost_1284.bench import computed_hours
from acceptance.belts.gost_1284.standard import PART_2
from acceptance.belts.readings import to_usual_standard
from acceptance.errors import Ambiguous
from acceptance.groups import SetClass

GOST = "ГОСТ 1284.1-89"


@pytest.mark.parametrize(
    ("text", "lengths"),
    [
        (f"Ремень С(В)-2500 IV {GOST}", "2488 2500 2528"),
        (f"Ремень С(В)-2500 IV ПСх ХЛ {GOST}", "2488 2500 2520"),
        (f"Ремень А-1250 {GOST}", "1238 1250 1266"),
        (f"C(B)-2500 вн {GOST}", "2547 2559 2587"),
        ("С(В)-2500 I 89 ГОСТ 1284.2-89 IV кл.", "2488 2500 2528"),
        (f"A-1450 {GOST} band=1500-1900", "1438 1450 1474"),
        (f"А 1400 {GOST}, ГОСТ 1284.2-89", "1388 1400 1416"),
        (f"А-1400 Lp/1367 Li {GOST}", "1388 1400 1416"),
        ("SPA 1250 Lw 1268 La", "1237.5 1250 1262.5"),
        ("B(Б)-750", "742 750 764"),
        ("Z(0)-1000", "990 1000 1014"),
        ("B 2040 Ld DIN 2215", "2024 2040 2071"),
        ("C125 22 x 3175 Li / 3224 Ld", "3202 3224 3268"),
        ("SPZ 2000 Lw", "1980 2000 2020"),
        ("SPA732VULCO", "724.68 732 739.32"),
        ("XPZ630", "623.7 630 636.3"),
        ("SPA 1205 Li", "1237.5 1250 1262.5"),
        ("3/SPA x 1400 Lw", "1386 1400 1414"),
        ("5V 1600", "4044 4064 4084"),
        ("15N 4064", "4044 4064 4084"),
        ("4-5V 1600", "4044 4064 4084"),
        ("9J1250/2", "1242 1250 1258"),
        ("3V 800", "2022 2032 2042"),
        ("A42 IP-20", "1082.04 1099.82 1117.6"),
    ],
)
def test_a_belt_is_read_as_it_is_printed(text, lengths):
    part = parse_part(text)
    limit = part.specification["length"]
    assert [limit.lower, limit.nominal, limit.upper] == list(map(Decimal, lengths.split()))
    assert parse_part(part.designation) == part


@pytest.mark.parametrize(
    ("text", "offered"),
    [
        ("A-1250", [f"Ремень А-1250 {GOST}", "A 1250 Ld DIN 2215"]),
        ("A42", ["A 1097 Ld DIN 2215", "A42 RMA IP-20"]),
        ("A 23 1/2", ["A 627 Ld DIN 2215"]),
        ("22 x 3175 Li", ["C 3233 Ld DIN 2215", "C 3227 Ld DIN 2215"]),
        (f"В-2500 {GOST}", [f"Ремень C(В)-2500 {GOST}", f"Ремень B(Б)-2500 {GOST}"]),
        (f"Е-8000 {GOST}", [f"Ремень EO(Е)-8000 {GOST}", f"Ремень E(Д)-8000 {GOST}"]),
        (f"A-1213 {GOST}", [f"Ремень А-1213 {GOST} band={b}" for b in ("900-1180", "1250-1400")]),
        ("3V 515", ["3V 515 RMA IP-22 band=265-500", "3V 515 RMA IP-22 band=530"]),
        ("13x1200 La", ["A 1180 Ld DIN 2215", "AV13 1200 ISO 2790"]),
        ("SPA 1250 ISO 4184", ["SPA 1250 Ld DIN 7753-1"]),
    ],
)
def test_nothing_is_guessed_and_each_reading_can_be_copied(text, offered):
    with pytest.raises(Ambiguous) as refusal:
        parse_part(text)
    assert list(refusal.value.readings) == offered
    assert [parse_part(each).designation for each in offered] == offered


@pytest.mark.parametrize("word", ["Ш", "2", "ПСх IV"])
def test_a_word_out_of_place_is_answered_with_the_form(word):
    with pytest.raises(BadInput, match="Type it like"):
        parse_part(f"Ремень А-1400 {word} {GOST}")


def test_the_oldest_standard_is_not_said_to_lack_a_length_that_it_has():
    with pytest.raises(Ambiguous) as refusal:
        parse_part("A 2000 Ld")
    assert "not covered" not in str(refusal.value)


def identities(text):
    return {value.identity for value in parse_part(text).table_values}


def test_belts_of_one_band_share_their_table_values_and_other_cells_are_kept_apart():
    assert identities("B 2040 Ld DIN 2215") == identities("B 2240 Ld DIN 2215")
    assert "560 N" in {each[-1] for each in identities("SPA 1250")}  # Its tolerance is assumed.
    shared = identities(f"Z-1320 I {GOST}") & identities(f"A-1700 I {GOST}")
    assert "Run-in speed" not in {each[-2] for each in shared}  # Equal, but in two cells.
    assert {"2 mm", "4 mm", "33 mm", "≤ 85 %"} <= {
        each[-1] for each in identities(f"A-1400 {GOST}")
    }


@pytest.mark.parametrize("text", ["3L16", "6 PJ 1600", "160 J", "8,5х8-1150"])
def test_a_belt_with_no_source_is_refused_by_its_kind(text):
    with pytest.raises(BadInput, match="qcbench has no limits"):
        parse_part(text)


@pytest.mark.parametrize(
    ("text", "usual", "standard"),
    [
        ("C-2500", None, "GOST 10286-75"),
        ("C-2500", "DIN 2215", "DIN 2215"),
        ("C-2500 T", "DIN 2215", "GOST 10286-75"),
        ("A-1250", "ГОСТ 1284.1", "GOST 1284.1-89"),
        ("SPA 1250", "DIN 2215", "DIN 7753-1"),
    ],
)
def test_a_usual_standard_reads_only_what_names_none(text, usual, standard):
    assert parse_part(to_usual_standard(text, usual)).specification.standard == standard


@given(
    st.sampled_from(
        ["Z", "A", "Б", "C(В)", "EO", "40x20", "XPB", "2/SPC", "8V", "25N", "AV13", "20"]
    ),
    st.integers(30, 19000) | st.integers(30, 700),
    st.sampled_from(["", " Li", " Ld", " II", " 0 ПСх"]),
    st.sampled_from(["", GOST, f"{GOST} moulded", "DIN 2215", "IP-20"]),
)
def test_every_designation_survives_printing_and_parsing(section, length, words, standard):
    try:
        parts = [parse_part(f"{section}-{length}{words} {standard}")]
    except BadInput as refusal:
        parts = [parse_part(reading) for reading in getattr(refusal, "readings", ())]
    for part in parts:
        assert parse_part(part.designation).specification == part.specification
        assert "4184" not in str(part.specification["length"].source)


def test_the_printed_hours_follow_from_the_cycles_but_for_six_cells():
    off = {
        (row["section"], row["length_mm"], name): row["doubtful"] == name
        for row in PART_2.rows("hours")
        for name in ("I", "II", "III", "IV")
        for hours in [computed_hours(row["section"], row.number("length_mm"), name)]
        if abs(hours - row.number(name)) > max(Decimal("1.01"), hours / 200)
    }
    assert (len(PART_2.rows("hours")), list(off.values())) == (266, [True] * 6)


@pytest.mark.parametrize(("belt", "hours"), [("Z-400 I", "18"), ("EO-15000 II", "313.61")])
def test_table_13_is_binding_unless_its_formula_contradicts_it(belt, hours):
    assert parse_part(f"{belt} {GOST}").specification["running_time"].lower == Decimal(hours)


LEGIBLE_GROUPS = {
    (800, "I"): "1:-8:-6 2:-6:-4 9:8:10 10:10:12 11:12:14",
    (1000, "I"): "11:10:12 12:12:14",
    (1250, "I"): "1:-12:-8",
    (1600, "I"): "8:16:20 9:20:24",
    (2000, "I"): "5:20:28",
    (4000, "I"): "5:26:36",
    (5000, "I"): "5:30:42",
    (6300, "I"): "5:24:36 6:36:48",
    (8000, "I"): "5:32:48 6:48:64",
    (12500, "I"): "1:-48:-30 2:-30:-12 3:-12:6 4:6:24 5:24:42 6:42:60 7:60:78 8:78:96",
    (800, "II"): "9а:8:10 10а:10:12 11а:12:14",
    (1000, "II"): "11а:10:12 12а:12:14",
    (12500, "II"): "1а:-48:-39",
}


@pytest.mark.parametrize(("length", "set_class"), LEGIBLE_GROUPS)
def test_the_rule_gives_every_legible_group(length, set_class):
    groups = parse_part(f"A-{length} {GOST}").groups(SetClass(set_class))
    derived = {f"{name}:{low - length}:{high - length}" for name, low, high in groups}
    assert set(LEGIBLE_GROUPS[length, set_class].split()) <= derived


def test_the_benchs_own_pulleys_are_not_judged_by_doubtful_cells():
    stated = parse_part(parse_part("Pulley C measuring").designation).specification
    assert (stated["outside_diameter"].lower, stated["groove_angle"].upper) == (
        Decimal("234.16"),
        36.25,
    )
    assert parse_part("Pulley A measuring").specification["outside_diameter"].lower is None
    assert parse_part("Шкив Г испытательный").specification["roller_height"].upper == Decimal(
        "18.97"
    )
