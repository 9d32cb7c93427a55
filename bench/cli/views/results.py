"""Results and lots on the screen."""

from collections import Counter
from collections.abc import Callable, Iterable
from typing import Any

from acceptance import Measurement, Verdict
from acceptance.decision_rules import DecisionRule
from acceptance.units import plain, quantity
from acceptance.verdict import worst
from acceptance.wording import _, joined
from bench.cli.reply import DONE, print_json, status_of
from bench.cli.screen import badge, say, styled, table
from bench.cli.views.calibrations import show_calibration, show_master_checks
from bench.cli.views.dispositions import disposition_badge, show_grounds
from bench.cli.views.issues import show_confirmation, show_issues
from bench.cli.views.library import show_accounts, show_parts
from bench.records.entries import (
    AccountChange,
    Calibration,
    Confirmation,
    Entry,
    Fork,
    Issue,
    Judgement,
    LotResult,
    MasterCheck,
    PartChange,
    Result,
    Review,
    standing,
)
from bench.reporting.calibrations import standing_text
from bench.reporting.documents import (
    Document,
    account_document,
    calibration_document,
    confirmation_document,
    issue_document,
    lot_document,
    master_check_document,
    part_document,
    result_document,
    review_document,
)
from bench.reporting.figures import (
    bounds_text,
    column_decimals,
    named,
    split_aside,
    title,
    titles,
    uncertainty_text,
    value_text,
    verdict_text,
)
from bench.reporting.forks import fork_document, fork_text
from bench.reporting.progress import interruption_text


def conclude(entry: Entry, as_json: bool) -> int:
    """Show a stored entry, and give the exit status that its verdict calls for."""
    document, show = _VIEWS[type(entry)]
    print_json(document(entry)) if as_json else show(entry)
    return status_of(entry.verdict) if isinstance(entry, Judgement) else DONE


def show_result(result: Result) -> None:
    _heading(result, _("Serial {serial}", serial=result.serial))
    judged: list[tuple[str, ...]] = [
        (
            title(m.name),
            value_text(m.limit, m.value),
            _uncertainty(m),
            bounds_text(m.limit, m.name in result.conditions),
            badge(m.verdict),
        )
        for m in result.measurements
    ]
    observed = [(title(o.name), quantity(o.value, o.unit)) for o in result.observations]
    headings = (_("Characteristic"), _("Value"), _("Uncertainty"), _("Limits"), _("Verdict"))
    table(headings, [*judged, *observed])
    say(*(named(name, text) for name, text in result.decided.attributes.items()))
    _footnotes([result])
    if result.review:
        say(_decision(result.review))
    _verdict(result, badge(result.verdict), _duration(result.duration_s))


def show_lot(lot: LotResult) -> None:
    _heading(lot, _("Lot {lot}", lot=lot.lot))
    limits = {m.name: m.limit for result in lot.results for m in result.measurements}
    for name in limits:
        of_name = [m for result in lot.results for m in result.measurements if m.name == name]
        least_sure = max(of_name, key=lambda taken: taken.uncertainty or 0)
        is_condition = any(name in result.conditions for result in lot.results)
        bounds = named(name, bounds_text(least_sure.limit, is_condition))
        say(bounds + " · " + _uncertainty(least_sure) if least_sure.uncertainty else bounds)
    decimals = column_decimals(m for result in lot.results for m in result.measurements)
    labels = [
        name
        for name in ("group", "grade")
        if any(name in r.decided.attributes for r in lot.results)
    ]
    rows: list[tuple[str, ...]] = [
        (
            result.serial + (" " + _("(repeat)") if result.repeat or result.retest else ""),
            *_cells(result, decimals),
            *(result.attributes.get(name, "") for name in labels),
            badge(result.verdict),
        )
        for result in (each.decided for each in lot.results)
    ]
    if rows:
        table((_("Serial"), *map(title, [*limits, *labels]), _("Verdict")), rows)
    if lot.sets:
        sets = [
            (str(number), ", ".join(each.serials), quantity(each.spread_mm, "mm"))
            for number, each in enumerate(lot.sets, start=1)
        ]
        table((_("Matched set"), _("Belts"), _("Spread")), sets)
    _footnotes(lot.results)
    show_lot_verdict(lot)


