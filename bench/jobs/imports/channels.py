"""Finds force and travel among the channels of a testing machine."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal

from acceptance.wording import _
from bench.files.tables import Column, Table, quantities
from bench.files.tables.headings import words
from bench.files.tables.numbers import is_number
from bench.files.tables.units import all_converted, unit_spelt, units_like

SPECIMEN = (
    *("specimen", "sample", "serial", "spring", "probe", "prüfling", "feder"),
    *("образец", "пружина", "試料", "試験片"),
)

_ASIDE = {
    *("rate", "speed", "velocity", "step", "cycle", "temperature", "temp", "setpoint", "set"),
    *("command", "target", "limit", "unit", "max", "maximum", "peak", "fmax", "at", "break"),
    *("скорость", "макс", "максимальная", "максимальное"),
}
"""Words of a setting or a result, and not of a channel."""
_SIZES = {
    *("width", "thickness", "diameter", "od", "breite", "dicke", "durchmesser"),
    *("ширина", "толщина", "диаметр", "幅", "厚さ"),
}
_OTHER_UNIT = re.compile(
    r".*[/°%].*|[kmgкм]?(?:pa|па)|[kp]si|[mµμ]?[vaв]|m?s|мс|k?hz|n ?·?m|j|c|msec|seg|sek",
    re.IGNORECASE,
)
"""Of what is surely neither force nor travel."""
_COUNTING = ("no", "ii", "iii", "iv", "retest", "repeat", "left", "right")
_MACHINES_OWN = {"absolute", "absolut", "crosshead", "traversenweg", "machine", "raw", "траверсы"}


@dataclass(frozen=True)
class Choice:
    """What the user says of one of the two columns."""

    column: str | None = None
    unit: str | None = None


@dataclass(frozen=True)
class Channel:
    option: str
    unit: str
    names: tuple[str, ...]

    def likely(self, columns: Sequence[Column]) -> list[Column]:
        """Those that are named so, whatever their unit. Failing these, those with its unit."""
        units = units_like(self.unit)
        kept = [each for each in columns if _ASIDE.isdisjoint(_stem(each))]
        named = [
            each
            for each in kept
            if not set(self.names).isdisjoint(_stem(each))
            and (each.unit in (*units, None) or _has_strange_unit(each))
        ]
        return named or self._by_unit(kept)

    def _by_unit(self, columns: Sequence[Column]) -> list[Column]:
        """Beside a unit that is not known, only a symbol such as F or s will do."""
        strange = any(map(_has_strange_unit, columns))
        return [
            each
            for each in columns
            if each.unit in units_like(self.unit)
            and _SIZES.isdisjoint(_stem(each))
            and not (strange and len(each.name) > 2)
        ]

    def columns(self, table: Table, chosen: str | None) -> list[Column]:
        """Several, where specimens stand side by side."""
        if chosen is not None:
            table.taken |= dict.fromkeys(found := table.chosen(chosen), self.option)
        else:
            told = table.told(self.option)
            found = table.take(
                self.option, table.matching(self.option) if told else self._best(table)
            )
        if not found:
            raise self.unsettled(table)
        return found

    def unsettled(self, table: Table) -> Exception:
        return table.refusal(
            _(
                "The headings do not settle which column to take. Give --{option} with the "
                "heading or the number of one. The columns are: {columns}.",
                option=self.option,
                columns=table.listing(),
            )
        )

    def values(self, table: Table, column: Column, chosen: str | None) -> Sequence[Decimal | None]:
        units = units_like(self.unit)
        values, stated = quantities(table, column, self.unit, self.names)
        unit = stated if chosen is None else unit_spelt(chosen)
        if unit is None or unit not in units:
            problem = _(
                "Its unit is missing or not known. Give --{option}-unit, one of: {choices}.",
                option=self.option,
                choices=", ".join(units),
            )
            raise table.refusal(problem, column=column)
        if stated in units and stated != unit:
            table.note(
                _("Column '{column}' was read in {unit}, as told.", column=column, unit=unit)
            )
        table.units[column] = unit
        return all_converted(values, unit, self.unit)

    def _best(self, table: Table) -> list[Column]:
        filled = [each for each in table.columns if any(map(is_number, table.texts(each)))]
        likely = self.likely(filled) or self._by_unit(filled)
        named = [each for each in filled if " ".join(_stem(each)) in self.names]
        if named and not any(set(self.names) & set(_stem(each)) for each in likely):
            return []  # It is there, but in a unit of something else.
        series: dict[tuple[str, ...], list[Column]] = {}
        for column in likely:
            alike = series.setdefault(_stem(column), [])
            # The same channel again in another unit is no other specimen.
            before = [each for each in alike[-1:] if each.index == column.index - 1]
            if not any(each.name == column.name and each.unit != column.unit for each in before):
                alike.append(column)
        ranks = {stem: self._rank(table, stem, columns[0]) for stem, columns in series.items()}
        best = [stem for stem, rank in ranks.items() if rank == max(ranks.values())]
        if len(best) != 1 or any(len(each) < len(series[best[0]]) for each in series.values()):
            return []
        taken = series[best[0]][0]
        rivals = (series[stem][0] for stem in series if ranks[stem][:3] == ranks[best[0]][:3])
        if self is FORCE and any(
            _sizes(table, each) != _sizes(table, taken) for each in rivals if each != taken
        ):
            return []  # Another force may be another specimen's.
        if others := [f"'{each}'" for each in likely if each not in series[best[0]]]:
            note = _(
                "Other channels, which --{option} may choose: {names}.",
                option=self.option,
                names=", ".join(others[:10]),
            )
            table.note(note)
        return series[best[0]]

    def _rank(self, table: Table, stem: tuple[str, ...], column: Column) -> tuple[bool, ...]:
        """A unit plays no part, so that one which is not known cannot make another column win."""
        return (
            len(set(table.texts(column)) - {""}) > 1,
            any(word.startswith(("standard", "стандартн")) for word in stem),
            _MACHINES_OWN.isdisjoint(stem),
            len(stem) == 1,
            "position" not in stem or not table.texts(column)[0].lstrip("-+0")[:1].isdigit(),
        )


def _stem(column: Column) -> tuple[str, ...]:
    """Its words, less those that only tell one specimen from another."""
    name = words(column.tiers[1]) if column.tiers else column.name
    found = re.findall(r"[^\W\d]+", name)
    kept = (w for w in found if w in "xyz" or (len(w) > 1 and w not in (*SPECIMEN, *_COUNTING)))
    return tuple(kept) or (() if set(found) & set(SPECIMEN) else tuple(found))


def _sizes(table: Table, column: Column) -> list[str]:
    return [text.lstrip("-") for text in table.texts(column)]


def _has_strange_unit(column: Column) -> bool:
    return bool(column.unit and not (unit_spelt(column.unit) or _OTHER_UNIT.fullmatch(column.unit)))


FORCE = Channel(
    "force",
    "N",
    (
        *("force", "load", "kraft", "standardkraft", "last"),
        *("сила", "усилие", "нагрузка", "荷重", "試験力"),
    ),
)
TRAVEL = Channel(
    "travel",
    "mm",
    (
        *("travel", "displacement", "extension", "deflection", "deformation", "elongation"),
        *("position", "stroke", "distance", "height", "crosshead", "disp", "defl"),
        *("weg", "standardweg", "traversenweg", "federweg", "verformung"),
        *("ход", "перемещение", "деформация", "положение", "высота", "変位", "ストローク"),
    ),
)
