"""Labels for bundles of belts of one size and one length group (GOST 10286-75, 5.2)."""

from acceptance import Verdict
from acceptance.wording import _
from bench.protocols.cells import listed
from bench.protocols.evidence import Evidence
from bench.protocols.model import Block, Label, Labels
from bench.records.entries import LotResult

_BLANK = "_" * 14
_MOST_SERIALS = 30


def bundle_labels(lot: LotResult, evidence: Evidence, size: int | None) -> list[Block]:
    """Only for a lot that stands accepted, since a label releases its belts."""
    if lot.verdict is not Verdict.PASS or evidence.superseded_by:
        return []
    accepted = set(lot.accepted)
    groups: dict[str, list[str]] = {}
    for serial, group in evidence.groups.items():
        if serial in accepted:
            groups.setdefault(group, []).append(serial)
    labels = [
        _label(lot, group, serials[first : first + (size or len(serials))])
        for group, serials in sorted(groups.items(), key=lambda item: (len(item[0]), item[0]))
        for first in range(0, len(serials), size or len(serials))
    ]
    return [Labels(labels)] if labels else []


def _label(lot: LotResult, group: str, serials: list[str]) -> Label:
    """What the plan does not say is left to be filled in by hand."""
    options = lot.plan.get("options", {})
    pairs = [
        (_("Maker"), (options.get("maker") or _BLANK)),
        (_("Group"), (group)),
        (_("Number of belts"), str(len(serials))),
        (_("Made"), (str(options.get("made") or "").partition("T")[0] or _BLANK)),
        (_("Lot"), str(lot.lot)),
    ]
    few = serials if len(serials) <= _MOST_SERIALS else []
    return Label((lot.part), pairs, listed(few), _("Inspection stamp"))
