"""What a plan file says."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field
from pydantic_core import to_jsonable_python

from acceptance import BadInput, Limit
from acceptance.base_part import BasePart
from acceptance.belts.readings import standard_named, to_usual_standard
from acceptance.decision_rules import DecisionRule
from acceptance.lots import WEARING_CHECKS, Scheme, Sorting
from acceptance.sampling import SingleSampling
from acceptance.wording import _, suggestion
from bench.files.names import Name
from bench.files.parts import PartName, Pinned, part_named, pinned
from bench.files.toml import read_toml
from bench.files.validation import BadValue, Count, validated
from bench.jobs.lots.ambient import Ambient
from bench.jobs.lots.retests import USUALLY_ALLOWED
from bench.jobs.lots.serials import check_serials
from bench.lab.library import Library
from bench.lab.orders import OrderFields, Text
from bench.records.entries import PartChange
from bench.records.sampling import Sampling
from bench.records.store import Records
from bench.station.extensions.procedures import procedure_named
from procedures.catalogue import PROCEDURES, usual_procedure
from procedures.procedure import AnyProcedure

LOT_KEYS = (
    "lot",
    "size",
    "serials",
    "supplier",
    "resubmission",
    "ambient",
    "order",
    "format",
    "usual_standard",
)
"""Those that describe one lot. All the others say how a part is inspected."""
LOT_OPTIONS = ("made", "maker", "marked_group")
"""Likewise among a procedure's options."""


def make_procedure(
    name: str | None,
    part: PartName,
    options: Mapping[str, object],
    checks: Sequence[str] = (),
    where: object = "options",
) -> AnyProcedure:
    """With no name, the usual procedure for the part."""
    kind = procedure_named(name) if name is not None else None
    parsed = part_named(part)
    kind = kind or usual_procedure(parsed)
    procedure = kind(parsed, validated(kind.options_type, options, where), checks)
    if kind not in PROCEDURES:
        procedure.specification = procedure.specification.with_own_names(parsed.specification)
    return procedure


def with_notes(procedure: AnyProcedure, notes: Sequence[str]) -> AnyProcedure:
    """For each result that it gives."""
    stated = procedure.specification
    procedure.specification = replace(stated, notes=(*stated.notes, *notes))
    return procedure


def ambient_limits(procedure: AnyProcedure) -> tuple[Limit, ...]:
    part = procedure.part
    return part.ambient_limits(procedure.checks) if isinstance(part, BasePart) else ()


