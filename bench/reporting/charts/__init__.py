"""Charts as SVG, for protocols, statistics and the panel alike."""

from bench.reporting.charts.drawing import svg
from bench.reporting.charts.model import Chart
from bench.reporting.charts.results import lot_charts, result_charts

__all__ = ["Chart", "lot_charts", "result_charts", "svg"]
