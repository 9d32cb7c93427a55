"""Records that a person has compared a part's table values with the lab's copy of its standard."""

from acceptance import BadInput
from acceptance.base_part import BasePart
from acceptance.wording import _
from bench.files.names import checked_reason
from bench.lab.tables import PartTables
from bench.records.entries import Confirmation, stamp
from bench.records.store import Records


def store_confirmation(records: Records, part: BasePart, by: str, copy: str | None) -> Confirmation:
    if not (values := PartTables(records, part).values):
        raise BadInput(_("{part} takes no value from a standard's tables.", part=part.designation))
    confirmation = Confirmation(
        **stamp(by),
        part=part.designation,
        values=values,
        copy=checked_reason(copy) if copy else None,
    )
    records.append(confirmation)
    return confirmation
