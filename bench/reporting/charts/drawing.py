"""Draws charts. The SVG has no script, style sheet or identifier, so any page may hold it."""

import math
from collections.abc import Iterable
from functools import partial
from textwrap import TextWrapper
from xml.etree.ElementTree import Element, SubElement, tostring

from acceptance.wording import _
from bench.language import ENGLISH, translate
from bench.reporting.characters import printable
from bench.reporting.charts.model import XY, Box, Chart, Dots, Ink, Level, Line, Mark, Post, Zone
from bench.reporting.charts.scales import Scale, xs, ys

_WIDTH, _HEIGHT = 680, 260
_LEFT, _TOP, _BOTTOM = 62, 44, 218
_LETTER = 6.4
"""About the width of a character."""
_LONGEST_CATEGORY = 24
_TEXT, _GRID = "#1c2126", "#dde1e5"
_FONTS = "Libertinus Serif, Linux Libertine, Cambria, Times New Roman, serif"


def svg(*charts: Chart, language: str = ENGLISH) -> str:
    """One picture, with the charts one below another."""
    height = _HEIGHT * len(charts)
    root = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img")
    _set(root, viewBox=f"0 0 {_WIDTH} {height}", font_family=_FONTS, font_size=12)
    SubElement(root, "title").text = printable(
        "; ".join(translate(c.title, language) for c in charts)
    )
    _set(SubElement(root, "rect"), width=_WIDTH, height=height, fill="white")
    labels = [translate(m.label, language) for c in charts for m in c.marks if isinstance(m, Level)]
    right = _WIDTH - 14 - _LETTER * max(map(len, labels), default=0)
    for place, chart in enumerate(charts):
        group = SubElement(root, "g", transform=f"translate(0 {place * _HEIGHT})")
        _Drawing(group, chart, right, language).draw()
    return tostring(root, encoding="unicode")


def _set(element: Element, **attributes: str | float) -> Element:
    for name, value in attributes.items():
        element.set(name.replace("_", "-"), value if isinstance(value, str) else f"{value:.5g}")
    return element


