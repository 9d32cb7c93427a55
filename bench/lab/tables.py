"""Which of the standards' values the lab has compared with its own copies."""

from collections.abc import Iterable
from functools import cached_property

from acceptance import Limit
from acceptance.base_part import BasePart
from acceptance.limits import GIVEN, MISSING
from acceptance.table_values import TableValue
from bench.records.entries import Confirmation
from bench.records.store import Records

_OPEN = (None, None)


def is_from_a_table(limit: Limit) -> bool:
    return limit.source.status not in (GIVEN, MISSING)


class PartTables:
    """The table values of one part, each with its newest confirmation."""

    def __init__(self, records: Records, part: BasePart) -> None:
        self._part = part
        stated = part.specification
        self._limits = {limit.name: limit for limit in (*stated.limits, *stated.conditions)}
        self._confirmed = {
            value.identity: entry for entry in records.find(Confirmation) for value in entry.values
        }

    @cached_property
    def values(self) -> tuple[TableValue, ...]:
        """Less those that a drawing gives, or has set aside."""
        given = {name for name, limit in self._limits.items() if limit.source.status == GIVEN}
        return tuple(
            value
            for value in self._part.table_values
            if value.source.status != GIVEN and not given.issuperset(value.limits)
        )

    def confirmation_of(self, value: TableValue) -> Confirmation | None:
        return self._confirmed.get(value.identity)

    def confirmations_of(self, stored: Limit) -> Iterable[Confirmation | None]:
        """Of each value behind a record's limit, which today's tables may no longer give."""
        today = self._limits.get(stored.name, stored)
        bounds = (today.lower, today.upper)
        # A procedure sets the bounds of a condition that the standard leaves without any.
        same = today.nominal == stored.nominal and bounds in ((stored.lower, stored.upper), _OPEN)
        behind = [value for value in self.values if same and stored.name in value.limits]
        return [self.confirmation_of(value) for value in behind] or [None]
