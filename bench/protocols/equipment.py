"""The instruments and fixtures of a test, with their calibrations as they then stood."""

from collections.abc import Iterator, Sequence

from acceptance.belts.machines import MEASURING_PULLEYS, TEST_PULLEYS
from acceptance.wording import _
from bench.output.calibrations import status_text
from bench.output.figures import title
from bench.protocols.cells import NOTHING
from bench.protocols.model import Cell, Column, Paragraphs, Row, Section, Table, Tone, Verbatim
from bench.records.entries import InstrumentUsed, Result, Standing, Status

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
    return Section(heading, [Table(columns, [_row(*item) for item in items])])


def item_title(item: str) -> str:
    """Of an instrument's role, a fixture or a hand tool."""
    roles = {
        "force": _("Load cell"),
        "displacement": _("Displacement gauge"),
        "axis": _("Axis drive"),
        "spindle": _("Pulley drive"),
        "method": _("Method"),
    }
    for pulleys in (MEASURING_PULLEYS, TEST_PULLEYS):
        if (size := item.removeprefix(f"{pulleys.name}-")) in pulleys.sizes:
            return f"{item_title(pulleys.name)} (ISO {size})"
    return roles.get(item) or title(item.replace("-", " "))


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
        model = Cell(Verbatim(instrument.model), ", ".join(filter(None, details)))
    if standing is None:
        return (item_title(item), model, *[NOTHING] * 4)
    stated = (standing.certificate, standing.calibrated_on, standing.due_on)
    tone = {Status.VALID: Tone.PLAIN, Status.MISSING: Tone.DOUBT}.get(standing.status, Tone.BAD)
    status = Cell(status_text(standing.status), tone=tone)
    return (item_title(item), model, *(Verbatim(each or NOTHING) for each in stated), status)
