"""The instruments and fixtures of a test, with their calibrations as they then stood."""

from collections.abc import Iterator, Sequence
from datetime import date

from acceptance.wording import _, as_text, joined
from bench.protocols.cells import NOTHING
from bench.protocols.model import Cell, Column, Paragraphs, Row, Section, Table, Tone
from bench.records.entries import InstrumentUsed, Result, Standing, Status
from bench.reporting.calibrations import item_title, status_text

_Item = tuple[str, InstrumentUsed | None, Standing | None]


def equipment(results: Sequence[Result]) -> Section:
    heading = _("Instruments and calibration")
    items = dict.fromkeys(item for result in results for item in _items(result))
    if not items:
        return Section(heading, [Paragraphs([_("No instrument is recorded.")])])
    names = (
        _("Equipment"),
        _("Model"),
        _("Certificate"),
        _("Calibrated"),
        _("Valid until"),
        _("Status"),
    )
    columns = list(map(Column, names, (2.6, 3.6, 2.3, 1.8, 1.8, 2.3)))
    return Section(heading, [Table(columns, [_row(*item) for item in items]), *_datums(results)])


def _datums(results: Sequence[Result]) -> list[Paragraphs]:
    """One that was never set is among the notes."""
    datums = (each.datum for each in results if each.datum and each.datum.span_mm is not None)
    lines = [
        _("The datum was set on {day}.", day=date.fromisoformat(set_on))
        if set_on
        else _("The date of the datum is not recorded.")
        for set_on in dict.fromkeys(each.set_on and each.set_on[:10] for each in datums)
    ]
    return [Paragraphs(lines)] if lines else []


def _items(result: Result) -> Iterator[_Item]:
    standings = {standing.item: standing for standing in result.calibrations}
    for instrument in result.instruments:
        yield instrument.role, instrument, standings.pop(instrument.role, None)
    for item, standing in standings.items():
        yield item, None, standing


def _row(item: str, instrument: InstrumentUsed | None, standing: Standing | None) -> Row:
    model: str | Cell = NOTHING
    if instrument:
        details = (
            instrument.serial and _("No. {id}", id=instrument.serial),
            instrument.firmware and _("firmware {version}", version=instrument.firmware),
        )
        model = Cell(instrument.model, joined(", ", details))
    if standing is None:
        return (item_title(item), model, *[NOTHING] * 4)
    stated = (standing.certificate, standing.calibrated_on, standing.due_on)
    tone = {Status.VALID: Tone.PLAIN, Status.MISSING: Tone.DOUBT}.get(standing.status, Tone.BAD)
    status = Cell(status_text(standing.status), tone=tone)
    return (item_title(item), model, *(as_text(each or NOTHING) for each in stated), status)
