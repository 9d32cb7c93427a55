"""Results and lots on the screen."""

from collections import Counter
from collections.abc import Iterable

from rich.text import Text

from acceptance.units import plain
from acceptance.wording import _
from bench.cli.reply import print_json, status_of
from bench.cli.screen import badge, say, table
from bench.output.documents import lot_document, result_document
from bench.output.figures import bounds_text, lot_verdict_text, title, value_text, verdict_text
from bench.records.entries import Entry, LotResult, Result


def conclude(entry: Entry, as_json: bool) -> int:
    """Show a stored entry, and give the exit status that its verdict calls for."""
    if isinstance(entry, LotResult):
        print_json(lot_document(entry)) if as_json else show_lot(entry)
    elif isinstance(entry, Result):
        print_json(result_document(entry)) if as_json else show_result(entry)
    return status_of(entry.verdict)


def show_result(result: Result) -> None:
    _heading(result, _("Serial {serial}", serial=result.serial))
    judged: list[tuple[str | Text, ...]] = [
        (title(m.name), value_text(m.limit, m.value), bounds_text(m.limit), badge(m.verdict))
        for m in result.measurements
    ]
    observed = [(title(o.name), f"{plain(o.value)} {o.unit}", "", "") for o in result.observations]
    table((_("Characteristic"), _("Value"), _("Limits"), _("Verdict")), [*judged, *observed])
    say(*(f"{title(name)}: {text}" for name, text in result.attributes.items()))
    _footnotes([result])
    _verdict(result, badge(result.verdict), _("in {seconds:.1f} s", seconds=result.duration_s))


def show_lot(lot: LotResult) -> None:
    _heading(lot, _("Lot {lot}", lot=lot.lot))
    limits = {m.name: m.limit for result in lot.results for m in result.measurements}
    say(*(f"{title(name)}: {bounds_text(limit)}" for name, limit in limits.items()))
    labels = [name for name in ("group", "grade") if any(name in r.attributes for r in lot.results)]
    rows: list[tuple[str | Text, ...]] = [
        (
            result.serial + (" " + _("(repeat)") if result.repeat else ""),
            *_cells(result, limits),
            *(result.attributes.get(name, "") for name in labels),
            badge(result.verdict),
        )
        for result in lot.results
    ]
    if rows:
        table((_("Serial"), *map(title, [*limits, *labels]), _("Verdict")), rows)
    if lot.sets:
        sets = [
            (str(number), ", ".join(each.serials), f"{plain(each.spread_mm)} mm")
            for number, each in enumerate(lot.sets, start=1)
        ]
        table((_("Matched set"), _("Belts"), _("Spread")), sets)
    _footnotes(lot.results)
    say(*lot.reasons)
    counts = Counter(verdict_text(result.verdict).lower() for result in lot.results)
    tally = ", ".join(f"{count} {word}" for word, count in counts.items())
    _verdict(lot, badge(lot.verdict, lot_verdict_text(lot.verdict)), tally)


def _cells(result: Result, names: Iterable[str]) -> list[Text]:
    cells = dict.fromkeys(names, Text())
    for taken in result.measurements:
        text = value_text(taken.limit, taken.value).partition(" (")[0]
        cells[taken.name] = Text(text, style="red" if result.failed(taken.name) else "")
    return list(cells.values())


def _heading(entry: Entry, which: str) -> None:
    say("", f"{entry.part} · {entry.procedure} · {which}", style="bold")


def _footnotes(results: Iterable[Result]) -> None:
    notes: dict[str, list[str]] = {}
    unchecked: dict[str, None] = {}
    checked, count = set(), 0
    for result in results:
        count += 1
        for note in filter(None, (result.problem, *result.notes)):
            notes.setdefault(note, []).append(result.serial)
        unchecked |= dict.fromkeys(result.unchecked)
        checked |= set(result.values)
    for note, serials in notes.items():
        say(note if len(serials) == count else f"{', '.join(serials)}: {note}")
    if names := [title(name).lower() for name in unchecked if name not in checked]:
        say(_("Not checked: {names}.", names=", ".join(names)))


def _verdict(entry: Entry, word: Text, detail: str) -> None:
    mark = " · " + _("SIMULATED") if entry.simulated else ""
    say(
        Text.assemble(
            word, mark, f" · {detail} · " if detail else " · ", _("record {id}", id=entry.id)
        )
    )
