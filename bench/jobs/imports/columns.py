"""Finds the column of each characteristic, and reads it."""

from collections.abc import Collection
from decimal import Decimal

from acceptance import BadInput, Limit
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.files.names import are_plain_names, checked_name
from bench.files.tables import Column, Table, quantities
from bench.files.tables.numbers import is_blank
from bench.files.tables.readings import reading_columns
from bench.files.tables.vocabulary import CHARACTERISTIC, SERIAL, answer_in
from bench.language import translate
from bench.reporting.figures import title

PART = ("part", "designation", "обозначение", "изделие", "деталь")
GRADE = ("grade", "сорт")
USUAL = (
    *SERIAL,
    *PART,
    *CHARACTERISTIC,
    "length",
    "force",
    "diameter",
    "длина",
    "усилие",
    "диаметр",
)
"""Words by which the row of headings is known."""
NO_GRADE = "none"

_ALSO_CALLED = {
    "control_force": ("force", "load", "контрольная сила", "усилие", "сила", "нагрузка"),
    "control_height": ("test height", "контрольная высота", "height", "высота"),
    "length": ("design length", "расчётная длина", "länge", "長さ"),
    "diameter": ("durchmesser", "直径"),
    "diameter_variation": ("непостоянство диаметра",),
    "roundness": ("круглость", "отклонение от круглости"),
    "roughness": ("ra", "шероховатость"),
    "runout": ("run-out", "биение"),
    "shoulder_runout": ("shoulder run-out", "торцовое биение", "торцевое биение"),
    "major_diameter": ("наружный диаметр",),
    "pitch_diameter": ("средний диаметр",),
    "minor_diameter": ("внутренний диаметр",),
    "groove_angle": ("угол канавки",),
    "unbalance": ("дисбаланс",),
}
_GRADES = {
    "1": "1",
    "i": "1",
    "2": "2",
    "ii": "2",
    "3": NO_GRADE,
    "iii": NO_GRADE,
    "none": NO_GRADE,
}


def names_of(limit: Limit, table: Table) -> list[str]:
    """By which a characteristic may be headed."""
    names = [limit.name]
    labels = (text for column in table.columns[:2] for text in table.texts(column)[:50])
    if not all(map(str.isascii, (*labels, *(column.heading for column in table.columns)))):
        # A lab's own name is never shown translated, but may be headed in Russian all the same.
        names.append(translate(title(limit.name.strip()), "ru"))
    return [*names, *_ALSO_CALLED.get(limit.name, ())]


def columns_of(table: Table, limit: Limit, others: Collection[str]) -> list[Column]:
    """`others` are the names of the part's other characteristics."""
    aliases = _ALSO_CALLED.get(limit.name, ())
    names = [name for name in names_of(limit, table) if name not in aliases] or [limit.name]
    return reading_columns(table, names, others, aliases=aliases)


def serials_in(table: Table, column: Column) -> list[str]:
    serials = table.filled_texts(column)
    if are_plain_names(serials):
        return serials
    checked = []
    for row, serial in enumerate(serials):
        try:
            checked.append(checked_name(serial))
        except BadInput as refusal:
            raise table.refusal(str(refusal), row, column) from None
    return checked


def values_in(
    table: Table, column: Column, limit: Limit
) -> tuple[list[Decimal | None], str | None]:
    """With their unit, if the file states one."""
    if limit.unit != YES_NO:
        return quantities(table, column, limit.unit, names_of(limit, table))
    texts = table.texts(column)
    answers: dict[str, Decimal | None] = {}
    for text in dict.fromkeys(texts):
        if (answer := answer_in(text)) is None and not is_blank(text):
            row = texts.index(text)
            problem = _("Write yes or no, not '{cell}'.", cell=table.shown(column, row))
            raise table.refusal(problem, row, column)
        answers[text] = None if answer is None else Decimal(answer)
    return [answers[text] for text in texts], None


def grade_in(table: Table, column: Column, row: int) -> str | None:
    if is_blank(text := table.texts(column)[row]):
        return None
    if grade := _GRADES.get(text.casefold()) or (answer_in(text) is False and NO_GRADE):
        return grade
    problem = _("Write 1, 2 or none, not '{cell}'.", cell=table.shown(column, row))
    raise table.refusal(problem, row, column)
