"""Which parts of a lot were to be looked at, and by what rule."""

from acceptance.wording import _
from bench.lots.sampling import sampling_used
from bench.output.figures import title
from bench.protocols.model import Paragraphs, Section
from bench.records.entries import LotResult


def sampling(lot: LotResult) -> Section:
    units: dict[str, set[int]] = {}
    for result in lot.results:
        for check in (
            () if result.repeat or result.verdict.stopped or not result.values else result.checks
        ):
            units.setdefault(check, set()).add(result.unit)
    by_count: dict[int, list[str]] = {}
    for check, seen in units.items():
        by_count.setdefault(len(seen), []).append(title(check).lower())
    lines = [
        _("Checked on every part: {names}.", names=", ".join(names))
        if count == lot.size
        else _(
            "Checked on {count} of {size}: {names}.",
            count=count,
            size=lot.size,
            names=", ".join(names),
        )
        for count, names in by_count.items()
    ]
    if _was_drawn(lot):
        lines.append(_("The sample was drawn at random, with the seed {seed}.", seed=lot.seed))
    if (allowed := lot.plan.get("max_rejects")) is not None:
        lines.append(_("Rejects that the plan allows: {count}.", count=allowed))
    paragraphs = list(filter(None, (" ".join(plan_lines(lot)), " ".join(lines))))
    return Section(_("Sampling"), [Paragraphs(paragraphs)] if paragraphs else [])


def plan_lines(lot: LotResult) -> list[str]:
    if (plan := sampling_used(lot.plan)) is None:
        return []
    return list(filter(None, (plan.description, lot.plan["sampling"].get("reason"), *plan.notes)))


def _was_drawn(lot: LotResult) -> bool:
    """A lot that was broken off has parts missing too, but not by chance."""
    if plan := sampling_used(lot.plan):
        return plan.sample_size < lot.size
    firsts = [result for result in lot.results if not result.repeat]
    units = {result.unit for result in firsts}
    return len({result.checks for result in firsts}) > 1 or len(units) < max(units, default=0)
