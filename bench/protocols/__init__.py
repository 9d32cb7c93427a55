"""The protocol of a part or a lot, as PDF or as one self-contained web page."""

from base64 import b64decode
from os import PathLike
from pathlib import Path

from acceptance import BadInput
from acceptance.wording import _
from bench.files.writing import format_of, replacing
from bench.language import ENGLISH, checked_language
from bench.protocols.evidence import Evidence, gather, require_unaltered
from bench.protocols.lot import lot_protocol
from bench.protocols.model import Protocol
from bench.protocols.part import part_protocol
from bench.protocols.translation import in_language
from bench.records.entries import Issue, LotResult
from bench.records.store import Records
from bench.records.verification import altered_in

__all__ = ["report"]

FORMATS = ("pdf", "html")


def report(
    records: Records,
    entry_id: str,
    path: str | PathLike[str],
    language: str = ENGLISH,
    *,
    bundle_size: int | None = None,
) -> None:
    """Write a record's protocol in the format of the file's extension."""
    kind = format_of(Path(path), FORMATS)
    content = render(records, entry_id, kind, language, bundle_size=bundle_size)
    with replacing(Path(path)) as file:
        file.write(content)


def render(
    records: Records,
    entry_id: str,
    kind: str,
    language: str = ENGLISH,
    *,
    bundle_size: int | None = None,
) -> bytes:
    """An issued protocol is given as it was kept, whatever has happened since."""
    if isinstance(entry := records.get(entry_id), Issue):
        return _reprint(records, entry, kind)
    return typeset(compose(records, entry_id, bundle_size), kind, language)


def typeset(protocol: Protocol, kind: str, language: str) -> bytes:
    data = in_language(protocol, checked_language(language))
    if kind == "pdf":
        from bench.protocols.pdf import pdf

        return pdf(data)
    from bench.protocols.page import page

    return page(data)


def compose(records: Records, entry_id: str, bundle_size: int | None = None) -> Protocol:
    return protocol_of(gather(records, entry_id), bundle_size)


def protocol_of(evidence: Evidence, bundle_size: int | None = None) -> Protocol:
    if isinstance(evidence.entry, LotResult):
        return lot_protocol(evidence.entry, evidence, bundle_size)
    return part_protocol(evidence.entry, evidence)


def _reprint(records: Records, issue: Issue, kind: str) -> bytes:
    if kind != issue.format:
        raise BadInput(
            _(
                "Protocol {number} was issued as .{kind}, and is reprinted only so.",
                number=issue.number,
                kind=issue.format,
            )
        )
    require_unaltered(list(altered_in(records.database, issue.id)))
    return b64decode(issue.document)
