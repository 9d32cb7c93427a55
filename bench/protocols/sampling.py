"""Which parts of a lot were to be looked at, and by what rule."""

from acceptance.wording import _, joined
from bench.protocols.model import Paragraphs, Section
from bench.records.entries import LotResult
from bench.records.sampling import sampling_used
from bench.reporting.figures import titles


def sampling(lot: LotResult) -> Section:
    units: dict[str, set[int]] = {}
    for result in lot.results:
        for check in (
            () if result.repeat or result.verdict.stopped or not result.values else result.checks
        ):
            units.setdefault(check, set()).add(result.unit)
    by_count: dict[int, list[str]] = {}
    for check, seen in units.items():
        by_count.setdefault(len(seen), []).append(check)
    lines = [
        _("Checked on every part: {names}.", names=titles(names))
        if count == lot.size
        else _(
            "Checked on {count} of {size}: {names}.",
            count=count,
            size=lot.size,
            names=titles(names),
        )
        for count, names in by_count.items()
    ]
    if _was_drawn(lot):
        lines.append(_("The sample was drawn at random, with the seed {seed}.", seed=lot.seed))
    if (allowed := lot.plan.get("max_rejects")) is not None:
        lines.append(_("Rejects that the plan allows: {count}.", count=allowed))
    paragraphs = list(filter(None, (joined(" ", plan_lines(lot)), joined(" ", lines))))
    return Section(_("Sampling"), [Paragraphs(paragraphs)] if paragraphs else [])


def plan_lines(lot: LotResult) -> list[str]:
    if (plan := sampling_used(lot.plan)) is None:
        return []
    reason = lot.plan["sampling"].get("reason")
    reason = next((each for each in lot.reasons if each == reason), reason)  # As a message.
    return list(filter(None, (plan.description, reason, *plan.notes)))


def _was_drawn(lot: LotResult) -> bool:
    """A lot that was broken off has parts missing too, but not by chance."""
    if plan := sampling_used(lot.plan):
        return plan.sample_size < lot.size
    firsts = [result for result in lot.results if not result.repeat]
    units = {result.unit for result in firsts}
    return len({result.checks for result in firsts}) > 1 or len(units) < max(units, default=0)
