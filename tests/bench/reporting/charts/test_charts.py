from xml.etree.ElementTree import fromstring

import pytest
from hypothesis import given
from hypothesis import strategies as st

from acceptance import parse_part
from bench import Plan
from bench.reporting.charts import Chart, lot_charts, result_charts, svg
from bench.reporting.charts.histogram import histogram
from bench.reporting.charts.model import Box, Dots, Ink, Level, Line, Post, Zone
from bench.reporting.charts.pictures import write_picture
from bench.reporting.figures import title_with_unit
from tests.procedures.test_own_parts import spring
from tests.support import BELT, SPRING


def marks(chart, kind):
    return [mark for mark in chart.marks if isinstance(mark, kind)]


def words(picture):
    return set(fromstring(picture).itertext())


@given(st.lists(st.integers(-500, 500).map(lambda n: 2500 + n / 10), min_size=1))
def test_a_bar_is_red_exactly_when_its_values_are_out_of_tolerance(values):
    values += [2487.5, 2517.5]
    bars = [mark for mark in histogram(values, 2487.5, 2517.5, 4) if isinstance(mark, Box)]
    assert sum(bar.top for bar in bars) == len(values)
    red = sum(bar.top for bar in bars if bar.ink is Ink.BAD)
    assert red == sum(not 2487.5 <= value <= 2517.5 for value in values)


def test_a_belt_lot_is_shown_with_the_groups_of_appendix_5(simulated):
    plan = Plan(part=BELT, lot="A", size=2, options={"set_class": "II"})
    (chart,) = lot_charts(simulated().inspect(plan))
    zones = marks(chart, Zone)
    assert [zone.short_label for zone in zones] == ["01", "02", "03", "04", "05", "06"]
    assert (zones[0].left, zones[0].right, zones[-1].right) == (2487.5, 2492.5, 2517.5)
    assert {"2487.5", "2517.5", "SIMULATED"} <= words(svg(chart))


def test_a_weak_spring_ends_below_its_window(simulated):
    (chart,) = result_charts(simulated(rate_factor=0.8).run("spring-force", SPRING))
    (window,), (dot,) = marks(chart, Box), marks(chart, Dots)
    assert window.top / window.bottom == pytest.approx(1.1 / 0.9)
    assert dot.points[0][1] == pytest.approx(0.8 * window.top / 1.1, rel=0.02)
    assert dot.ink is Ink.BAD


def test_stretch_is_drawn_against_the_limits_of_table_8(simulated):
    result = simulated().run("belt-run-in", BELT, options={"stop_after_h": 3})
    (chart,) = result_charts(result)
    required_h = parse_part(BELT).specification["running_time"].lower
    assert [post.x for post in marks(chart, Post)] == [pytest.approx(float(required_h))]
    assert 2.5 in [level.y for level in marks(chart, Level)]
    assert 0 < marks(chart, Line)[0].points[-1][0] <= 3.01


def test_words_are_translated_and_stay_words():
    chart = Chart(
        "<b>&\x00",
        title_with_unit("length", "mm"),
        "",
        [Line([(0, 0), (0, 0.5)])],
        categories=["PASS"],
    )
    assert {"<b>&\ufffd", "Длина, мм", "0,5", "PASS"} <= words(svg(chart, language="ru"))


@pytest.mark.parametrize(
    ("name", "start"), [("svg", b"<svg"), ("png", b"\x89PNG"), ("pdf", b"%PDF")]
)
def test_a_picture_has_the_format_of_its_name(tmp_path, name, start):
    write_picture([Chart("t", "x", "y", [Line([(0, 0), (1, 1)])])], tmp_path / f"a.{name}")
    assert (tmp_path / f"a.{name}").read_bytes().startswith(start)


def test_a_drawings_spring_has_a_window_at_each_point(simulated):
    part = spring(forces=[(65, 150), (45, 350)], heights=[(55, 250)])
    (chart,) = result_charts(simulated().run("spring-force", part))
    light, heavy, height = marks(chart, Box)
    assert (light.bottom, light.top, heavy.bottom, heavy.top) == (135, 165, 315, 385)
    assert (height.left, height.right) == (52.5, 57.5)
    dots = [figure for dot in marks(chart, Dots) for figure in dot.points[0]]
    assert dots == pytest.approx([65, 150, 45, 350, 55, 250], rel=0.01)
