"""Which calibration counts for an item, and whether it still holds."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from datetime import UTC, date, datetime
from typing import NamedTuple

from acceptance.equipment import Equipment
from bench.records.entries import Calibration, CalibrationOutcome, Standing, Status, day_of
from bench.records.query import Query
from bench.records.store import Records


@dataclass(frozen=True)
class Nameplate:
    """Tells one instrument from another. What is empty is not known."""

    driver: str = ""
    model: str = ""
    serial: str = ""

    def fits(self, calibration: Calibration) -> bool:
        pairs = ((value, getattr(calibration, key)) for key, value in vars(self).items())
        return all(here == there for here, there in pairs if here and there)


class Due(NamedTuple):
    calibration: Calibration
    standing: Standing
    days_left: int


def in_order(calibrations: Iterable[Calibration]) -> list[Calibration]:
    """By the day they were made, since an old certificate may be entered late.

    An entry that repeats a certificate's number corrects the earlier entry, and takes its place.
    """
    entered: dict[object, Calibration] = {}
    for each in calibrations:
        number = each.id if each.guided else each.certificate
        key = (each.station, each.simulated, each.item, number)
        entered.pop(key, None)
        entered[key] = each
    return sorted(entered.values(), key=lambda each: each.calibrated_on)


def history(
    records: Records, station: str | None = None, simulated: bool | None = None
) -> list[Calibration]:
    return in_order(records.find(Calibration, Query(station=station, simulated=simulated)))


def latest_for(plate: Nameplate, of_item: Sequence[Calibration]) -> Calibration | None:
    """A lab may change between two cells, each with a certificate of its own."""
    return next((each for each in reversed(of_item) if plate.fits(each)), None)


def standing_of(calibration: Calibration, today: date, swapped: bool = False) -> Standing:
    if swapped:
        status = Status.SWAPPED
    elif calibration.outcome is CalibrationOutcome.FAILED:
        status = Status.FAILED
    else:
        status = Status.OVERDUE if today > calibration.due_on else Status.VALID
    return Standing(
        calibration.item,
        status,
        calibration.certificate,
        calibration.calibrated_on,
        calibration.due_on,
        calibration.id or None,
    )


def look_up(
    kept: Sequence[Calibration], equipment: Equipment, plate: Nameplate, today: date
) -> tuple[Standing, Calibration | None]:
    """How an item stands, and by which calibration. One that names no size covers them all."""
    of_item = [each for each in kept if each.item in (equipment.item, equipment.name)]
    if not of_item:
        return Standing(equipment.item, Status.MISSING), None
    calibration = latest_for(plate, of_item)
    standing = standing_of(calibration or of_item[-1], today, swapped=calibration is None)
    return replace(standing, item=equipment.item), calibration


def calibrations_due(
    records: Records,
    station: str | None = None,
    simulated: bool | None = None,
    today: date | None = None,
) -> list[Due]:
    """The latest calibration of each item, the soonest due first. No instrument is asked."""
    today = today or day_of(datetime.now(UTC))
    latest = {
        (each.station, each.simulated, each.item, each.serial): each
        for each in history(records, station, simulated)
    }
    due = [Due(c, standing_of(c, today), (c.due_on - today).days) for c in latest.values()]
    return sorted(due, key=lambda each: each.days_left)
