"""A check that a standard makes on a sample only, as a table shows it."""

from dataclasses import dataclass

from acceptance import Limit, Verdict
from acceptance.bulk import Values
from acceptance.wording import _
from bench.reporting.figures import title


@dataclass(frozen=True)
class Sample:
    check: str
    values: Values
    note: str
    clears: bool = False
    """Whether it speaks for the parts that were not checked."""
    rejects: bool = False
    """Whether it fails the whole lot."""


def sample_of(limit: Limit, values: Values, size: int) -> Sample:
    """The first rows with a value are the sample. If it fails, twice as many more decide."""
    failed = [limit.judge(value).verdict is Verdict.FAIL for value in values if value is not None]
    check, name, count = limit.name, title(limit.name), len(failed)
    wanted = min(len(values), 3 * size if any(failed) else size)
    if count >= wanted and sum(failed) > 1 and any(failed[size:]):
        note = _("The check '{check}' failed again on a double sample.", check=check)
        return Sample(check, values, note, rejects=True)
    if count >= wanted and any(failed):
        note = _("The check '{check}' passed on a double sample.", check=check)
        return Sample(check, values, note, clears=True)
    if any(failed):
        note = _(
            "{name}: the sample failed. Check {count} more parts, which decide the lot.",
            name=name,
            count=wanted - count,
        )
        return Sample(check, values, note)
    note = _(
        "{name}: checked on {count} of {size}. The standard asks for {wanted}.",
        name=name,
        count=count,
        size=len(values),
        wanted=wanted,
    )
    return Sample(check, values, note, clears=count >= wanted)
