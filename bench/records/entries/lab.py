"""What is kept of the lab's own acts: protocols, confirmed tables, parts and accounts."""

from dataclasses import dataclass, field
from datetime import datetime
from enum import StrEnum
from typing import Any

from acceptance.table_values import TableValue
from bench.records.entries.entry import Entry


@dataclass(frozen=True, kw_only=True)
class Issue(Entry):
    """A protocol as it went to the customer. Its operator is whoever authorised it."""

    kind = "issue"

    job: str
    """The pattern of its number, which the issues of one series share."""
    number: str
    subject_id: str
    """The record of the part or the lot."""
    subject_job: str
    part: str
    lot: str | None
    serial: str | None
    statement: str
    """The words at its head."""
    language: str
    format: str
    signed: bool = False
    replaces: tuple[str, ...] = ()
    """The ids of earlier issues."""
    reason: str | None = None
    order: dict[str, str] = field(default_factory=dict)
    """The fields of the order that were given on issuing, in place of the plan's."""
    document: str = field(default="", repr=False)
    """In Base64, and within the entry, so that the chain, a backup and a plant all have it."""


@dataclass(frozen=True, kw_only=True)
class Confirmation(Entry):
    """Its operator has compared these values with the lab's copy of their standard."""

    kind = "confirmation"

    part: str
    values: tuple[TableValue, ...]
    copy: str | None = None
    """Which copy that was."""


class PartStatus(StrEnum):
    """In the order in which a revision goes through them."""

    DRAFT = "draft"
    APPROVED = "approved"
    RETIRED = "retired"

    @property
    def rank(self) -> int:
        return list(PartStatus).index(self)


@dataclass(frozen=True)
class Signature:
    operator: str
    proved: bool
    station: str
    recorded_at: datetime


@dataclass(frozen=True, kw_only=True)
class PartChange(Entry):
    """A revision in the part library, whole, as it was drafted, approved or retired."""

    kind = "part"

    name: str
    revision: str
    status: PartStatus
    part: str
    """The designation under which its results are kept."""
    definition: str | dict[str, Any]
    """A standard's designation, or the keys of a part file."""
    plans: tuple[dict[str, Any], ...] = ()
    """One for each test: the keys of a plan file, less those of a single lot."""
    barcodes: tuple[str, ...] = ()
    reason: str | None = None
    origin: Signature | None = None
    """Of one that was imported: who made the change at first. The operator imported it."""

    @property
    def title(self) -> str:
        return f"{self.name} rev. {self.revision}"

    @property
    def signature(self) -> Signature:
        return self.origin or Signature(self.operator, self.proved, self.station, self.recorded_at)

    @property
    def content(self) -> tuple[object, ...]:
        """All that an approval fixes."""
        return self.definition, self.plans, self.barcodes


class AccountRole(StrEnum):
    """Each may do all that those before it may."""

    OPERATOR = "operator"
    ENGINEER = "engineer"
    QUALITY = "quality"


@dataclass(frozen=True, kw_only=True)
class AccountChange(Entry):
    """An account, as it stands after a change. Its secrets are kept apart from the records."""

    kind = "account"

    name: str
    account_id: str
    """The id of its first entry."""
    role: AccountRole
    enabled: bool = True
    renewed: tuple[str, ...] = ()
    """Which of `password` and `badge` this change has set."""
    recovered: bool = False
    """Whether it was made with no login, by someone who could write to the data folder."""
