"""Names that are so alike that they may be one, typed in two ways."""

import re
from collections.abc import Iterable, Iterator

from acceptance.spelling import skeleton
from acceptance.wording import _
from bench.records.entries import LotResult

_LIKE_DIGITS = str.maketrans("OI", "01")


def outline(name: str) -> str:
    """The same whatever the case, and whichever of two look-alike letters was typed."""
    return skeleton(name).translate(_LIKE_DIGITS)


def supplier_key(supplier: str | None) -> str:
    """Suppliers that differ only in case and spacing are one."""
    return " ".join((supplier or "").casefold().split())


def near_matches(
    lot: str, part: str, supplier: str | None, others: Iterable[LotResult]
) -> list[str]:
    """Of the names that decide which lots belong together."""
    names = {(each.lot or "", each.part, each.plan.get("supplier") or "") for each in others}
    found = (note for other in sorted(names) for note in _notes((lot, part, supplier or ""), other))
    return list(dict.fromkeys(found))


def _notes(own: tuple[str, str, str], other: tuple[str, str, str]) -> Iterator[str]:
    lot, part, supplier = ({"name": a, "other": b} for a, b in zip(own, other, strict=True))
    if _are_near(**part):
        yield _("The records also have the part '{other}', which is not '{name}'.", **part)
    elif part["name"] != part["other"]:
        return
    if lot["name"] != lot["other"] and _words(lot["name"]) == _words(lot["other"]):
        yield _("The records also have the lot '{other}', which is not '{name}'.", **lot)
    if not _are_near(**supplier):
        return
    if supplier_key(supplier["name"]) == supplier_key(supplier["other"]):
        yield _("The supplier '{name}' is taken for '{other}' of the records.", **supplier)
    else:
        yield _(
            "The records also have the supplier '{other}', whose lots do not count for '{name}'.",
            **supplier,
        )


def _are_near(name: str, other: str) -> bool:
    """One may have words that the other lacks, as Acme Ltd has."""
    if not (name and other) or name == other:
        return False
    fewer, more = sorted((_words(name), _words(other)), key=len)
    return "".join(fewer) == "".join(more) or set(fewer) <= set(more)


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", outline(name))
