"""Takes a heading apart into a name and a unit."""

import re
import unicodedata
from dataclasses import dataclass

from bench.files.tables.units import unit_spelt

NO_UNIT = "-–—"
"""What stands in a row of units for a column that has none."""

_BRACKETED = re.compile(
    r"(?P<name>.*?)[\s,]*[(\[](?![0-9]+[)\]])(?P<unit>[^()\[\]]*)[)\]](?P<count>[ #._]*[0-9]+)?"
)
_COUNT = re.compile(r" ?(?:\b(?:no|nr) ?)?[0-9]+$|^[0-9]+ ?(?:st|nd|rd|th|й|е)\b ?")
_SEPARATOR = re.compile(r"\s+in\s+|[,/_\s]+")
_TOLERANCE = re.compile(r"[Øø⌀]?[0-9]+(?:[.,][0-9]+)? ?(?:±|\+/-) ?[0-9]+(?:[.,][0-9]+)? ?")
_SCALED = re.compile(r"(.+?)[ ,]+((?:[x×*] ?10+|[x×*]? ?10\^-?[0-9]+|0[.,]0*1) ?\(?[^\W\d]+\)?)")
"""A factor before a unit makes it another unit."""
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
    tiers: tuple[str, ...] = ()
    """Of a heading in two rows: the upper, which spans several columns, and the lower."""

    def __str__(self) -> str:
        return self.heading or str(self.index + 1)

    def is_called(self, name: str) -> bool:
        tiers = (words(tier) for tier in self.tiers if not tier.isdigit())
        return bool(self.heading) and words(name) in (self.name, words(self.heading), *tiers)

    @property
    def stem(self) -> str | None:
        """What it is one of, if it is numbered: `trial` for 'Trial 2'."""
        if not _COUNT.search(words(self.tiers[1]) if self.tiers else self.name):
            return None
        return words(self.tiers[0]) if self.tiers else _COUNT.sub("", self.name)

    def mentions(self, name: str) -> bool:
        return f" {words(name)} " in f" {words(self.heading)} "


def words(text: str) -> str:
    """Text with nothing left of its letter case, spacing and punctuation."""
    folded = unicodedata.normalize("NFKC", text).casefold().replace("ё", "е").replace("#", " no ")
    return " ".join(re.findall(r"[^\W_]+", folded))


def column_headed(index: int, heading: str, unit_below: str = "") -> Column:
    heading = " ".join(heading[:_LONGEST].split())
    name, unit = _split(unicodedata.normalize("NFKC", heading))
    if not unit and (unit := bare_unit(unit_below).strip(NO_UNIT)) and heading:
        heading += f" ({unit})"
    return Column(index, heading, words(name), unit_spelt(unit) or unit or None)


def column_under(index: int, upper: str, lower: str, unit_below: str = "") -> Column:
    (top, top_unit), (own, unit) = (_split(" ".join(t[:_LONGEST].split())) for t in (upper, lower))
    unit = unit or bare_unit(unit_below).strip(NO_UNIT) or top_unit
    heading = f"{top} {own} ({unit})" if unit else f"{top} {own}"
    return Column(
        index, heading, words(f"{top} {own}"), unit_spelt(unit) or unit or None, (top, own)
    )


def bare_unit(cell: str) -> str:
    return cell.strip().strip("()[]").strip()


def _split(heading: str) -> tuple[str, str]:
    heading = _TOLERANCE.sub("", heading).removesuffix("()").strip() or heading
    if (match := _SCALED.fullmatch(heading)) and unit_spelt(
        re.split("[0-9]", match[2])[-1].strip(" ()")
    ):
        return match[1], match[2]
    if match := _BRACKETED.fullmatch(heading):
        return f"{match['name']} {match['count'] or ''}".strip(), match["unit"].strip()
    for gap in _SEPARATOR.finditer(heading):
        if gap.start() and unit_spelt(heading[gap.end() :]):
            return heading[: gap.start()], heading[gap.end() :]
    name, comma, unit = heading.rpartition(",")
    return (name, unit.strip()) if comma else (heading, "")
