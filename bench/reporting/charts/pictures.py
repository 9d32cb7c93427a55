"""Charts as files."""

from collections.abc import Sequence
from pathlib import Path

from bench.files.writing import format_of, replacing
from bench.language import ENGLISH
from bench.reporting.charts.drawing import svg
from bench.reporting.charts.model import Chart

FORMATS = ("svg", "png", "pdf")

_PAGE = b"""
#set page(width: auto, height: auto, margin: 12pt)
#image(bytes(sys.inputs.picture), format: "svg", width: 510pt)
"""


def write_picture(charts: Sequence[Chart], path: Path, language: str = ENGLISH) -> None:
    kind = format_of(path, FORMATS)
    picture = svg(*charts, language=language)
    with replacing(path) as file:
        file.write(picture.encode() if kind == "svg" else _rendered(picture, kind))


def _rendered(picture: str, kind: str) -> bytes:
    import typst

    compiler = typst.Compiler(_PAGE, sys_inputs={"picture": picture}, ignore_system_fonts=True)
    page = compiler.compile(format="png", ppi=192) if kind == "png" else compiler.compile()
    assert isinstance(page, bytes)
    return page
