"""Takes a heading apart into a name and a unit."""

import re
import unicodedata
from dataclasses import dataclass

from bench.files.tables.units import unit_spelt

NO_UNIT = "-–—"
"""What stands in a row of units for a column that has none."""

_BRACKETED = re.compile(r"(?P<name>.*?)[\s,]*[(\[](?P<unit>[^()\[\]]*)[)\]]", re.DOTALL)
_SEPARATOR = re.compile(r"\s+in\s+|[,/_\s]+")
_LONGEST = 200


@dataclass(frozen=True)
class Column:
    index: int
    heading: str
    """As it was written, with any unit from the row below. Empty if the table has none."""
    name: str
    """The heading's `words`, less its unit."""
    unit: str | None
    """In our spelling if it is a known one, or else as it was written."""

    def __str__(self) -> str:
        return self.heading or str(self.index + 1)

    def is_called(self, name: str) -> bool:
        return bool(self.heading) and words(name) in (self.name, words(self.heading))

    def mentions(self, name: str) -> bool:
        return f" {words(name)} " in f" {words(self.heading)} "


def words(text: str) -> str:
    """Text with nothing left of its letter case, spacing and punctuation."""
    folded = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е")
    return " ".join(re.findall(r"[^\W_]+", folded))


def column_headed(index: int, heading: str, unit_below: str = "") -> Column:
    heading = " ".join(heading[:_LONGEST].split())
    name, unit = _split(unicodedata.normalize("NFKC", heading))
    if not unit and (unit := bare_unit(unit_below).strip(NO_UNIT)) and heading:
        heading += f" ({unit})"
    return Column(index, heading, words(name), unit_spelt(unit) or unit or None)


def bare_unit(cell: str) -> str:
    return cell.strip().strip("()[]").strip()


def _split(heading: str) -> tuple[str, str]:
    if match := _BRACKETED.fullmatch(heading):
        return match["name"], match["unit"].strip()
    for gap in _SEPARATOR.finditer(heading):
        if gap.start() and unit_spelt(heading[gap.end() :]):
            return heading[: gap.start()], heading[gap.end() :]
    name, comma, unit = heading.rpartition(",")
    return (name, unit.strip()) if comma else (heading, "")
