"""Makes a calibration's entry from what its certificate says."""

from dataclasses import dataclass, replace
from datetime import date
from typing import Annotated

from pydantic import Field

from acceptance import BadInput
from acceptance.equipment import Equipment
from acceptance.wording import _
from bench.files.names import Name
from bench.files.validation import NotNegative
from bench.records.entries import Calibration, CalibrationOutcome, day_of, stamp
from bench.station.calibration.correction import Correction, Points, fit_correction
from bench.station.station import Station
from drivers.roles import Role

CORRECTED = (Role.FORCE, Role.DISPLACEMENT)
_FIRST_DAY = date(1971, 1, 1)


@dataclass(frozen=True, kw_only=True)
class Certificate:
    certificate: Name
    calibrated_on: date | None = None
    """By default, today."""
    due_on: date | None = None
    """By default, as late as the standard allows, where it says."""
    uncertainty: NotNegative = 0.0
    uncertainty_percent: Annotated[NotNegative, Field(le=100)] = 0.0
    repeatability: NotNegative = 0.0
    outcome: CalibrationOutcome = CalibrationOutcome.GOOD

    def __post_init__(self) -> None:
        stated = self.uncertainty or self.uncertainty_percent
        if not stated and self.outcome is not CalibrationOutcome.FAILED:
            raise ValueError(_("No calibration is exact. Give --uncertainty or its percentage."))


def entry_of(station: Station, item: Equipment, stated: Certificate, operator: str) -> Calibration:
    now, keys = station.clock.utc(), station.setup.keys
    day = stated.calibrated_on or day_of(now)
    if not _FIRST_DAY <= day <= day_of(now):
        raise BadInput(_("A calibration cannot be dated {day}. Check --date.", day=day))
    dated = replace(stated, calibrated_on=day, due_on=_due_on(item, day, stated))
    return Calibration(
        **vars(dated),
        **stamp(operator, now, keys.name, keys.simulated),
        item=item.item,
        unit=item.unit,
        datum_mm=keys.fixture.datum_mm if item.item == Role.DISPLACEMENT else None,
    )


def correction_from(item: Equipment, points: Points, degree: int) -> tuple[float, ...]:
    require_correctable(item)
    coefficients = fit_correction(item.item, points, degree).coefficients
    if not Correction.over(item.item, points, coefficients).is_plausible:
        raise BadInput(
            _(
                "The readings are more than 5 % of their range from the references. Both must be "
                "in {unit}, as the bench shows them.",
                unit=item.unit,
            )
        )
    return coefficients


def require_correctable(item: Equipment) -> None:
    if item.item not in CORRECTED:
        raise BadInput(
            _(
                "Only a load cell or a gauge is fitted and corrected, not '{item}'. Enter its "
                "certificate with 'qcbench calibrate add'.",
                item=item.item,
            )
        )


def _due_on(item: Equipment, day: date, stated: Certificate) -> date:
    interval = item.interval
    due_on = stated.due_on or (interval.due_after(day) if interval else None)
    if due_on is None:
        if stated.outcome is CalibrationOutcome.FAILED:
            return day
        raise BadInput(_("No standard says when '{item}' is due. Give --due.", item=item.item))
    if due_on < day:
        raise BadInput(_("It cannot be due on {due}, before it was made.", due=due_on))
    if interval and due_on > interval.due_after(day):
        raise BadInput(
            _(
                "'{item}' is due by {due} at the latest: {source}.",
                item=item.item,
                due=interval.due_after(day),
                source=interval.source,
            )
        )
    return due_on
