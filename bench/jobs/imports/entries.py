"""Makes ordinary results of values that were measured elsewhere."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from acceptance import Specification
from acceptance.verdict import worst
from bench.records.entries import Result, new_id, stamp


@dataclass(frozen=True)
class Origin:
    """Who judged a file, and when."""

    procedure: str
    operator: str = ""
    lot: str | None = None
    now: datetime = field(default_factory=lambda: datetime.now(UTC))
    job: str = field(default_factory=lambda: new_id(datetime.now(UTC)))

    def heading(self, specification: Specification) -> dict[str, Any]:
        return {
            **stamp(self.operator, self.now),
            "job": self.job,
            "procedure": self.procedure,
            "part": specification.part,
            "standard": specification.standard,
            "lot": self.lot,
        }

    def result(
        self, specification: Specification, values: Mapping[str, Decimal | float], **fields: Any
    ) -> Result:
        measurements = specification.judge(values)
        return Result(
            **self.heading(specification),
            verdict=worst(taken.verdict for taken in measurements),
            started_at=self.now,
            duration_s=0.0,
            measurements=measurements,
            conditions=tuple(each.name for each in specification.conditions),
            unchecked=specification.unchecked,
            checks=tuple(limit.name for limit in specification.limits),
            **fields,
        )
