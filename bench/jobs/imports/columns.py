"""Finds the column of each characteristic, and reads it."""

from decimal import Decimal

from acceptance import BadInput, Limit
from acceptance.units import YES_NO
from acceptance.wording import _
from bench.files.names import are_plain_names, checked_name
from bench.files.tables import Column, Table
from bench.language import translate
from bench.reporting.figures import title

SERIAL = (
    *("serial", "serial number", "serial no", "s/n", "sn"),
    *("серийный номер", "серийный №", "заводской номер", "заводской №", "зав. №", "номер", "№"),
)
PART = ("part", "designation", "обозначение", "изделие", "деталь")
USUAL = ("serial", "номер", *PART, "length", "force", "diameter", "длина", "усилие", "диаметр")
"""Words by which the row of headings is known."""

_ALSO_CALLED = {
    "control_force": ("force", "load", "контрольная сила", "усилие", "сила", "нагрузка"),
    "length": ("design length", "расчётная длина"),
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
_ANSWERS: dict[str, Decimal | None] = {
    **dict.fromkeys(("1", "yes", "y", "ok", "pass", "true", "да", "годен", "истина"), Decimal(1)),
    **dict.fromkeys(("0", "no", "n", "nok", "fail", "false", "нет", "брак", "ложь"), Decimal(0)),
    **dict.fromkeys(("", "-", "–", "—", "n/a", "н/д")),
}


def column_of(table: Table, limit: Limit) -> Column | None:
    names = [limit.name]
    if not all(column.heading.isascii() for column in table.columns):
        names.append(translate(title(limit.name), "ru"))
    return table.find(*names, *_ALSO_CALLED.get(limit.name, ()))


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


def values_in(table: Table, column: Column, limit: Limit) -> list[Decimal | None]:
    """In the column's own unit."""
    if limit.unit != YES_NO:
        return table.numbers(column)
    answers = list(map(str.casefold, table.texts(column)))
    for row, answer in enumerate(answers):
        if answer not in _ANSWERS:
            problem = _("Write yes or no, not '{cell}'.", cell=table.shown(column, row))
            raise table.refusal(problem, row, column)
    return [_ANSWERS[answer] for answer in answers]
