"""The figures that a part takes from its standard, as a person would look them up there."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal

from acceptance.limits import MISSING, Limit, Source
from acceptance.specification import Specification
from acceptance.spelling import NUMBER, number
from acceptance.units import NEWTONS_PER_KGF, YES_NO, plain, quantity
from acceptance.wording import _, joined, title


@dataclass(frozen=True)
class TableValue:
    name: str
    value: str
    source: Source
    limits: tuple[str, ...]
    """The names of the limits and conditions that rest on it."""
    row: str = ""
    """Where it stands in its table, such as a belt's section."""

    @property
    def identity(self) -> tuple[str, ...]:
        """Parts that have this in common share the value."""
        return self.source.standard, self.source.clause, self.row, self.name, self.value


def values_stated(specification: Specification) -> Iterator[TableValue]:
    """For a standard whose tables hold the limits themselves."""
    named = set(map(number, re.findall(NUMBER, specification.part)))
    for limit in (*specification.limits, *specification.conditions):
        if limit.source.status != MISSING:
            yield stated_value(limit, with_nominal=limit.nominal not in named)


def stated_value(limit: Limit, row: str = "", with_nominal: bool = True) -> TableValue:
    """A nominal size that the designation gives is no table's, and is left out."""
    value = _("must conform") if limit.unit == YES_NO else _figures(limit, with_nominal)
    return TableValue(title(limit.name), value, limit.source, (limit.name,), row)


def _figures(limit: Limit, with_nominal: bool) -> str:
    scale, unit = (NEWTONS_PER_KGF, "kgf") if limit.in_kgf else (Decimal(1), limit.unit)
    bounds = {"≥": limit.lower, "≤": limit.upper}
    given = {sign: bound / scale for sign, bound in bounds.items() if bound is not None}
    if limit.nominal is None:
        return joined(", ", (quantity(f"{s} {plain(bound)}", unit) for s, bound in given.items()))
    nominal = limit.nominal / scale
    deviations = " … ".join(f"{(bound - nominal).normalize():+f}" for bound in given.values())
    shown = plain(nominal) if with_nominal or not deviations else ""
    return quantity(f"{shown} {deviations}".strip(), unit)
