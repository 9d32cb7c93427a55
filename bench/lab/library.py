"""The part library, as its entries leave it."""

import unicodedata
from collections.abc import Callable, Iterator
from contextlib import suppress

from acceptance import BadInput, parse_part
from acceptance.base_part import BasePart
from acceptance.wording import _
from bench.files.parts import Listed, is_file_name, part_named, recorded_designation
from bench.records.entries import PartChange, PartStatus
from bench.records.store import Records


def folded(text: str) -> str:
    """The same whatever its case and spacing."""
    return " ".join(unicodedata.normalize("NFC", text).casefold().split())


def names_of(revision: PartChange) -> set[str]:
    """By which it is found, folded."""
    own = () if isinstance(revision.definition, str) else (revision.part,)
    return set(map(folded, (revision.name, revision.title, *own, *revision.barcodes)))


class Library:
    def __init__(self, records: Records) -> None:
        self.changes = list(records.find(PartChange))

    @property
    def revisions(self) -> list[PartChange]:
        """Each as it stands, the one that was changed last at the end."""
        # At a plant, one station's draft may arrive after another's approval.
        ranked = sorted(self.changes, key=lambda change: change.status.rank)
        latest = {folded(change.title): change for change in ranked}
        return sorted(latest.values(), key=lambda change: change.signature.recorded_at)

    @property
    def in_force(self) -> list[PartChange]:
        """Of each name, the revision that was approved last."""
        approved = (each for each in self.revisions if each.status is PartStatus.APPROVED)
        return list({folded(each.name): each for each in approved}.values())

    def history(self, title: str) -> list[PartChange]:
        return [change for change in self.changes if folded(change.title) == folded(title)]

    def revision(self, title: str) -> PartChange | None:
        return next((each for each in self.revisions if folded(each.title) == folded(title)), None)

    def called(self, text: str) -> list[PartChange]:
        """By a name, a name and revision, a barcode or an entry's id."""
        revisions = self.revisions
        for name in _spellings(text) if revisions else ():
            if found := [each for each in revisions if name in (each.id, *names_of(each))]:
                return found
        return []

    def require_called(self, text: str) -> list[PartChange]:
        if found := self.called(text):
            return found
        raise BadInput(
            _("The library has no '{name}'. 'qcbench parts list' shows it all.", name=text)
        )

    def approved(self, text: str) -> PartChange | None:
        """None if the library does not know it. Raises `BadInput` if it may not be used."""
        found = [] if is_file_name(text) else self.called(text)
        if approved := [each for each in found if each.status is PartStatus.APPROVED]:
            return approved[-1]
        if not found or _designation_in(text):
            return None
        if found[-1].status is PartStatus.DRAFT:
            raise BadInput(
                _("{part} is a draft, and has yet to be approved.", part=found[-1].title)
            )
        raise BadInput(_("{part} has been retired.", part=found[-1].title))

    def looked_up(self, text: str) -> str:
        """A name that goes wherever a designation does."""
        found = self.approved(text)
        return Listed(found.title, found.definition) if found else text

    def recorded_designation(self, text: str, find: Callable[[str], BasePart] = part_named) -> str:
        """For a search, which finds the results of a retired part too."""
        found = self.called(text)
        approved = [each for each in found if each.status is PartStatus.APPROVED]
        return (approved or found)[-1].part if found else recorded_designation(text, find)


def _spellings(text: str) -> Iterator[str]:
    yield folded(text)
    if designation := _designation_in(text):
        yield folded(designation)


def _designation_in(text: str) -> str | None:
    with suppress(BadInput):
        return parse_part(text).designation
    return None
