"""Values and limits in words. What is shown is what was judged, digit for digit."""

from collections.abc import Iterable
from dataclasses import replace
from datetime import datetime
from decimal import ROUND_CEILING, ROUND_FLOOR, Decimal

from acceptance import Limit, Measurement, Verdict
from acceptance.limits import MISSING
from acceptance.units import NEWTONS_PER_KGF, YES_NO, plain, quantity, significant, unit_text
from acceptance.verdict import Bin
from acceptance.wording import Message, _, as_text, joined
from acceptance.wording import title as title
from bench.reporting.units import converted, own_unit, shown_unit
from bench.reporting.units import printed as printed

_LONGEST_EXACT = 12
_WITH_ASIDE = "{figure} ({aside})"


def verdict_text(verdict: Verdict) -> str:
    return {
        Verdict.PASS: _("PASS"),
        Verdict.FAIL: _("FAIL"),
        Verdict.REVIEW: _("REVIEW"),
        Verdict.INCOMPLETE: _("INCOMPLETE"),
        Verdict.ERROR: _("ERROR"),
        Verdict.ABORTED: _("ABORTED"),
    }[verdict]


def bin_text(place: Bin) -> str:
    texts = {Bin.ACCEPT: _("To the good parts"), Bin.REJECT: _("To the reject bin")}
    return texts.get(place) or _("Set it aside")


def procedure_title(name: str) -> str:
    return title(name.replace("-", "_"))


def quantity_title(limit: Limit) -> str:
    """For an axis or a column of `printed` values."""
    if limit.unit == YES_NO:
        return title(limit.name)
    return title_with_unit(limit.name, shown_unit(limit))


def title_with_unit(name: str, unit: str | None) -> str:
    return joined(", ", (title(name), unit and unit_text(unit)))


def named(name: str, text: str) -> str:
    return joined(": ", (title(name), text))


def titles(names: Iterable[str]) -> str:
    """For the middle of a sentence."""
    return joined(", ", (title(name).lower() for name in names))


def split_aside(text: str) -> tuple[str, str]:
    """A figure, and what follows it in brackets, such as newtons beside kgf."""
    if not (isinstance(text, Message) and text.template == _WITH_ASIDE):
        return text, ""
    figure, inner = split_aside(text.values["figure"])
    return figure, joined(" ", (inner, "(" + text.values["aside"] + ")"))


def value_text(limit: Limit, value: Decimal | None, decimals: int = 0) -> str:
    """It is padded with zeros to `decimals`."""
    if value is None:
        return "—"
    if limit.unit == YES_NO:
        return _("yes") if value else _("no")
    return _quantity(limit, "{}", value, decimals=decimals)


def decimals_of(value: Decimal) -> int:
    return len(plain(value).partition(".")[2])


def padded(value: Decimal, decimals: int) -> str:
    return as_text(value, f".{max(decimals, decimals_of(value))}f")


def uncertainty_text(taken: Measurement) -> str:
    if taken.uncertainty is None:
        return "—"
    return _quantity(taken.limit, "±{}", taken.uncertainty)


def range_text(limit: Limit, low: Decimal, high: Decimal, decimals: int = 0) -> str:
    if low == high:
        return value_text(limit, low, decimals)
    return _quantity(limit, "{} … {}", low, high, decimals=decimals)


def shown_value(limit: Limit, value: Decimal) -> Decimal:
    """The number that `value_text` leads with."""
    if shown_unit(limit) != own_unit(limit):
        return converted(limit, value)
    return Decimal(_in_both(limit, value)[0]) if limit.in_kgf else value


def column_decimals(measurements: Iterable[Measurement]) -> dict[str, int]:
    """By name, so that the values of one characteristic all end at the same place."""
    decimals: dict[str, int] = {}
    for taken in measurements:
        own = decimals_of(shown_value(taken.limit, taken.value)) if taken.value else 0
        decimals[taken.name] = max(decimals.get(taken.name, 0), own)
    return decimals


def rounded_inwards(condition: Limit) -> Limit:
    """Bounds that were worked out are shown to two digits of their width."""
    lower, upper = condition.lower, condition.upper
    if lower is None or upper is None or condition.in_kgf or not condition.step:
        return condition
    step = Decimal(1).scaleb(min(0, condition.step.adjusted() + 2))
    if condition.source.status in ("derived", "assumed") and lower < upper:
        lower, upper = lower.quantize(step, ROUND_CEILING), upper.quantize(step, ROUND_FLOOR)
    return replace(condition, lower=lower, upper=upper)


def bounds_text(limit: Limit, is_condition: bool = False) -> str:
    limit = rounded_inwards(limit) if is_condition else limit
    if not limit.zones:
        return _stated_bounds(limit)
    zones = joined(", ", (_quantity(limit, "{} … {}", *zone) for zone in limit.zones))
    return Message(
        _WITH_ASIDE, figure=_stated_bounds(limit), aside=_("review {zones}", zones=zones)
    )


def _stated_bounds(limit: Limit) -> str:
    lower, upper = limit.lower, limit.upper
    if lower is not None and upper is not None:
        return range_text(limit, lower, upper)
    if lower is not None:
        return _quantity(limit, "≥ {}", lower)
    if upper is not None:
        return _quantity(limit, "≤ {}", upper)
    lost = limit.nominal is None or limit.source.status == MISSING
    return _("cannot judge") if lost else "—"


def _quantity(limit: Limit, pattern: str, *values: Decimal, decimals: int = 0) -> str:
    if (unit := shown_unit(limit)) != own_unit(limit):
        figures = (padded(converted(limit, each), decimals) for each in values)
        judged = (_in_both(limit, each)[0] if limit.in_kgf else plain(each) for each in values)
        if limit.drawn_in:  # Its bounds are exact in that unit, and run to many digits in ours.
            judged = (plain(significant(float(each), 6)) for each in values)
        return Message(
            _WITH_ASIDE,
            figure=quantity(pattern.format(*figures), unit),
            aside=quantity(pattern.format(*judged), own_unit(limit)),
        )
    if not limit.in_kgf:
        return quantity(pattern.format(*(padded(each, decimals) for each in values)), limit.unit)
    kgf, newtons = zip(*(_in_both(limit, value) for value in values), strict=True)
    kgf = tuple(padded(Decimal(each), decimals) for each in kgf)
    figure, aside = quantity(pattern.format(*kgf), "kgf"), quantity(pattern.format(*newtons), "N")
    return Message(_WITH_ASIDE, figure=figure, aside=aside)


def _in_both(limit: Limit, newtons: Decimal) -> tuple[str, str]:
    """Exact in the unit that the force was given in, and rounded in the other."""
    kgf = newtons / NEWTONS_PER_KGF
    if len(plain(kgf)) <= max(len(plain(newtons)), _LONGEST_EXACT):
        return plain(kgf), f"{float(newtons):.5g}"
    # The bounds are printed in kgf, so rounding may not carry a value onto or across one.
    bounds = [end / NEWTONS_PER_KGF for end in (limit.lower, limit.upper) if end is not None]
    for digits in range(5, _LONGEST_EXACT):
        shown = significant(float(kgf), digits)
        if all(shown.compare(end) == kgf.compare(end) for end in bounds if end != kgf):
            break
    return plain(shown), plain(newtons)


def moment(time: datetime) -> str:
    local = time.astimezone()
    return as_text(local.date()) + f" {local:%H:%M}"
