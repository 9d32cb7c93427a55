import math
from decimal import Decimal as D

import pytest

from acceptance import BadInput, parse_part
from acceptance.belts.sections import section_named
from acceptance.pulleys.pulley import TABLES


@pytest.mark.parametrize(
    ("part", "name", "expected"),
    [
        ("C-200", "groove_angle", (33.5, 34.5)),
        ("A-80", "groove_angle", (31, 33)),
        ("C-200 short-wrap", "groove_angle", (35.5, 36.5)),
        ("C-212", "groove_angle", (None, None)),
        ("C-212 angle=36", "groove_angle", (35.5, 36.5)),
        ("C-200 stamped", "angle_variation", (None, 0.5)),
        ("C-200", "groove_pitch", (25, 26)),
        ("C-200 existing", "groove_pitch", (25.5, 26.5)),
        ("C-200 stamped", "groove_pitch", (25, 30.5)),
        ("A-100 crossed", "groove_pitch", (18.6, 19.4)),
        ("C-200 crossed", "groove_pitch", (None, None)),
        ("C-200", "groove_depth", (21, None)),
        ("D-400", "groove_difference", (None, 1)),
        ("C-200", "runout", (None, None)),
        ("C-200 rpm=1000", "runout", (None, 0.6)),
        ("C-200 rpm=1001", "runout", (None, 0.4)),
        ("C-200 rpm=100 built-up", "runout", (None, 1.8)),
        ("C-200 rpm=100 stamped", "runout", (None, 2.4)),
        ("C-200 rpm=480", "unbalance", (None, 6)),
        ("C-200 rpm=1450", "unbalance", (None, 2)),
        ("C-200 rpm=2000", "unbalance", (None, 1)),
    ],
)
def test_limits_of_appendix_2(part, name, expected):
    limit = parse_part(f"Pulley {part}").specification[name]
    assert tuple(end and float(end) for end in (limit.lower, limit.upper)) == expected


def test_a_slow_pulley_with_one_groove_has_no_pitch_and_no_unbalance():
    limits = parse_part("шкив В 200 single-groove rpm=470").specification.limits
    assert [each.name for each in limits] == [
        "groove_angle",
        "groove_depth",
        "runout",
        "appearance",
    ]


def test_the_doubtful_pitch_of_the_wide_section_leaves_a_zone_for_review():
    limit = parse_part("Pulley 40x20-400").specification["groove_pitch"]
    verdicts = [limit.judge(D(value)).verdict for value in ("43.7", "44", "45", "45.5", "45.8")]
    assert verdicts == ["fail", "review", "pass", "review", "fail"]


def test_each_angle_gives_the_printed_top_width_and_leaves_a_land_between_grooves():
    heights_mm = {
        "open": {"А": 3.5, "Б": 5, "В": 6, "Г": 8.5, "Д": 10, "40×20": 9},
        "crossed": {"А": 7, "Б": 9, "В": 12, "Г": 17.5, "Д": 21, "40×20": 20},
    }
    for row in TABLES.rows("angles"):
        section, drive = row["section"], row["drive"]
        flare = 2 * heights_mm[drive][section] * math.tan(math.radians(int(row["angle_deg"]) / 2))
        width = float(section_named(section).pitch_width_mm) + flare
        assert float(row["top_width_mm"]) == pytest.approx(width, abs=0.08), row
        pitch = TABLES.get("grooves", section=section, drive=drive).optional("pitch_mm")
        assert pitch is None or pitch > width


@pytest.mark.parametrize(
    ("typed", "named"),
    [
        ("Pulley", "section and pitch diameter"),
        ("Pulley B-200", "ambiguous"),
        ("Pulley C-20", "from 63"),
        ("Pulley C-200 rpm=0", "number from 1"),
        ("Pulley C-200 stamped built-up", "not both"),
    ],
)
def test_what_is_not_covered_is_refused_by_name(typed, named):
    with pytest.raises(BadInput, match=named):
        parse_part(typed)