def show_lot_verdict(lot: LotResult) -> None:
    say(
        *(f"{review.serial or lot.lot}: " + _decision(review) for review in lot.reviews),
        *lot.reasons,
    )
    show_grounds(lot)
    by_part: dict[int, list[Verdict]] = {}
    for result in standing(lot.results):
        by_part.setdefault(result.unit, []).append(result.decided.verdict)
    verdicts = (worst([v for v in each if not v.stopped] or each) for each in by_part.values())
    counts = Counter(verdict_text(verdict).lower() for verdict in verdicts)
    tally = joined(", ", (f"{count} " + word for word, count in counts.items()))
    _verdict(lot, disposition_badge(lot), tally)


def show_review(review: Review) -> None:
    serial, lot = review.serial, review.lot
    _heading(review, _("Serial {serial}", serial=serial) if serial else _("Lot {lot}", lot=lot))
    say(*(named(name, text) for name, text in review.attributes.items()))
    say(_decision(review))
    _verdict(review, badge(review.verdict), _("closes the review of {id}", id=review.result_id))


def _duration(seconds: float) -> str:
    if seconds < 3600:
        return _("in {seconds:.1f} s", seconds=seconds)
    return _("in {hours:.2f} h", hours=seconds / 3600)


def _decision(review: Review) -> str:
    return _(
        "{verdict}, as decided by {operator}: '{reason}'",
        verdict=verdict_text(review.verdict),
        operator=review.operator,
        reason=review.reason,
    )


def _overridden(result: Result) -> list[str]:
    if result.override is None:
        return []
    name, reason = result.override.by, result.override.reason
    return [
        *(standing_text(each) for each in result.calibrations if each.status.blocks),
        _("Overridden by {operator}: '{reason}'", operator=name, reason=reason),
    ]


def _uncertainty(taken: Measurement) -> str:
    text = split_aside(uncertainty_text(taken))[0]
    if taken.uncertainty_ratio is None:
        return text
    return _("{uncertainty}, TUR {ratio}", uncertainty=text, ratio=plain(taken.uncertainty_ratio))


def _cells(result: Result, decimals: dict[str, int]) -> list[str]:
    cells = dict.fromkeys(decimals, "")
    for taken in result.measurements:
        text = split_aside(value_text(taken.limit, taken.value, decimals[taken.name]))[0]
        cells[taken.name] = styled(text, style="red" if result.failed(taken.name) else "")
    return list(cells.values())


def _heading(entry: Judgement, which: str) -> None:
    say("", f"{entry.part} · {entry.procedure} · " + which, style="bold")


def _footnotes(results: Iterable[Result]) -> None:
    notes: dict[str, list[str]] = {}
    unchecked: dict[str, None] = {}
    checked, count = set(), 0
    for result in results:
        count += 1
        unusual = result.decision_rule is not DecisionRule.SIMPLE
        rule = result.decision_rule.description if unusual else None
        for note in filter(None, (result.problem, *result.notes, rule, *_overridden(result))):
            notes.setdefault(note, []).append(result.serial)
        unchecked |= dict.fromkeys(result.unchecked)
        checked |= set(result.values)
    for note, serials in notes.items():
        say(note if len(serials) == count else f"{', '.join(serials)}: " + note)
    if names := [name for name in unchecked if name not in checked]:
        say(_("Not checked: {names}.", names=titles(names)))


def _verdict(entry: Judgement, word: str, detail: str) -> None:
    say(*map(interruption_text, entry.interruptions))
    mark = _("SIMULATED") if entry.simulated else ""
    rest = joined(" · ", (mark, detail, _("record {id}", id=entry.id)))
    say(word + " · " + rest)


_VIEWS: dict[type[Entry], tuple[Callable[[Any], Document], Callable[[Any], None]]] = {
    Result: (result_document, show_result),
    LotResult: (lot_document, show_lot),
    Review: (review_document, show_review),
    Calibration: (calibration_document, show_calibration),
    MasterCheck: (master_check_document, lambda check: show_master_checks([check])),
    Issue: (issue_document, lambda issue: show_issues([issue])),
    Confirmation: (confirmation_document, show_confirmation),
    Fork: (fork_document, lambda fork: say(fork_text(fork))),
    PartChange: (part_document, lambda change: show_parts([change])),
    AccountChange: (account_document, lambda change: show_accounts([change])),
}
