"""A tester's curves on the screen, and as JSON."""

from collections import Counter
from collections.abc import Sequence

from acceptance.units import quantity, significant
from acceptance.verdict import worst
from acceptance.wording import _
from bench.cli.screen import badge, say, table
from bench.cli.views.judged import show_tally
from bench.jobs.imports.curve_file import Specimen
from bench.records.entries import LotResult, Result
from bench.reporting.documents import Document, lot_document, result_document, unstored_document
from bench.reporting.figures import bounds_text, named, value_text


def _notes_on(specimens: Sequence[Specimen]) -> list[str]:
    """On the file as a whole."""
    notes = dict.fromkeys(note for each in specimens for note in each.receipt.notes)
    if len(specimens) == 1:
        return [specimens[0].source, *notes]
    several = _(
        "The file holds {count} specimens. If they are cycles of one, give --one-specimen.",
        count=len(specimens),
    )
    return [several, *notes]


def curves_document(
    specimens: Sequence[Specimen], results: Sequence[Result], lot: LotResult | None
) -> Document:
    """With several specimens, the keys of one are those of the last with the worst verdict."""
    figures = [_figures(each) for each in specimens]
    counts = Counter(result.verdict for result in results)
    worst_ones = [at for at, result in enumerate(results) if result.verdict is worst(counts)]
    chosen = worst_ones[-1] if results else -1
    notes = _notes_on(specimens)
    highest = max(figures, key=lambda each: each["peak_force_n"])
    document = figures[chosen] | {
        "points": sum(each.points for each in specimens),
        "peak_force_n": highest["peak_force_n"],
        "peak_travel_mm": highest["peak_travel_mm"],
        "notes": notes,
        "specimens": [
            own | {"serial": each.serial, "notes": [each.source]}
            for own, each in zip(figures, specimens, strict=True)
        ],
    }
    if not results:
        return document
    judged = list(map(result_document if lot else unstored_document, results))
    whole = lot_document(lot) if lot else judged[chosen]
    if not lot and len(specimens) > 1:
        whole = whole | {"notes": list(dict.fromkeys([*notes, *results[chosen].notes]))}
    each = [own | result for own, result in zip(figures, judged, strict=True)]
    return document | whole | {"counts": counts, "results": each}


def _figures(specimen: Specimen) -> Document:
    (travel_mm, force_n), loop = specimen.curve.peak, specimen.curve.hysteresis
    return {
        "points": specimen.points,
        "peak_force_n": abs(float(force_n)),
        "peak_travel_mm": abs(float(travel_mm)),
        "rate_n_mm": specimen.rate and specimen.rate.n_mm,
        "rate_window_mm": specimen.rate and specimen.rate.window_mm,
        "hysteresis_n": loop and loop.gap_n,
        "hysteresis_percent": loop and loop.loss_percent,
        "read": specimen.receipt.document,
    }


def show_curves(
    specimens: Sequence[Specimen], results: Sequence[Result], lot: LotResult | None
) -> None:
    headings = (_("Serial"), _("Points"), _("Peak force"), _("Travel at the peak"), _("Rate"))
    loop = (_("Hysteresis, widest gap"), _("Hysteresis, work lost"))
    table((*headings, *loop), map(_row, specimens))
    notes = _notes_on(specimens)
    say(*notes)
    if not results:
        say(*(each.serial + ": " + each.source for each in specimens if each.source not in notes))
        return
    shared = [note for note in results[0].notes if all(note in each.notes for each in results)]
    say(*(note for note in shared if note not in notes))
    for result in results:
        say("", result.part + " · " + result.serial, style="bold")
        say(*(note for note in result.notes if note not in (*shared, *notes)))
        for taken in result.measurements:
            value, bounds = value_text(taken.limit, taken.value), bounds_text(taken.limit)
            say(named(taken.name, value + " · " + bounds))
        say(badge(result.verdict))
    if lot or len(results) > 1:
        say("", *(lot.reasons if lot else ()))
        show_tally(Counter(result.verdict for result in results), lot)


def _row(specimen: Specimen) -> tuple[str, ...]:
    found = _figures(specimen)
    return (
        specimen.serial,
        str(specimen.points),
        _amount(found["peak_force_n"], "N", 5),
        _amount(found["peak_travel_mm"], "mm", 5),
        _amount(found["rate_n_mm"], "N/mm", 4),
        _amount(found["hysteresis_n"], "N", 3),
        _amount(found["hysteresis_percent"], "%", 3),
    )


def _amount(value: float | None, unit: str, digits: int) -> str:
    return "—" if value is None else quantity(significant(value, digits), unit)
