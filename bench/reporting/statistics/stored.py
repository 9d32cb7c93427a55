"""Draws a study's data from the records. Real and simulated results are never mixed."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date
from typing import NamedTuple

from acceptance import BadInput, Limit
from acceptance.statistics.gauge import Trial
from acceptance.statistics.yields import Attempt
from acceptance.units import YES_NO
from acceptance.wording import _, joined, suggestion
from bench.lab.revisions import Stated, differ, stated_in
from bench.records.entries import Result, day_of
from bench.records.query import Query
from bench.records.store import Records
from bench.reporting.conditions import characteristics
from bench.reporting.documents import number
from bench.reporting.figures import title_with_unit
from bench.reporting.statistics.series import Series, by_label, by_size

_SUBGROUPS: dict[str, Callable[[Result], str]] = {
    "lot": lambda result: result.lot or "—",
    "day": lambda result: f"{result.recorded_at.astimezone():%Y-%m-%d}",
    "operator": lambda result: result.operator,
    "station": lambda result: result.station,
}


class _Reading(NamedTuple):
    specimen: tuple[str | None, str]
    label: str
    value: float
    part: str
    day: date


def stored_series(
    records: Records,
    query: Query,
    name: str | None = None,
    subgroup: str | None = None,
    size: int = 1,
) -> Series:
    """Each part counts once, with its first value: retests are mostly of the bad ones."""
    if subgroup is not None and subgroup not in _SUBGROUPS:
        advice = suggestion(subgroup, _SUBGROUPS)
        raise BadInput(
            _("Results have no subgroup '{name}'. {advice}", name=subgroup, advice=advice)
        )
    limit, readings = _readings(records, query, name, _SUBGROUPS[subgroup or "lot"])
    firsts: dict[Hashable, _Reading] = {}
    for reading in readings:
        firsts.setdefault(reading.specimen, reading)
    if subgroup:
        subgroups = by_label((each.label, each.value) for each in firsts.values())
    else:
        subgroups = by_size([each.value for each in firsts.values()], size)
    quantity = title_with_unit(limit.name, limit.unit)
    bounds = number(limit.lower), number(limit.upper)
    days = sorted({each.day for each in readings})
    period = joined(" … ", dict.fromkeys((days[0], days[-1])))
    subject = joined(" · ", (readings[0].part, query.lot and _("Lot {lot}", lot=query.lot), period))
    serials = () if subgroup else tuple(each.specimen[1] for each in firsts.values())[::size]
    return Series(quantity, subgroups, *bounds, bool(query.simulated), subject, serials)


def stored_trials(
    records: Records, query: Query, name: str | None = None
) -> tuple[list[Trial], float | None]:
    """Each serial is a part of the study. With them comes the width of the tolerance."""
    limit, readings = _readings(records, query, name, _SUBGROUPS["operator"])
    trials = [Trial(" ".join(filter(None, r.specimen)), r.label, r.value) for r in readings]
    if limit.lower is None or limit.upper is None:
        return trials, None
    return trials, float(limit.upper - limit.lower)


def stored_attempts(records: Records, query: Query) -> Iterator[Attempt]:
    """Less any retest whose first attempt the query happens to leave out."""
    may_hide = query.since or query.last or query.station or query.verdict
    results = _concluded(records, query)
    for result in _of_one_drawing(results) if query.part else results:
        if not may_hide or _is_first(records, result):
            specimen = (result.part, result.lot, result.serial)
            yield Attempt(specimen, _test(result), result.verdict, result.failures)


def _test(result: Result) -> tuple[str, bool]:
    return result.procedure, result.repeat


def _is_first(records: Records, result: Result) -> bool:
    visits = records.results(Query(serial=result.serial, simulated=result.simulated))
    alike = [
        each.id
        for each in visits
        if (each.part, each.lot, _test(each)) == (result.part, result.lot, _test(result))
        and not each.verdict.stopped
    ]
    return alike[0] == result.id


def _concluded(records: Records, query: Query) -> Iterator[Result]:
    """Simulated results are taken only if they are asked for, and then no others."""
    found = False
    for result in records.results(replace(query, simulated=bool(query.simulated))):
        if not result.verdict.stopped:
            found = True
            yield result.decided
    if found:
        return
    if query.simulated is None and list(records.results(replace(query, simulated=True, last=1))):
        raise BadInput(_("Only simulated results match. Add --simulated to study those."))
    raise BadInput(_("No finished test in {folder} matches.", folder=records.place))


def _of_one_drawing(results: Iterable[Result]) -> Iterator[Result]:
    """Raises `BadInput` where a part file was changed and kept its revision."""
    seen: dict[str, dict[str, Stated]] = {}
    for result in results:
        stated, earlier = stated_in(result), seen.setdefault(result.part, {})
        if differ(stated, earlier):
            raise BadInput(
                _(
                    "These results judge {part} by different limits, so they cannot be pooled. "
                    "The limits change at record {id}. Choose by lot or by date.",
                    part=result.part,
                    id=result.id,
                )
            )
        earlier |= stated
        yield result


def _readings(
    records: Records, query: Query, name: str | None, label: Callable[[Result], str]
) -> tuple[Limit, Sequence[_Reading]]:
    parts: dict[str, None] = {}
    limits: dict[str, Limit] = {}
    readings: dict[str, list[_Reading]] = {}
    for result in _of_one_drawing(_concluded(records, query)):
        parts[result.part] = None
        for taken in characteristics(result):
            if taken.value is not None and taken.limit.unit != YES_NO:
                limits[taken.name] = taken.limit
                reading = _Reading(
                    (result.lot, result.serial),
                    label(result),
                    float(taken.value),
                    result.part,
                    day_of(result.recorded_at),
                )
                readings.setdefault(taken.name, []).append(reading)
    if len(parts) > 1:
        listed = ", ".join(f"'{part}'" for part in list(parts)[:5])
        raise BadInput(_("Choose one part with --part, such as {examples}.", examples=listed))
    if not limits:
        raise BadInput(_("These results hold no measured values."))
    if (name := name or next(iter(limits))) not in limits:
        advice = suggestion(name, limits)
        raise BadInput(
            _("These results have no value '{name}'. {advice}", name=name, advice=advice)
        )
    return limits[name], readings[name]
