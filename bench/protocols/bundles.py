"""Labels for bundles of belts of one size and one length group (GOST 10286-75, 5.2)."""

from collections.abc import Iterator, Sequence
from itertools import chain
from typing import TypeVar

from acceptance.springs.points import AnySpring
from acceptance.wording import _
from bench.protocols.cells import day_text, listed
from bench.protocols.evidence import Evidence
from bench.protocols.heading import section_of
from bench.protocols.model import Block, Label, Labels

T = TypeVar("T")

_BLANK = "_" * 14
_MOST_SERIALS = 30


def bundle_labels(evidence: Evidence, size: int | None) -> list[Block]:
    """A label releases its belts, so it lists only those that every test has left fit."""
    if evidence.superseded_by or isinstance(evidence.part, AnySpring):
        return []
    groups, grades = evidence.attribute("group"), evidence.attribute("grade")
    options, whole = evidence.planned("options"), evidence.whole
    stamp = _("Inspection stamp") if evidence.part and not whole.missing_checks else ""

    def label(serials: Sequence[str], sets: Sequence[int]) -> Label:
        """What the plan does not say is left to be filled in by hand."""
        pairs = [
            (_("Maker"), options.get("maker", _BLANK)),
            *section_of(evidence),
            (_("Group"), groups.get(serials[0])),
            (_("Grade"), listed(sorted(grades[each] for each in serials if each in grades))),
            (_("Number of belts"), str(len(serials))),
            (_("Matched set"), listed(map(str, sets))),
            (_("Made"), day_text(str(options.get("made", _BLANK)))),
            (_("Lot"), str(evidence.entry.lot)),
        ]
        few = listed(serials if len(serials) <= _MOST_SERIALS else [])
        given = [(name, text) for name, text in pairs if text]
        return Label(evidence.entry.part, given, few, stamp, evidence.statement)

    labels = [label(*bundle) for bundle in _bundles(evidence, groups, grades, size)]
    return [Labels(labels)] if labels else []


def _bundles(
    evidence: Evidence, groups: dict[str, str], grades: dict[str, str], size: int | None
) -> Iterator[tuple[Sequence[str], Sequence[int]]]:
    """Whole sets with their numbers, then the other belts. A set that spans groups is split."""
    sets: dict[str | None, dict[int, tuple[str, ...]]] = {}
    for number, each in enumerate(evidence.sets, start=1):
        own = {groups.get(serial) for serial in each.serials}
        if len(own) == 1:
            sets.setdefault(own.pop(), {})[number] = each.serials
    bundled = {serial for alike in sets.values() for serial in chain(*alike.values())}
    for alike in sets.values():
        numbers = list(alike)
        for some in _cut(numbers, max(1, (size or 0) // len(alike[numbers[0]]))):
            yield [serial for number in some for serial in alike[number]], some
    loose: dict[tuple[int, str, str], list[str]] = {}
    for serial in evidence.whole.fit:
        if (group := groups.get(serial)) and serial not in bundled:
            loose.setdefault((len(group), group, grades.get(serial, "")), []).append(serial)
    for _key, serials in sorted(loose.items()):
        yield from ((belts, ()) for belts in _cut(serials, size or len(serials)))


def _cut(items: list[T], size: int) -> list[list[T]]:
    return [items[first : first + size] for first in range(0, len(items), size)]
