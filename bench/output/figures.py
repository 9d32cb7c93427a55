"""Values and limits in words. What is shown is what was judged, digit for digit."""

from decimal import Decimal

from acceptance import Limit, Measurement, Verdict
from acceptance.limits import MISSING
from acceptance.units import NEWTONS_PER_KGF, YES_NO, plain, significant
from acceptance.wording import _

_LONGEST_EXACT = 12


def verdict_text(verdict: Verdict) -> str:
    return {
        Verdict.PASS: _("PASS"),
        Verdict.FAIL: _("FAIL"),
        Verdict.REVIEW: _("REVIEW"),
        Verdict.INCOMPLETE: _("INCOMPLETE"),
        Verdict.ERROR: _("ERROR"),
        Verdict.ABORTED: _("ABORTED"),
    }[verdict]


def lot_verdict_text(verdict: Verdict) -> str:
    decided = {Verdict.PASS: _("ACCEPTED"), Verdict.FAIL: _("REJECTED")}
    return decided.get(verdict) or verdict_text(verdict)


def title(name: str) -> str:
    """Of a characteristic."""
    return name.replace("run_in", "run-in").replace("_", " ").capitalize()


def procedure_title(name: str) -> str:
    return title(name.replace("-", "_"))


def quantity_title(limit: Limit) -> str:
    """For an axis or a column of `printed` values."""
    if limit.unit == YES_NO:
        return title(limit.name)
    return f"{title(limit.name)}, {'kgf' if limit.in_kgf else limit.unit}"


def printed(limit: Limit, value: Decimal) -> Decimal:
    """In the unit that the standard prints."""
    return value / NEWTONS_PER_KGF if limit.in_kgf else value


def value_text(limit: Limit, value: Decimal | None) -> str:
    if value is None:
        return "—"
    if limit.unit == YES_NO:
        return _("yes") if value else _("no")
    return _quantity(limit, "{}", value)


def uncertainty_text(taken: Measurement) -> str:
    if taken.uncertainty is None:
        return "—"
    return _quantity(taken.limit, "±{}", taken.uncertainty)


def range_text(limit: Limit, low: Decimal, high: Decimal) -> str:
    return value_text(limit, low) if low == high else _quantity(limit, "{} … {}", low, high)


def bounds_text(limit: Limit) -> str:
    if not limit.zones:
        return _stated_bounds(limit)
    zones = ", ".join(_quantity(limit, "{} … {}", *zone) for zone in limit.zones)
    return _("{bounds} (review {zones})", bounds=_stated_bounds(limit), zones=zones)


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


def _quantity(limit: Limit, pattern: str, *values: Decimal) -> str:
    if not limit.in_kgf:
        return f"{pattern.format(*map(plain, values))} {limit.unit}"
    kgf, newtons = zip(*(_in_both(limit, value) for value in values), strict=True)
    return f"{pattern.format(*kgf)} kgf ({pattern.format(*newtons)} N)"


def _in_both(limit: Limit, newtons: Decimal) -> tuple[str, str]:
    """Exact in the unit that the force was given in, and rounded in the other."""
    kgf = printed(limit, newtons)
    if len(plain(kgf)) <= max(len(plain(newtons)), _LONGEST_EXACT):
        return plain(kgf), f"{float(newtons):.5g}"
    # The bounds are printed in kgf, so rounding may not carry a value onto or across one.
    bounds = [printed(limit, end) for end in (limit.lower, limit.upper) if end is not None]
    for digits in range(5, _LONGEST_EXACT):
        shown = significant(float(kgf), digits)
        if all(shown.compare(end) == kgf.compare(end) for end in bounds if end != kgf):
            break
    return plain(shown), plain(newtons)
