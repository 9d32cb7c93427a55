"""The protocol of a part or a lot, as PDF or as one self-contained web page."""

from os import PathLike
from pathlib import Path

from bench.files.writing import format_of, replacing
from bench.language import ENGLISH, checked_language
from bench.protocols.evidence import gather
from bench.protocols.lot import lot_protocol
from bench.protocols.model import Protocol
from bench.protocols.part import part_protocol
from bench.protocols.translation import in_language
from bench.records.entries import LotResult
from bench.records.store import Records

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
    data = in_language(compose(records, entry_id, bundle_size), checked_language(language))
    if kind == "pdf":
        from bench.protocols.pdf import pdf

        return pdf(data)
    from bench.protocols.page import page

    return page(data)


def compose(records: Records, entry_id: str, bundle_size: int | None = None) -> Protocol:
    evidence = gather(records, entry_id)
    if isinstance(evidence.entry, LotResult):
        return lot_protocol(evidence.entry, evidence, bundle_size)
    return part_protocol(evidence.entry, evidence)
