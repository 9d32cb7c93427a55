"""Stores a draft, an approval, a retirement or an import. What was approved never changes."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from typing import Any

from acceptance import BadInput
from acceptance.wording import _
from bench.files.names import checked_reason
from bench.jobs.library.drafts import Draft
from bench.lab.accounts import Forbidden
from bench.lab.letterhead import letterhead_in
from bench.lab.library import Library, folded, names_of
from bench.records.entries import PartChange, PartStatus, stamp
from bench.records.store import Records
from bench.station.locks import exclusively
from bench.version import VERSION


def store_draft(records: Records, draft: Draft, by: str) -> PartChange:
    """It takes the place of an earlier draft. One that changes nothing stores nothing."""
    change = PartChange(**_heading(by), **vars(draft), status=PartStatus.DRAFT)
    with _changing(records) as library:
        old = library.revision(change.title)
        if old and old.content == change.content and old.status is not PartStatus.RETIRED:
            return old
        if old and old.status is not PartStatus.DRAFT:
            raise _fixed(old)
        _require_own_names(library, change)
        records.append(change)
    return change


def store_approval(records: Records, name: str, by: str) -> PartChange:
    with _changing(records) as library:
        draft = _only(library, name, PartStatus.DRAFT)
        drafters = {folded(each.signature.operator) for each in library.history(draft.title)}
        if folded(by) in drafters and letterhead_in(records.folder).independent_approval:
            raise Forbidden(
                _("{name} drafted this part, so another person must approve it.", name=by)
            )
        change = replace(draft, **_heading(by), status=PartStatus.APPROVED, origin=None)
        records.append(change)
    return change


def store_retirement(records: Records, name: str, by: str, reason: str | None) -> PartChange:
    reason = checked_reason(reason) if reason else None
    with _changing(records) as library:
        old = _only(library, name, PartStatus.APPROVED, PartStatus.DRAFT)
        change = replace(old, **_heading(by), status=PartStatus.RETIRED, reason=reason, origin=None)
        records.append(change)
    return change


def store_import(records: Records, offered: Sequence[PartChange], by: str) -> list[PartChange]:
    """Those that were new here. All of them are stored, or none."""
    with _changing(records) as library:
        known = len(library.changes)
        for theirs in offered:
            ours = library.revision(theirs.title)
            if any(_is_same(theirs, each) for each in library.history(theirs.title)):
                continue
            if ours and ours.status is not PartStatus.DRAFT:
                if theirs.status is not PartStatus.DRAFT and theirs.content != ours.content:
                    raise _fixed(ours)
                if theirs.status.rank <= ours.status.rank:
                    continue
            library.changes.append(replace(theirs, **_heading(by), origin=theirs.signature))
        added = library.changes[known:]
        for each in library.revisions:
            if each in added:
                _require_own_names(library, each)
        records.append_all(added)
    return added


@contextmanager
def _changing(records: Records) -> Iterator[Library]:
    with exclusively(f"{records.place}/library", _("Someone else is making a change. Try again.")):
        yield Library(records)


def _heading(by: str) -> dict[str, Any]:
    """To replace that of the change before."""
    return {**stamp(by), "proved": False, "software": f"qcbench {VERSION}"}


def _is_same(one: PartChange, other: PartChange) -> bool:
    return (one.status, one.signature, one.content) == (
        other.status,
        other.signature,
        other.content,
    )


def _fixed(revision: PartChange) -> BadInput:
    return BadInput(
        _(
            "{part} was approved or retired as it stood, and cannot change. Raise the revision.",
            part=revision.title,
        )
    )


def _require_own_names(library: Library, change: PartChange) -> None:
    """A scan must never be able to mean two parts."""
    for other in library.revisions:
        in_use = PartStatus.RETIRED not in (change.status, other.status)
        if in_use and folded(other.name) != folded(change.name):
            for name in names_of(change) & names_of(other):
                raise BadInput(
                    _("'{name}' already stands for {part}.", name=name, part=other.title)
                )


def _only(library: Library, name: str, *statuses: PartStatus) -> PartChange:
    called = library.require_called(name)
    found = [each for each in called if each.status in statuses]
    if len(found) > 1:
        titles = ", ".join(f"'{each.title}'" for each in found)
        raise BadInput(_("Choose from: {choices}.", choices=titles))
    if found:
        return found[0]
    if called[-1].status is PartStatus.APPROVED:
        raise BadInput(_("{part} is approved already.", part=called[-1].title))
    raise BadInput(_("{part} has been retired.", part=called[-1].title))
