"""The acts that need only the records."""

from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import TYPE_CHECKING, Any

from acceptance import Verdict
from bench.api.admission import admit
from bench.api.bench import Bench
from bench.files.names import login_name
from bench.files.parts import PartName, part_named
from bench.files.validation import validated
from bench.jobs.accounts import AccountKeys, store_account
from bench.jobs.confirming import store_confirmation
from bench.jobs.library.changes import store_approval, store_draft, store_import, store_retirement
from bench.jobs.library.drafts import draft_of
from bench.jobs.library.transfer import changes_in
from bench.jobs.lots.plan import Plan
from bench.jobs.lots.reviews import Closing, store_review
from bench.lab.actors import Act, Actor, actor_named
from bench.lab.library import folded
from bench.records.backups import restore
from bench.records.entries import (
    AccountChange,
    AccountRole,
    Confirmation,
    Issue,
    LotResult,
    PartChange,
    Result,
)
from bench.records.store import Records
from bench.records.verification import Verification
from bench.station.simulation.site import Simulation

if TYPE_CHECKING:
    from bench.jobs.imports.lots import JudgedLot
    from bench.jobs.issuing import IssueOptions


def close_review(
    records: Records, entry_id: str, verdict: Verdict | str, *, by: str | Actor, reason: str
) -> Closing:
    """Of a part, or of a lot that its standard leaves to a person. No earlier entry changes."""
    name = admit(records, actor_named(records, by), Act.REVIEW)
    return store_review(records, entry_id, verdict, name, reason)


def store_judged(
    records: Records, judged: "JudgedLot", lot: str, max_rejects: int, by: Actor
) -> LotResult:
    """The parts in a file, which were measured elsewhere, as a lot."""
    from bench.jobs.imports.lots import store_lot

    return store_lot(records, judged, lot, admit(records, by, Act.JUDGE), max_rejects)


def issue_protocol(records: Records, entry_id: str, by: Actor, options: "IssueOptions") -> Issue:
    from bench.jobs.issuing import store_issue

    return store_issue(records, entry_id, admit(records, by, Act.ISSUE), options)


def confirm_tables(
    records: Records, part: PartName, by: Actor, copy: str | None = None
) -> Confirmation:
    """`copy` says which copy of the standard they were compared with."""
    return store_confirmation(records, part_named(part), admit(records, by, Act.CONFIRM), copy)


def restore_records(records: Records, backup: Path, by: Actor) -> Verification:
    admit(records, by, Act.RESTORE)
    return restore(backup, records.database)


def draft_part(records: Records, keys: Mapping[str, Any], where: object, by: Actor) -> PartChange:
    name = admit(records, by, Act.DRAFT)
    return store_draft(records, draft_of(keys, where), name)


def try_part(records: Records, keys: Mapping[str, Any], where: object, by: Actor) -> Result:
    """On the simulator, by the first of its plans that takes no time. Nothing is kept."""
    admit(records, by, Act.DRAFT)
    draft = draft_of(keys, where)
    plans = (
        validated(Plan, {"part": draft.definition, "lot": "1", "size": 1} | each, where)
        for each in draft.plans
    )
    short = (each for each in plans if not each.procedure_for(each.checks).memory_type)
    plan = next(short, Plan(part=draft.definition, lot="1", size=1))
    with TemporaryDirectory() as folder, Records(folder) as scratch:
        bench = Bench(Simulation(), scratch, actor=Actor(str(by.name)))
        return bench.run(plan.procedure, plan.part, checks=plan.checks, options=plan.options)


def approve_part(records: Records, name: str, by: Actor) -> PartChange:
    return store_approval(records, name, admit(records, by, Act.APPROVE))


def retire_part(records: Records, name: str, by: Actor, reason: str | None) -> PartChange:
    return store_retirement(records, name, admit(records, by, Act.APPROVE), reason)


def import_library(records: Records, data: bytes, where: object, by: Actor) -> list[PartChange]:
    name = admit(records, by, Act.APPROVE)
    return store_import(records, changes_in(data, where), name)


def add_account(records: Records, name: str, keys: AccountKeys, by: Actor) -> AccountChange:
    return store_account(records, name, keys, admit(records, by, Act.MANAGE_ACCOUNTS), is_new=True)


def change_account(records: Records, name: str, keys: AccountKeys, by: Actor) -> AccountChange:
    is_own = keys.are_only_secrets and folded(name) == folded(by.name)
    act = Act.CHANGE_OWN_PASSWORD if is_own else Act.MANAGE_ACCOUNTS
    return store_account(records, name, keys, admit(records, by, act), is_new=False)


def recover_account(records: Records, name: str, password: str) -> AccountChange:
    """The way back in for whoever can write to the data folder, so no network front offers it."""
    keys = AccountKeys(role=AccountRole.QUALITY, enabled=True, password=password)
    return store_account(records, name, keys, login_name(), is_new=False, recovers=True)
