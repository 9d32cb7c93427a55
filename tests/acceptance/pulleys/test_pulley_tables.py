"""Appendix 2 against its own redundancy, and against the belts that must run in the grooves."""

from itertools import pairwise

import pytest

from acceptance.belts.sections import section_named
from acceptance.pulleys.pulley import TABLES


def open_angles(section):
    return [r for r in TABLES.rows("angles") if (r["section"], r["drive"]) == (section, "open")]


def test_a_belt_clears_the_bottom_of_its_groove_and_a_crossed_drive_has_a_deeper_one():
    for row in TABLES.rows("grooves"):
        usual = TABLES.get("grooves", section=row["section"], drive="open")
        assert usual.number("depth_mm") > section_named(row["section"]).height_mm
        if row["drive"] == "crossed":
            assert row.number("depth_mm") > usual.number("depth_mm"), row
            assert row.number("pitch_tolerance_mm") > usual.number("pitch_tolerance_mm"), row


def test_the_angles_begin_at_the_least_pulley_of_table_1_and_open_as_it_grows():
    for row in TABLES.rows("sections"):
        angles = open_angles(row["section"])
        least_mm = row.optional("least_cord_mm") or row.number("least_fabric_mm")
        assert angles[0].number("from_mm") <= least_mm <= row.number("least_fabric_mm"), row
        for smaller, larger in pairwise(angles):
            assert smaller.number("to_mm") < larger.number("from_mm"), larger
            assert smaller.number("angle_deg") + 2 == larger.number("angle_deg"), larger


def test_a_wider_belt_has_a_wider_pitch_and_allows_its_grooves_to_differ_more():
    by_width = sorted(
        (row for row in TABLES.rows("sections") if row["section"] != "40×20"),
        key=lambda row: section_named(row["section"]).pitch_width_mm,
    )
    for narrow, wide in pairwise(by_width):
        pitches = [
            TABLES.get("grooves", section=r["section"], drive="open") for r in (narrow, wide)
        ]
        assert pitches[0].number("pitch_mm") < pitches[1].number("pitch_mm")
        assert narrow.number("difference_mm") <= wide.number("difference_mm")
        assert narrow.number("least_fabric_mm") < wide.number("least_fabric_mm")


@pytest.mark.parametrize(
    ("table", "speed", "most"),
    [("runout", "upto_rpm", "per_100_mm"), ("unbalance", "upto_m_s", "max_g_m")],
)
def test_a_faster_pulley_is_allowed_less_and_no_speed_is_left_out(table, speed, most):
    rows = TABLES.rows(table)
    assert rows[-1][speed] == ""
    assert all(slow.number(speed) < fast.number(speed) for slow, fast in pairwise(rows[:-1]))
    assert all(slow.number(most) > fast.number(most) for slow, fast in pairwise(rows))
