"""Charts as SVG, for protocols, statistics and the panel alike."""

from bench.charts.drawing import svg
from bench.charts.model import Chart
from bench.charts.results import lot_charts, result_charts

__all__ = ["Chart", "lot_charts", "result_charts", "svg"]
