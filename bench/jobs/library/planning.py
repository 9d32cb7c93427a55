"""Completes what was asked for from the library, and says how it stands to the approved plan."""

from dataclasses import dataclass, replace

from acceptance.wording import _
from bench.files.parts import pinned
from bench.jobs.lots.plan import Plan
from bench.lab.library import Library
from bench.lab.revisions import note_on_other_limits
from bench.records.entries import PartChange, day_of
from bench.records.store import Records


@dataclass(frozen=True)
class Planned:
    plan: Plan
    is_approved: bool
    """Whether it is an approved part, to be tested by its plan."""
    notes: tuple[str, ...]
    """For each result."""


def planned(records: Records, asked: Plan, simulated: bool) -> Planned:
    if listed := listing_for(Library(records), asked):
        plan, approved = asked.completed_by(listed)
        by_plan = approved is not None and plan.inspects_like(approved)
        return Planned(plan, by_plan, (_note_on(listed, by_plan),))
    plan = replace(asked, part=pinned(asked.part))
    if isinstance(plan.part, str):
        return Planned(plan, False, ())
    procedure = plan.procedure_for(plan.checks)
    notes = note_on_other_limits(records, procedure.part.specification, procedure.name, simulated)
    return Planned(plan, False, notes)


def listing_for(library: Library, asked: Plan) -> PartChange | None:
    """A part file that says just what was approved is that part."""
    if isinstance(asked.part, str) and (listed := library.approved(asked.part)):
        return listed
    part = pinned(asked.part)
    return next(
        (
            each
            for each in library.in_force
            if not isinstance(part, str) and each.definition == part
        ),
        None,
    )


def _note_on(listed: PartChange, by_plan: bool) -> str:
    signature = listed.signature
    approval = _(
        "{part} was approved by {name} on {day}.",
        part=listed.title,
        name=signature.operator,
        day=day_of(signature.recorded_at),
    )
    return approval if by_plan else approval + " " + _("This test is not by its approved plan.")
