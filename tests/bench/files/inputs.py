"""Part files and workbooks for the tests of what users hand in."""

import xlsxwriter

PIN = """name = "PIN-1"
revision = "A"
[limits.diameter]
unit = "mm"
nominal = 10
tolerance = 0.05
[limits.elongation]
unit = "%"
upper = 2
[limits.finish]
unit = "yes/no"
"""
DRAWN_SPRING = """name = "SP-1"
revision = "A"
[spring]
kind = "compression"
force_unit = "N"
tolerance_percent = 10
free_height_mm = 80
forces = [{ height_mm = 60, force = 200 }]
"""


def workbook(path, rows, merges=(), **more_sheets):
    """A cell that is a pair has a number format. A merge takes its first cell's content."""
    with xlsxwriter.Workbook(path) as book:
        for name, content in {"Data": rows, **more_sheets}.items():
            sheet = book.add_worksheet(name)
            for cells in merges if name == "Data" else ():
                sheet.merge_range(cells, "")
            for number, row in enumerate(content):
                for place, cell in enumerate(row):
                    value, code = cell if isinstance(cell, tuple) else (cell, None)
                    if value != "":
                        sheet.write(
                            number, place, value, code and book.add_format({"num_format": code})
                        )
    return path


def verdicts(ran):
    assert "error" not in ran.json, ran.err
    return {result["serial"]: result["verdict"] for result in ran.json["results"]}
