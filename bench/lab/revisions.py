"""Tells when one name and revision has stood for two sets of limits."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from typing import NamedTuple

from acceptance import Limit, Specification
from acceptance.drawings import is_drawing_designation
from acceptance.limits import GIVEN
from acceptance.wording import _
from bench.files.parts import part_named
from bench.lab.library import Library
from bench.records.entries import PartStatus, Result
from bench.records.query import Query
from bench.records.store import Records


class Stated(NamedTuple):
    figures: tuple[str | Decimal | None, ...]
    is_drawn: bool
    """Whether the drawing gives it. Any other may change with a test's options."""


def stated_in(source: Result | Specification) -> dict[str, Stated]:
    """Its limits and conditions by name. A standard's part has none that a lab could change."""
    if not is_drawing_designation(source.part):
        return {}
    if isinstance(source, Result):
        return _stated(source.part, (each.limit for each in source.measurements), source.conditions)
    conditions = tuple(each.name for each in source.conditions)
    return _stated(source.part, (*source.limits, *source.conditions), conditions)


def differ(one: dict[str, Stated], other: dict[str, Stated]) -> bool:
    pairs = ((one[name], other[name]) for name in one.keys() & other.keys())
    return any(a.figures != b.figures and (a.is_drawn or b.is_drawn) for a, b in pairs)


def note_on_other_limits(
    records: Records, specification: Specification, procedure: str, simulated: bool
) -> tuple[str, ...]:
    """For a loose part file. A try on the simulator casts no doubt on a real test."""
    if not (own := stated_in(specification)):
        return ()
    query = Query(part=specification.part, simulated=None if simulated else False)
    others: list[Result | Specification] = [
        *_in_library(records, specification.part),
        *_first_and_last(records, query),
        *_first_and_last(records, replace(query, procedure=procedure)),
    ]
    if not any(differ(own, stated_in(other)) for other in others):
        return ()
    note = _(
        "{part} is on record with other limits than these. Raise the revision of a changed part.",
        part=specification.part,
    )
    return (note,)


def _stated(part: str, limits: Iterable[Limit], conditions: tuple[str, ...]) -> dict[str, Stated]:
    # A procedure sets the bounds of a condition that the drawing leaves without any.
    return {
        each.name: Stated(
            (each.unit, each.nominal)
            if each.name in conditions
            else (each.unit, each.lower, each.upper),
            each.source.status == GIVEN and part.startswith(each.source.standard),
        )
        for each in limits
    }


def _in_library(records: Records, designation: str) -> Iterator[Specification]:
    for each in Library(records).revisions:
        is_same = f"{designation} (".startswith(f"{each.title} (")  # Whatever its base.
        if is_same and each.status is not PartStatus.DRAFT:
            yield part_named(each.definition).specification


def _first_and_last(records: Records, query: Query) -> list[Result]:
    return [*islice(records.find(Result, query), 1), *records.find(Result, replace(query, last=1))]
