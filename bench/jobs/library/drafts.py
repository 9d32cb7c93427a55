"""What a file or a form offers to the library: a part, with its plans and barcodes."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from pydantic_core import to_jsonable_python

from acceptance import BadInput
from acceptance.base_part import BasePart
from acceptance.wording import _
from bench.files.names import Name
from bench.files.parts import LIBRARY_KEYS, Pinned, described_by, is_file_name, part_named
from bench.files.validation import BadValue, validated
from bench.jobs.lots.plan import LOT_KEYS, Plan
from bench.records.entries import PartChange

_TRIAL_LOT = {"lot": "1", "size": 100}


@dataclass(frozen=True, kw_only=True)
class _Extras:
    plan: tuple[dict[str, Any], ...] = ()
    barcodes: tuple[Name, ...] = ()


@dataclass(frozen=True, kw_only=True)
class _StandardPart:
    part: Name
    name: Name | None = None
    revision: Name = "1"


@dataclass(frozen=True, kw_only=True)
class Draft:
    """The fields of its entry."""

    name: str
    revision: str
    part: str
    definition: Pinned
    plans: tuple[dict[str, Any], ...]
    barcodes: tuple[str, ...]


def draft_of(table: Mapping[str, Any], where: object) -> Draft:
    """Raises `BadInput` unless a lot could be inspected by each of its plans."""
    keys = {key: value for key, value in table.items() if key not in LIBRARY_KEYS}
    given = {key: table[key] for key in LIBRARY_KEYS if key in table}
    if isinstance(given.get("plan"), dict):
        given["plan"] = [given["plan"]]
    extras = validated(_Extras, given, where)
    part: BasePart
    definition: Pinned
    if "part" in keys:
        standard = validated(_StandardPart, keys, where)
        if is_file_name(standard.part):
            raise BadValue(where, ("part",), _("Give a designation, or add the part file itself."))
        part = part_named(standard.part)
        definition = part.designation
        name, revision = standard.name or part.designation, standard.revision
    else:
        part, definition = described_by(keys, where), to_jsonable_python(keys)
        name, revision = (" ".join(str(keys[key]).split()) for key in ("name", "revision"))
    if any(map(is_file_name, (name, revision, *extras.barcodes))):
        raise BadValue(where, (), _("A name or a barcode cannot end in .toml."))
    return Draft(
        name=name,
        revision=revision,
        part=part.designation,
        definition=definition,
        plans=_plans(definition, extras.plan, where),
        barcodes=tuple(dict.fromkeys(extras.barcodes)),
    )


def keys_behind(revision: PartChange) -> dict[str, Any]:
    """Those of a file that would give this revision."""
    keys = revision.definition
    if isinstance(keys, str):
        keys = {"part": keys, "name": revision.name, "revision": revision.revision}
    return {**keys, "barcodes": list(revision.barcodes), "plan": list(revision.plans)}


def _plans(
    part: Pinned, given: tuple[dict[str, Any], ...], where: object
) -> tuple[dict[str, Any], ...]:
    """With none given, the usual test as the standard has it, if the part has one."""
    if not given:
        with suppress(BadInput):
            return (_checked(part, {}, where),)
    plans = tuple(_checked(part, keys, where) for keys in given)
    if len({each["procedure"] for each in plans}) < len(plans):
        raise BadValue(where, ("plan",), _("Give one plan for each test."))
    return plans


def _checked(part: Pinned, keys: dict[str, Any], where: object) -> dict[str, Any]:
    for key, value in keys.items():
        is_usual = key in ("serials", "ambient") and isinstance(value, str)
        if key == "part" or (key in LOT_KEYS and not is_usual):
            raise BadValue(where, ("plan", key), _("It is given with each lot. Remove it."))
    plan = validated(Plan, {"part": part, **_TRIAL_LOT, **keys}, where, ("plan",))
    try:
        plan.scheme()
    except BadInput as refusal:
        raise BadValue(where, ("plan",), str(refusal)) from None
    checked: dict[str, Any] = to_jsonable_python(keys)
    return checked | {"procedure": plan.procedure_for(plan.checks).name}
