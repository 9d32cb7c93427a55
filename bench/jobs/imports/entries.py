"""Makes ordinary results of values that were measured elsewhere."""

import platform
from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import UTC, datetime
from decimal import Decimal
from typing import Any

from acceptance import Specification
from acceptance.verdict import worst
from bench.records.entries import Result, new_id
from bench.reporting.documents import Document, result_document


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
            "id": new_id(self.now),
            "job": self.job,
            "recorded_at": self.now,
            "procedure": self.procedure,
            "part": specification.part,
            "standard": specification.standard,
            "simulated": False,
            "station": platform.node(),
            "operator": self.operator,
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


def unstored_document(result: Result) -> Document:
    """No id would find it again."""
    return result_document(result) | {"id": None, "job": None}
