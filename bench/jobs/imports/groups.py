"""Judges the rows of one part."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from decimal import Decimal

from acceptance import Limit, Measurement, Specification, Verdict
from acceptance.base_part import BasePart
from acceptance.belts.mounting import AnyBelt
from acceptance.bulk import Values, judge_all, values_of, worst_readings
from acceptance.groups import Groups, SetClass
from acceptance.springs.points import AnySpring
from acceptance.verdict import worst
from acceptance.wording import _, joined
from bench.files.tables import Column, Table
from bench.jobs.imports.columns import GRADE, NO_GRADE, columns_of, grade_in, values_in
from bench.jobs.imports.samples import Sample, sample_of
from bench.jobs.imports.units import in_unit_of, unsigned
from bench.reporting.figures import title, value_text

_GRADED = "appearance"
_NEAR_FREE = Decimal("0.05")


@dataclass(frozen=True)
class Group:
    """A row's place in `rows` is its place in the values and verdicts."""

    part: BasePart
    specification: Specification
    rows: Sequence[int]
    columns: Mapping[str, Values]
    verdicts: Sequence[Verdict]
    grouping: Groups | None = None
    samples: Sequence[Sample] = ()
    grades: Sequence[str | None] = ()

    def values(self, place: int) -> dict[str, Decimal]:
        return values_of(self.columns, place)

    def asked_of(self, place: int) -> Specification:
        """Less the checks of which a sample has cleared the part."""
        cleared = {s.check for s in self.samples if s.clears and s.values[place] is None}
        asked = self.specification.only(self.columns.keys() - cleared) if cleared else None
        return asked if asked and asked.limits else self.specification

    def measurements(self, place: int) -> tuple[Measurement, ...]:
        return self.asked_of(place).judge(self.values(place))

    def length_group(self, place: int) -> str | None:
        """Only a belt that has passed has one."""
        if self.grouping is None or self.verdicts[place] is not Verdict.PASS:
            return None
        value = self.columns[self.grouping.characteristic][place]
        return None if value is None else self.grouping.of(value)

    def attributes(self, place: int) -> dict[str, str]:
        found = {
            "group": self.length_group(place),
            "grade": self.grades[place] if self.grades else None,
        }
        return {name: text for name, text in found.items() if text}


class GroupReader:
    """Reads each column once, however many parts share it."""

    def __init__(self, table: Table, set_class: SetClass) -> None:
        self._table = table
        self._set_class = set_class
        self._read: dict[tuple[Column, str], tuple[Values, str | None]] = {}

    def group(self, part: BasePart, rows: Sequence[int]) -> Group:
        whole = _as_held(part)
        notes = list(whole.notes)
        columns = self._columns(part, whole, rows, notes)
        grades = self._grades(part, rows, columns, notes)
        of_lot = part.ambient_limits(columns)
        notes += _on_conditions(
            [each for each in whole.conditions if each.name not in columns and each not in of_lot]
        )
        specification = replace(whole.only(columns), notes=tuple(notes))
        if not specification.limits:
            specification = replace(specification, conditions=())
            return Group(part, specification, rows, {}, [Verdict.INCOMPLETE] * len(rows))
        sizes = part.sample_sizes(len(rows), [limit.name for limit in specification.limits])
        samples = [
            sample_of(specification[check], columns[check], size)
            for check, size in sizes.items()
            if None in columns[check]
        ]
        for sample in samples:
            self._table.note(sample.note)
        grouping = part.groups(self._set_class)
        if grouping and grouping.characteristic not in columns:
            grouping = None
        verdicts = judge_all(specification, columns)
        group = Group(part, specification, rows, columns, verdicts, grouping, samples, grades)
        for place, verdict in enumerate(verdicts if samples else ()):
            if verdict is Verdict.INCOMPLETE:
                verdicts[place] = worst(each.verdict for each in group.measurements(place))
        return group

    def _columns(
        self, part: BasePart, whole: Specification, rows: Sequence[int], notes: list[str]
    ) -> dict[str, Values]:
        columns: dict[str, Values] = {}
        limits = whole.limits + whole.conditions
        for limit in limits:
            others = [each.name for each in limits if each != limit]
            found = columns_of(self._table, limit, others)
            if limit in whole.conditions:
                found = [each for each in found if not self._is_another(part, limit, each, others)]
            self._table.take(limit.name, found)
            if not found or (
                limit in whole.conditions and (limit.lower, limit.upper) == (None, None)
            ):
                continue
            readings, remarks = zip(
                *(self._values(each, limit, rows) for each in found), strict=True
            )
            notes += filter(None, dict.fromkeys(remarks))
            columns[limit.name] = (
                readings[0] if len(found) == 1 else worst_readings(limit, readings)
            )
            if len(found) > 1:
                notes.append(
                    _(
                        "{name}: each part has {count} readings, and the worst is shown.",
                        name=title(limit.name),
                        count=len(found),
                    )
                )
        return columns

    def _is_another(self, part: BasePart, held: Limit, column: Column, others: list[str]) -> bool:
        """A bare 'height' may be a characteristic, or the spring's free height."""
        if column.is_called(held.name) or self._table.told(held.name):
            return False
        if any(map(column.is_called, others)):
            return True
        if not isinstance(part, AnySpring) or held.unit != "mm":
            return False
        values, unit = values_in(self._table, column, held)
        heights_mm = filter(None, in_unit_of(held, values, unit or "mm", self._table, column)[0])
        return all(abs(each / part.free_height_mm - 1) < _NEAR_FREE for each in heights_mm)

    def _values(self, column: Column, limit: Limit, rows: Sequence[int]) -> tuple[Values, str]:
        if (key := (column, limit.unit)) not in self._read:
            self._read[key] = values_in(self._table, column, limit)
        values, unit = self._read[key]
        if len(rows) < len(values):
            values = [values[row] for row in rows]
        values = unsigned(limit, values, self._table, column)
        return in_unit_of(limit, values, unit, self._table, column)

    def _grades(
        self, part: BasePart, rows: Sequence[int], columns: dict[str, Values], notes: list[str]
    ) -> list[str | None]:
        """As at the bench, a belt that misses every grade fails on appearance."""
        graded = isinstance(part, AnyBelt) and part.grade_question
        if not graded or (column := self._table.find(*GRADE)) is None:
            return []
        grades = [grade_in(self._table, column, row) for row in rows]
        if not any(grades):
            return []
        if _GRADED not in columns:
            notes.append(_("Appearance is judged by the grade alone."))
        looks = columns.get(_GRADED) or [Decimal(True)] * len(rows)
        columns[_GRADED] = [
            Decimal(False) if grade == NO_GRADE or look == 0 else look if grade else None
            for grade, look in zip(grades, looks, strict=True)
        ]
        return [
            grade if look else None for grade, look in zip(grades, columns[_GRADED], strict=True)
        ]


def _as_held(part: BasePart) -> Specification:
    """With the tolerances to which a bench would hold a spring's heights."""
    stated = part.specification
    if not isinstance(part, AnySpring):
        return stated
    held = {point.condition: part.held_at(point) for point in part.points}
    conditions = (
        held.get(each.name, each) if (each.lower, each.upper) == (None, None) else each
        for each in stated.conditions
    )
    return replace(stated, conditions=tuple(conditions))


def _on_conditions(conditions: Sequence[Limit]) -> list[str]:
    named = [
        title(each.name).lower() + " — " + value_text(each, each.nominal)
        for each in conditions
        if each.nominal is not None
    ]
    note = _("Conditions not checked: {conditions}.", conditions=joined(", ", named))
    return [note] if named else []
