"""An xlsx or xlsb file: its values from python-calamine, and the rest from a survey of ours.

That library gives no formats. It holds a sheet as a full rectangle and copies a shared text into
every cell, and it ends the process when the memory runs out. So the sizes are counted first.
"""

from abc import ABC, abstractmethod
from array import array
from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import partial
from io import BytesIO

from bench.files.tables.workbooks.archive import Archive
from bench.files.tables.workbooks.book import Cells, Merge, Room
from bench.files.tables.workbooks.cell_formats import changes_the_reading, shown, text_of

_BUILT_IN = {2: "0.00", 9: "0%", 10: "0.00%"}


@dataclass
class Survey:
    rows: int = 0
    columns: int = 0
    formats: dict[str, "array[int]"] = field(
        default_factory=lambda: defaultdict(partial(array, "l"))
    )
    """For each format that matters, the row and then the column of each cell that has it."""
    merges: list[Merge] = field(default_factory=list)


class SurveyedBook(ABC):
    MAIN: str
    """The member that lists the sheets."""

    def __init__(self, archive: Archive, room: Room) -> None:
        from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

        self._archive, self._room = archive, room
        links = archive.elements(self.MAIN.replace("/", "/_rels/") + ".rels", "Relationship")
        self._targets = {
            keys["Id"]: "xl/" + keys["Target"].lower().lstrip("/").removeprefix("xl/")
            for keys in links
        }
        self._links = self._read_links()
        own, used = self._read_styles()
        codes = {**_BUILT_IN, **own}
        telling = {number: code for number, code in codes.items() if changes_the_reading(code)}
        self._styles = {style: telling[each] for style, each in enumerate(used) if each in telling}
        self._lengths = self._read_shared_lengths()
        self._book = CalamineWorkbook.from_filelike(BytesIO(archive.data))
        self.visible = {
            each.name: each.visible == SheetVisibleEnum.Visible
            for each in self._book.sheets_metadata
            if each.typ == SheetTypeEnum.WorkSheet
        }

    def cells(self, sheet: str) -> Cells:
        survey = self._survey(self._targets[self._links[sheet]])
        self._room.take_sheet(survey.rows, survey.columns)
        loaded = self._book.get_sheet_by_name(sheet)
        values = [] if loaded.start is None else loaded.to_python(skip_empty_area=False)
        empty = [""] * len(values[0]) if values else []
        rows = [empty if row == empty else list(map(text_of, row)) for row in values]
        for code, places in survey.formats.items():
            for row, column in zip(places[::2], places[1::2], strict=True):
                inside = row < len(values) and column < len(values[row])
                if inside and type(values[row][column]) in (int, float):
                    rows[row][column] = shown(rows[row][column], code)
        return Cells(rows, survey.merges)

    def _count_cell(self, survey: Survey, row: int, column: int, style: int) -> None:
        if row >= survey.rows or column >= survey.columns:
            survey.rows, survey.columns = max(row + 1, survey.rows), max(column + 1, survey.columns)
            self._room.check_sheet(survey.rows, survey.columns)
        if code := self._styles.get(style):
            survey.formats[code].extend((row, column))

    @abstractmethod
    def _read_links(self) -> Mapping[str, str]:
        """By each sheet's name."""

    @abstractmethod
    def _read_styles(self) -> tuple[Mapping[int, str], Sequence[int]]:
        """The file's own formats by their numbers, and the number that each style has."""

    @abstractmethod
    def _read_shared_lengths(self) -> Sequence[int]: ...

    @abstractmethod
    def _survey(self, member: str) -> Survey: ...
