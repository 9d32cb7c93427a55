"""A judged table on the screen, and as JSON."""

import json
import sys
from collections import Counter
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING

from acceptance import Measurement, Verdict
from acceptance.verdict import worst
from acceptance.wording import _, joined
from bench.cli.screen import badge, say, styled, table
from bench.cli.views.dispositions import disposition_badge, show_grounds
from bench.jobs.imports.groups import Group
from bench.jobs.imports.judging import JudgedTable
from bench.reporting.documents import lot_document, result_document, unstored_document
from bench.reporting.figures import (
    bounds_text,
    named,
    title,
    titles,
    value_text,
    verdict_text,
)

if TYPE_CHECKING:
    from bench.records.entries import LotResult

_MOST_ROWS = 50


def print_judged(judged: JudgedTable, lot: "LotResult | None") -> None:
    """The results go out one by one, since there may be millions."""
    from bench.jobs.imports.entries import Origin
    from bench.jobs.imports.lots import PROCEDURE, results_of

    head = lot_document(replace(lot, results=())) if lot else {"verdict": judged.verdict}
    head |= {"counts": judged.counts, "notes": judged.notes, "read": judged.receipt.document}
    head.pop("results", None)
    if lot:
        results = map(result_document, lot.results)
    else:
        results = map(unstored_document, results_of(judged, Origin(PROCEDURE)))
    sys.stdout.write(json.dumps(head).removesuffix("}") + ', "results": [')
    for place, result in enumerate(results):
        sys.stdout.write((",\n" if place else "\n") + json.dumps(result, allow_nan=False))
    sys.stdout.write("\n]}\n")


def show_judged(judged: JudgedTable, lot: "LotResult | None") -> None:
    for group in judged.groups:
        _show_group(judged, group)
    say("", *(lot.reasons if lot else judged.notes))
    show_tally(judged.counts, lot)


def show_tally(counts: Counter[Verdict], lot: "LotResult | None") -> None:
    if lot:
        show_grounds(lot)
    words = [(counts[each], verdict_text(each).lower()) for each in reversed(Verdict)]
    tally = joined(", ", (f"{count} " + word for count, word in words if count))
    word = disposition_badge(lot) if lot else badge(worst(counts))
    record = _("record {id}", id=lot.id) if lot else _("not stored")
    say(word + " · " + tally + " · " + record)


def _show_group(judged: JudgedTable, group: Group) -> None:
    specification = group.specification
    limits = specification.limits + specification.conditions
    say("", specification.part, style="bold")
    say(*(named(limit.name, bounds_text(limit)) for limit in limits))
    all_fit = len(judged.table) <= _MOST_ROWS
    wanted = (at for at, each in enumerate(group.verdicts) if all_fit or each is not Verdict.PASS)
    rows: list[tuple[str, ...]] = [
        (
            str(judged.table.row_numbers[group.rows[place]]),
            judged.serials[group.rows[place]],
            *map(_cell, specification.judge(group.values(place))),
            *([group.length_group(place) or "—"] if group.grouping else []),
            *([group.grades[place] or "—"] if group.grades else []),
            badge(group.verdicts[place]),
        )
        for place in islice(wanted, _MOST_ROWS)
    ]
    if rows:
        headings = [title(each.name) for each in limits] + ([_("Group")] if group.grouping else [])
        headings += [_("Grade")] if group.grades else []
        place = _("Column") if judged.table.placement.turned else _("Row")
        table((place, _("Serial"), *headings, _("Verdict")), rows)
    if hidden := len(group.rows) - len(rows):
        say(_("Rows not shown: {count}. --out writes the verdict of each.", count=hidden))
    say(*specification.notes)
    if specification.unchecked:
        say(_("Not checked: {names}.", names=titles(specification.unchecked)))


def _cell(taken: Measurement) -> str:
    text = value_text(taken.limit, taken.value)
    return styled(text, style="red" if taken.verdict is Verdict.FAIL else "")
