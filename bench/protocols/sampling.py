"""Which parts of a lot were to be looked at, and by what rule."""

from acceptance.wording import _
from bench.output.figures import title
from bench.protocols.model import Paragraphs, Section
from bench.records.entries import LotResult


def sampling(lot: LotResult) -> Section:
    units: dict[str, set[int]] = {}
    for result in lot.results:
        for check in () if result.repeat or result.verdict.stopped else result.checks:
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
    if any(count < lot.size for count in by_count) and not lot.verdict.stopped:
        lines.append(_("The sample was drawn at random, with the seed {seed}.", seed=lot.seed))
    if (allowed := lot.plan.get("max_rejects")) is not None:
        lines.append(_("Rejects that the plan allows: {count}.", count=allowed))
    return Section(_("Sampling"), [Paragraphs([" ".join(lines)])] if lines else [])
