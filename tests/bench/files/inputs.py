"""Part files and workbooks for the tests of what users hand in."""

import zipfile
from functools import cache
from struct import pack

import xlsxwriter
import xlwt

_MAIN = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/officeDocument"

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


def old_workbook(path, rows, merges=()):
    """As xls. A merge is its first and last row, and its first and last column."""
    book = xlwt.Workbook()
    sheet = book.add_sheet("Data", cell_overwrite_ok=True)
    for merge in merges:
        sheet.merge(*merge)
    for number, place, value, code in _filled(rows):
        sheet.write(number, place, value, _old_style(code))
    book.save(path)
    return path


@cache
def _old_style(code):
    return xlwt.easyxf(num_format_str=code)


def binary_workbook(path, rows, merges=()):
    """As xlsb, by [MS-XLSB]."""
    cells = list(_filled(rows))
    codes = list(dict.fromkeys(code for *_place, code in cells))
    texts = list(dict.fromkeys(cell[2] for cell in cells if isinstance(cell[2], str)))
    sheet = _record(148, bytes(16)) + _record(145)
    for number, place, value, code in cells:
        start = pack("<2I", place, codes.index(code))
        sheet += _record(0, pack("<I13x", number))
        if isinstance(value, str):
            sheet += _record(7, start + pack("<I", texts.index(value)))
        else:
            sheet += _record(5, start + pack("<d", value))
    sheet += _record(146) + b"".join(_record(176, pack("<4I", *merge)) for merge in merges)
    count = pack("<I", len(codes))
    styles = [
        _record(615, count),
        *(_record(44, pack("<H", at) + _wide(code)) for at, code in enumerate(codes, 164)),
        _record(47, bytes(16)),
        _record(617, count),
        *(_record(47, pack("<2H12x", 0, at)) for at, _code in enumerate(codes, 164)),
    ]
    shared = [_record(159, pack("<2I", len(texts), len(texts)))]
    shared += (_record(19, b"\0" + _wide(text)) for text in texts)
    listed = _record(156, bytes(8) + _wide("r1") + _wide("Data")) + _record(144) + _record(132)
    link = '<Relationship Id="r1" Type="worksheet" Target="worksheets/sheet1.bin"/>'
    members = {
        "_rels/.rels": f'<Relationships><Relationship Id="r1" Type="{_MAIN}" '
        'Target="xl/workbook.bin"/></Relationships>',
        "xl/workbook.bin": listed,
        "xl/_rels/workbook.bin.rels": f"<Relationships>{link}</Relationships>",
        "xl/styles.bin": b"".join(styles),
        "xl/sharedStrings.bin": b"".join(shared),
        "xl/worksheets/sheet1.bin": sheet,
    }
    return zipped(path, members)


def open_workbook(path, *rows):
    """As ods, from the XML of each row's cells, or of the whole row."""
    whole = (r if "table-row" in r else f"<table:table-row>{r}</table:table-row>" for r in rows)
    content = f'<table:table table:name="Data">{"".join(whole)}</table:table>'
    return zipped(path, {"content.xml": content})


def open_cell(text, value=None, kind="float", more=""):
    typed = "" if value is None else f'office:value-type="{kind}" office:value="{value}"'
    return f"<table:table-cell {typed} {more}><text:p>{text}</text:p></table:table-cell>"


def zipped(path, members):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


def _filled(rows):
    for number, row in enumerate(rows):
        for place, cell in enumerate(row):
            if cell != "":
                yield number, place, *(cell if isinstance(cell, tuple) else (cell, "General"))


def _record(kind, body=b""):
    return _sevens(kind) + _sevens(len(body)) + body


def _sevens(number):
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _sevens(number >> 7)


def _wide(text):
    return pack("<I", len(text)) + text.encode("utf-16-le")
