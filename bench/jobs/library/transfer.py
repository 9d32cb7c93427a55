"""The whole library as one JSON file, to carry to another station."""

import hashlib
import json
from dataclasses import dataclass, replace
from typing import Any, Literal

from acceptance import BadInput
from acceptance.wording import _
from bench.files.text import decode
from bench.files.validation import adapter_for, validated
from bench.jobs.library.drafts import draft_of, keys_behind
from bench.lab.library import Library
from bench.records.entries import PartChange

LARGEST_MB = 20


@dataclass(frozen=True)
class _File:
    format: Literal[1]
    digest: str
    """Shows an edit or a damaged copy. It is no signature."""
    changes: tuple[PartChange, ...]


def library_file(library: Library) -> bytes:
    changes = [
        adapter_for(PartChange).dump_python(each, mode="json", exclude={"messages"})
        for each in library.changes
    ]
    document = {"format": 1, "digest": _digest(changes), "changes": changes}
    return json.dumps(document, indent=1, ensure_ascii=False).encode()


def changes_in(data: bytes, where: object) -> list[PartChange]:
    """Each is checked as a draft is, so that this release can run it."""
    try:
        table = json.loads((decode(data) or ("",))[0])
        is_whole = table["digest"] == _digest(table["changes"])
    except (ValueError, RecursionError, KeyError, TypeError):
        raise BadInput(_("{file} is not an exported part library.", file=where)) from None
    if not is_whole:
        raise BadInput(_("{file} was changed after it was exported. Export it again.", file=where))
    return [_checked(each, where) for each in validated(_File, table, where).changes]


def _checked(change: PartChange, where: object) -> PartChange:
    draft = draft_of(keys_behind(change), where)
    return replace(change, name=draft.name, revision=draft.revision, part=draft.part)


def _digest(changes: Any) -> str:
    return hashlib.sha256(json.dumps(changes, sort_keys=True).encode()).hexdigest()