class _Drawing:
    def __init__(self, group: Element, chart: Chart, right: float, language: str) -> None:
        self._group = group
        self._chart = chart
        self._right = right
        self._say = partial(translate, language=language)
        self._x = Scale.over(list(xs(chart)), _LEFT, right)
        if chart.categories:
            self._x = Scale(-0.6, len(chart.categories) - 0.4, _LEFT, right)
        self._y = (Scale.counting if chart.counts else Scale.over)(list(ys(chart)), _BOTTOM, _TOP)
        self._levels_y: list[float] = []

    def draw(self) -> None:
        chart, say = self._chart, self._say
        self._text(0, 15, say(chart.title), "start", font_size=14, font_weight="bold")
        if chart.caption:
            self._text(0, 29, say(chart.caption), "start", Ink.QUIET, font_size=11)
        if chart.simulated:
            self._text(_WIDTH - 2, 15, say(_("SIMULATED")), "end", Ink.BAD, font_weight="bold")
        self._axes()
        for mark in chart.marks:
            self._mark(mark)
        self._text((_LEFT + self._right) / 2, _HEIGHT - 8, say(chart.x_label))
        self._text(-(_TOP + _BOTTOM) / 2, 12, say(chart.y_label), transform="rotate(-90)")

    def _axes(self) -> None:
        for value, text in self._y.ticks(6, finest=self._chart.counts):
            y = self._y(value)
            self._stroke([(_LEFT, y), (self._right, y)], _GRID, 0.6)
            self._text(_LEFT - 6, y + 4, self._say(text), "end")
        for value, lines in self._x_ticks():
            x = self._x(value)
            self._stroke([(x, _BOTTOM), (x, _BOTTOM + 4)], Ink.QUIET, 0.8)
            for place, line in enumerate(lines):
                self._text(x, _BOTTOM + 17 + 12 * place, line)
        self._stroke([(_LEFT, _TOP), (_LEFT, _BOTTOM), (self._right, _BOTTOM)], Ink.QUIET, 0.8)

    def _x_ticks(self) -> list[tuple[float, list[str]]]:
        """Our own words are wrapped to fit. Of other names, there are as many as have room."""
        names = self._chart.categories
        if not names:
            return [(value, [self._say(text)]) for value, text in self._x.ticks(10)]
        letters = (self._x(1) - self._x(0)) / _LETTER
        if self._chart.worded:
            wrapper = TextWrapper(int(letters) + 1, max_lines=3, placeholder="…")
            return [(place, wrapper.wrap(self._say(name))) for place, name in enumerate(names)]
        every = math.ceil((min(_LONGEST_CATEGORY, max(map(len, names))) + 1) / letters)
        return [(place, [_cut(names[place])]) for place in range(0, len(names), every)]

    def _mark(self, mark: Mark) -> None:
        x, y = self._x, self._y
        match mark:
            case Line():
                points = [(x(a), y(b)) for a, b in mark.points]
                self._stroke(points, mark.ink, 1 if mark.dashed else 1.4, mark.dashed)
            case Dots():
                for a, b in mark.points:
                    self._add("circle", cx=x(a), cy=y(b), r=mark.radius, fill=mark.ink)
            case Box():
                box = self._box(x(mark.left), x(mark.right), y(mark.top), y(mark.bottom), mark.ink)
                _set(box, fill_opacity=0.25 if mark.faint else 0.85)
                _set(box, stroke=mark.ink if mark.faint else "white", stroke_width=0.8)
                self._label(x((mark.left + mark.right) / 2), y(mark.top) - 4, mark.label, _TEXT)
            case Level():
                self._level(mark)
            case Post():
                self._stroke([(x(mark.x), _BOTTOM), (x(mark.x), _TOP - 3)], mark.ink, 1, True)
                self._label(x(mark.x), _TOP - 7, mark.label, mark.ink)
            case Zone():
                zone = self._box(x(mark.left), x(mark.right), _TOP, _BOTTOM, Ink.GOOD)
                _set(zone, fill_opacity=0.12 if mark.shaded else 0.04)
                fits = _LETTER * len(self._say(mark.label)) < x(mark.right) - x(mark.left)
                name = mark.label if fits else mark.short_label
                self._label(x((mark.left + mark.right) / 2), _TOP + 13, name, Ink.GOOD)

    def _level(self, level: Level) -> None:
        y = self._y(level.y)
        if level.drawn:
            self._stroke([(_LEFT, y), (self._right, y)], level.ink, 1, True)
        while any(abs(y - taken) < 12 for taken in self._levels_y):
            y -= 1
        self._levels_y.append(y)
        self._text(self._right + 5, y + 4, self._say(level.label), "start", level.ink)

    def _label(self, x: float, y: float, text: str, ink: str) -> None:
        if text := self._say(text):
            self._text(min(x, _WIDTH - _LETTER * len(text) / 2), y, text, ink=ink)

    def _box(self, left: float, right: float, top: float, bottom: float, ink: str) -> Element:
        return self._add("rect", x=left, y=top, width=right - left, height=bottom - top, fill=ink)

    def _stroke(self, points: Iterable[XY], ink: str, width: float, dashed: bool = False) -> None:
        path = " ".join(f"{x:.1f},{y:.1f}" for x, y in points)
        line = self._add("polyline", points=path, fill="none", stroke=ink, stroke_width=width)
        _set(line, stroke_linejoin="round", stroke_dasharray="5 3" if dashed else "none")

    def _text(
        self,
        x: float,
        y: float,
        text: str,
        anchor: str = "middle",
        ink: str = _TEXT,
        **style: str | float,
    ) -> None:
        self._add("text", x=x, y=y, text_anchor=anchor, fill=ink, **style).text = printable(text)

    def _add(self, tag: str, **attributes: str | float) -> Element:
        return _set(SubElement(self._group, tag), **attributes)


def _cut(name: str) -> str:
    return name if len(name) <= _LONGEST_CATEGORY else "…" + name[1 - _LONGEST_CATEGORY :]
