"""What is said of a lot that was measured elsewhere, as a plan says it of one on the bench."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace

from pydantic_core import to_jsonable_python

from acceptance.base_part import BasePart
from acceptance.drawings.amended import Described
from bench.files.names import Name
from bench.files.validation import validated
from bench.jobs.lots.ambient import Ambient
from bench.jobs.lots.periodic import periodic_standing
from bench.lab.orders import Text
from bench.records.entries import LotResult, day_of
from bench.records.store import Records


@dataclass(frozen=True, kw_only=True)
class Submission:
    supplier: Name | None = None
    resubmission: Text | None = None
    ambient: Ambient = field(default_factory=Ambient)


def as_submitted(
    records: Records, lot: LotResult, part: BasePart, keys: Mapping[str, object]
) -> LotResult:
    given, first = validated(Submission, keys, lot.procedure), lot.results[0]
    limits = [m for m in part.ambient_limits(lot.plan["checks"]) if m.name not in first.conditions]
    given.ambient.require_within(limits)
    definition = part.definition if isinstance(part, Described) else None
    today = day_of(lot.recorded_at)
    periodic_note, due = periodic_standing(part, given.supplier, records, lot.simulated, today)
    return replace(
        lot,
        plan=lot.plan | to_jsonable_python(vars(given) | {"part": definition}),
        ambient=given.ambient.judged(limits),
        notes=given.ambient.notes(limits),
        periodic_note=periodic_note,
        also_required=due,
    )
