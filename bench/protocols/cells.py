"""Values, limits and verdicts as a protocol prints them."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date
from decimal import Decimal

from acceptance import Limit, Measurement, Verdict
from acceptance.units import YES_NO, plain
from acceptance.wording import _, as_text, joined
from bench.protocols.model import Cell, Tone
from bench.reporting.figures import (
    bounds_text,
    decimals_of,
    padded,
    range_text,
    rounded_inwards,
    shown_value,
    split_aside,
    title,
    uncertainty_text,
    value_text,
    verdict_text,
)

NOTHING = "—"


def tone_of(verdict: Verdict) -> Tone:
    return {Verdict.PASS: Tone.GOOD, Verdict.FAIL: Tone.BAD}.get(verdict, Tone.DOUBT)


def verdict_cell(verdict: Verdict, note: str = "") -> Cell:
    return Cell(verdict_text(verdict), note, tone_of(verdict))


def name_cell(limit: Limit) -> Cell:
    return Cell(title(limit.name), limit.source.citation)


def quantity_cell(text: str) -> Cell:
    """What `figures` puts in brackets, such as newtons beside kgf, goes below."""
    return Cell(*split_aside(text))


def limits_cell(limit: Limit) -> Cell:
    if limit.unit == YES_NO:
        return Cell(_("must conform"))
    stated = quantity_cell(bounds_text(replace(limit, lower_zone=None, upper_zone=None)))
    if not limit.zones:
        return stated
    zones = joined("; ", (quantity_cell(range_text(limit, *zone)).text for zone in limit.zones))
    review = _("For review: {zones}", zones=zones)
    return Cell(stated.text, joined("; ", (stated.note, review)))


def required_cell(condition: Limit) -> Cell:
    return limits_cell(rounded_inwards(condition))


def uncertainty_of(taken: Measurement) -> str:
    return quantity_cell(uncertainty_text(taken)).text


def is_guarded_out(taken: Measurement) -> bool:
    """Whether it failed by the guard band alone."""
    return (
        taken.verdict is Verdict.FAIL and taken.limit.judge(taken.value).verdict is not Verdict.FAIL
    )


def found_text(taken: Measurement) -> str:
    if taken.limit.unit == YES_NO and taken.value is not None:
        return _("conforms") if taken.value else _("does not conform")
    decimals = 0 if taken.uncertainty is None else _decimals_known(taken)
    return value_text(taken.limit, taken.value, decimals)


def _decimals_known(taken: Measurement) -> int:
    """A value ends where its uncertainty does (GUM, 7.2.6), unless it was rounded before that."""
    sizes = filter(None, (taken.uncertainty, taken.limit.step))
    return min((decimals_of(shown_value(taken.limit, size)) for size in sizes), default=0)


def finding(taken: Measurement) -> str:
    text = joined(" — ", (title(taken.name), found_text(taken)))
    return text + ", " + _("within the guard band") if is_guarded_out(taken) else text


def reading(taken: Measurement, decimals: int = 0) -> str:
    """A value with its uncertainty and without its unit, for a column of them."""
    if taken.value is None or taken.limit.unit == YES_NO:
        return found_text(taken)
    text = padded(shown_value(taken.limit, taken.value), decimals)
    if taken.uncertainty is not None:
        text += " ±" + plain(shown_value(taken.limit, taken.uncertainty))
    return text


def ratio_text(ratio: Decimal | None) -> str:
    return NOTHING if ratio is None else plain(ratio)


def day_text(text: str) -> str:
    """A date that a plan gave takes the language's form. Any other text stays as it is."""
    try:
        return as_text(date.fromisoformat(text.partition("T")[0])) if "-" in text else text
    except ValueError:
        return text


def listed(names: Iterable[str]) -> str:
    return ", ".join(dict.fromkeys(names))


def kept_cell(held: Sequence[Measurement]) -> str | Cell:
    """Whether the bench held a condition. A test that went wrong voids the stored verdicts."""
    verdicts = {each.limit.judge(each.value).verdict for each in held if each.value is not None}
    if not verdicts - {Verdict.INCOMPLETE}:
        return NOTHING
    return Cell(_("no"), tone=Tone.BAD) if Verdict.FAIL in verdicts else _("yes")