@dataclass(frozen=True, kw_only=True)
class Plan:
    part: Pinned
    """A designation, an approved name, or a part file, whose keys the lot then keeps."""
    lot: Name
    """The lot's number."""
    size: Annotated[Count, Field(ge=1, le=1_000_000)]
    """How many parts it holds."""
    procedure: str | None = None
    """By default, the part's usual one."""
    checks: tuple[str, ...] = ()
    """By default, the procedure's usual ones."""
    serials: tuple[Name, ...] | str = "{lot}-{n:04}"
    """A pattern, a list, or `ask` to have each typed or scanned. None may repeat."""
    supplier: Name | None = None
    """Whose lots make up the history for the switching rules."""
    max_rejects: Count | None = None
    """More rejects than this reject the lot. By default, no limit."""
    sampling: Sampling = field(default_factory=Sampling)
    decision_rule: DecisionRule = DecisionRule.SIMPLE
    """How uncertainty bears on a verdict."""
    options: dict[str, Any] = field(default_factory=dict)
    """The procedure's. See `qcbench keys PROCEDURE`."""
    max_retests: Count = USUALLY_ALLOWED
    """A pass after more retests than this is `review`."""
    resubmission: Text | None = None
    """Why a lot that was rejected is inspected again."""
    ambient: Ambient | Literal["ask"] | None = None
    """The room, or `ask` to be asked once. A room outside the standard's limits stops the lot."""
    order: OrderFields = field(default_factory=dict)
    """For the protocol: customer, number, received, material, and the lab's own fields."""
    format: Literal[1] = 1
    """The version of the file's format."""
    usual_standard: str | None = None
    """The standard of a belt whose designation names none. By default, the station's."""

    def __post_init__(self) -> None:
        check_serials(self.serials, self.lot, self.size)
        if self.usual_standard is not None and isinstance(self.part, str):
            part = to_usual_standard(self.part, standard_named(self.usual_standard))
            object.__setattr__(self, "part", part)
        if self.sampling.aql is not None and self.max_rejects is not None:
            raise BadInput(_("The sampling tables set the rejects allowed. Remove max_rejects."))

    @classmethod
    def load(cls, path: str | PathLike[str], records: Records | None = None) -> Self:
        """With `records`, its part may be one of their library's."""
        plan = validated(cls, read_toml(Path(path)), path)
        try:
            plan = replace(plan, part=pinned(plan.part, Path(path).parent))
            name = plan.part if isinstance(plan.part, str) else None
            listed = Library(records).approved(name) if records and name else None
            (plan.completed_by(listed)[0] if listed else plan).scheme()
        except BadInput as refusal:
            raise BadValue(path, (), str(refusal)) from None
        return plan

    def completed_by(self, listed: PartChange) -> tuple[Self, Self | None]:
        """With the library's plan for whatever this one leaves open, and then that plan alone."""
        found = (each for each in listed.plans if self.procedure in (None, each["procedure"]))
        if (keys := next(found, None)) is None:
            return replace(self, part=listed.definition), None
        blank = Plan(part=self.part, lot=self.lot, size=self.size)
        given = {key: value for key, value in vars(self).items() if value != getattr(blank, key)}
        lot = {"part": listed.definition, "lot": self.lot, "size": self.size}
        approved = validated(type(self), lot | keys, listed.title)
        of_lot = {key: value for key, value in self.options.items() if key in LOT_OPTIONS}
        approved = replace(approved, options=of_lot | approved.options)
        # An AQL and a number of rejects exclude each other.
        if self.sampling.aql is not None:
            given.setdefault("max_rejects", None)
        if self.max_rejects is not None and approved.sampling.aql is not None:
            given.setdefault("sampling", Sampling())
        given["options"] = approved.options | self.options
        return replace(approved, **given), approved

    def inspects_like(self, other: "Plan") -> bool:
        def gist(plan: Plan) -> dict[str, object]:
            test = plan.procedure_for(plan.checks)
            made = {"procedure": test.name, "checks": set(test.checks), "options": test.options}
            return {key: value for key, value in vars(plan).items() if key not in LOT_KEYS} | made

        return gist(self) == gist(other)

    def stored(self) -> dict[str, Any]:
        """Its keys, as the records keep them."""
        keys: dict[str, Any] = to_jsonable_python(self)
        keys["sampling"]["reason"] = self.sampling.reason  # Still a message.
        return keys

    def scheme(self) -> Scheme:
        procedure, sampling = self.procedure_for(self.checks), self.sampling
        # Made in any case, since a standard may limit the size of a lot.
        standards_own = procedure.lot_scheme(self.size, self.max_rejects)
        if isinstance(self.ambient, Ambient):
            self.ambient.require_within(ambient_limits(procedure))
        if sampling.samples:
            return self._with_samples(standards_own, procedure, sampling.samples)
        if single := sampling.plan_for(self.size):
            return SingleSampling(single, procedure.checks, sampling.stop_early, sampling.reason)
        if sampling.rule == "all":
            return Sorting(self.size, procedure.checks, max_rejects=self.max_rejects)
        return standards_own

    def _with_samples(
        self, scheme: Scheme, procedure: AnyProcedure, samples: Mapping[str, int]
    ) -> Scheme:
        """The standard's own samples, and the plan's."""
        judged = {limit.name for limit in procedure.specification.limits} - WEARING_CHECKS
        offered = [check for check in procedure.checks if check in judged]
        if not isinstance(scheme, Sorting) or not offered:
            raise BadInput(_("This test is not repeated on a double sample. Remove samples."))
        for check in samples.keys() - offered:
            advice = suggestion(check, offered)
            raise BadInput(
                _("samples: '{check}' is not checked. {advice}", check=check, advice=advice)
            )
        counts = {name: min(n, self.size) for name, n in {**scheme.sample_sizes, **samples}.items()}
        for least in {*counts.values(), self.size}:  # Every set of checks that a part may get.
            self.procedure_for([c for c in procedure.checks if counts.get(c, self.size) >= least])
        companions = {check: self._companions(check, procedure) for check in counts}
        return replace(scheme, sample_sizes=counts, companions=companions)

    def _companions(self, check: str, procedure: AnyProcedure) -> tuple[str, ...]:
        try:
            self.procedure_for([check])
        except BadInput:
            return procedure.usual_checks
        return ()

    def procedure_for(self, checks: Sequence[str]) -> AnyProcedure:
        return make_procedure(self.procedure, self.part, self.options, checks, _("options"))
