"""Finds the results that are in doubt when an instrument turns out to be wrong."""

from dataclasses import dataclass
from datetime import datetime, time

from bench.records.entries import Calibration, CalibrationOutcome, Result
from bench.records.query import Query
from bench.records.store import Records
from bench.station.calibration.standing import Nameplate, history, latest_for


@dataclass(frozen=True)
class Recall:
    last_good: Calibration | None
    """With none, every result of the instrument's is in doubt."""
    results: tuple[Result, ...]


def since_last_good(
    records: Records, station: str, simulated: bool, item: str, serial: str | None = None
) -> Recall:
    """Every result that an item has had a part in since it was last found within tolerance.

    An instrument is followed by its serial to any station that it was moved to. With no serial
    given, it is the one last calibrated here.
    """
    here = [each for each in history(records, station, simulated) if each.item == item]
    if serial is None:
        serial = here[-1].serial if here else ""
    good = [each for each in here if each.outcome is CalibrationOutcome.GOOD]
    last_good = latest_for(Nameplate(serial=serial), good)
    query = Query(
        station=None if serial else station,
        simulated=simulated,
        since=_moment_of(last_good) if last_good else None,
    )
    found = (each for each in records.results(query) if _used(each, station, item, serial))
    return Recall(last_good, tuple(found))


def _moment_of(calibration: Calibration) -> datetime:
    """A certificate gives only the day, so the whole of that day is in doubt."""
    if calibration.guided:
        return calibration.recorded_at
    return datetime.combine(calibration.calibrated_on, time()).astimezone()


def _used(result: Result, station: str, item: str, serial: str) -> bool:
    for instrument in result.instruments:
        if instrument.role == item:
            told = serial and instrument.serial
            return instrument.serial == serial if told else result.station == station
    sized = f"{item}-"
    return result.station == station and any(
        each.item == item or each.item.startswith(sized) for each in result.calibrations
    )
