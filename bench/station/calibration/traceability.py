"""What a station's calibrations mean for one job: whether it may run, and how well it measures."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal

from acceptance import Measurement
from acceptance.equipment import Equipment
from acceptance.uncertainty import COVERAGE, Accuracy, budget_of, expanded, rectangular
from acceptance.units import NEWTONS_PER_KGF
from acceptance.wording import _, joined
from bench.files.names import checked_name, checked_reason
from bench.records.entries import Calibration, Override, Standing, Status, day_of
from bench.records.store import Records
from bench.reporting.calibrations import item_title, standing_text
from bench.station.calibration.correction import Correction, under_datum
from bench.station.calibration.errors import OutOfCalibration
from bench.station.calibration.items import check_repeatability, items_in_use
from bench.station.calibration.standing import history, look_up
from bench.station.station import Station
from drivers.roles import Role
from procedures import Fixture
from procedures.procedure import AnyProcedure
from procedures.run import Findings

_TRUSTED = (Status.VALID, Status.OVERDUE)
"""A certificate that has run out is still the best that is known of its instrument."""


def standings_at(station: Station, records: Records) -> tuple[Standing, ...]:
    """Of what every test at the station depends on, whatever the part."""
    kept, today = calibrations_of(station, records), day_of(station.clock.utc())
    items = items_in_use(station, kept, (Role.FORCE, Role.DISPLACEMENT))
    return tuple(look_up(kept, equipment, plate, today)[0] for equipment, plate in items)


def calibrations_of(station: Station, records: Records) -> Sequence[Calibration]:
    keys = station.setup.keys
    return station.certificates or history(records, keys.name, keys.simulated)


class Traceability:
    """As things stand when a job begins or is resumed. The instruments must be connected."""

    def __init__(
        self, station: Station, records: Records, procedure: AnyProcedure, fixture: Fixture
    ) -> None:
        self.override: Override | None = None
        """Only one that was needed."""
        self._station = station
        check_repeatability(station.setup, procedure)
        kept = calibrations_of(station, records)
        self._in_force: dict[str, Calibration] = {}
        self._standings: dict[str, Standing] = {}
        self._accuracies: dict[str, Accuracy] = {}
        today = day_of(station.clock.utc())
        roles, used = procedure.reads(fixture), procedure.uses(fixture)
        if procedure.by_caliper(fixture):
            roles = (*roles, Role.CALIPER)
        for equipment, plate in items_in_use(station, kept, roles, used):
            self._take(equipment, *look_up(kept, equipment, plate, today))
        self.fixture = self._described(fixture)
        """With what is known of its gauge's accuracy."""

    @property
    def standings(self) -> tuple[Standing, ...]:
        return tuple(self._standings.values())

    def put_in_force(self, override: Override | None) -> None:
        """Refuse a job that may not run, or else have the readings corrected."""
        if blocking := [each for each in self.standings if each.status.blocks]:
            if override is None:
                advice = _("Calibrate it, or have someone answer for testing without.")
                raise OutOfCalibration(joined(" ", [*map(standing_text, blocking), advice]))
            self.override = Override(checked_name(override.by), checked_reason(override.reason))
        for role, attached in self._station.attached.items():
            calibration = self._in_force.get(role)
            attached.correction = Correction.of(calibration) if calibration else None

    def assess(self, taken: Measurement, findings: Findings) -> Measurement:
        """With its uncertainty, unless the error of something that measured it is unknown."""
        influences = findings.influences.get(taken.name)
        if taken.value is None or not influences:
            return taken
        # A reading with an aim only sets a condition, and is no main term.
        if self._uncalibrated & {each.source for each in influences if each.aim is None}:
            return taken
        repeatability = self._station.setup.keys.repeatability.get(taken.name, 0.0)
        if not budget_of(influences, self._accuracies, repeatability):
            return taken
        exact = isinstance(findings.values[taken.name], Decimal)
        rounded_to = 0.0 if exact else float(taken.limit.step or 0)
        budget = budget_of(influences, self._accuracies, repeatability, rounded_to)
        scale = NEWTONS_PER_KGF if taken.limit.in_kgf else Decimal(1)
        return replace(taken, uncertainty=expanded(budget, scale), budget=budget)

    @property
    def _uncalibrated(self) -> set[str]:
        """A cell's stated accuracy stands in for its certificate."""
        stated = {Role.FORCE} if self.fixture.force_accuracy_n else set()
        return self._standings.keys() - self._in_force.keys() - stated

    def knows_repeatability(self, name: str) -> bool:
        return name in self._station.setup.keys.repeatability

    def notes(self, findings: Findings) -> list[str]:
        notes = []
        if unknown := [item_title(s.item) for s in self.standings if s.status not in _TRUSTED]:
            notes.append(
                _(
                    "Without a calibration: {items}. Their errors are unknown.",
                    items=joined(", ", unknown),
                )
            )
        read = [each for of_one_value in findings.influences.values() for each in of_one_value]
        for item, calibration in self._in_force.items():
            correction = Correction.of(calibration)
            if correction and not all(
                correction.covers(r.reading) for r in read if r.source == item
            ):
                notes.append(
                    _("{item} was read outside its calibrated range.", item=item_title(item))
                )
        return notes

    def _take(
        self, equipment: Equipment, standing: Standing, calibration: Calibration | None
    ) -> None:
        self._standings[equipment.name] = standing
        accuracy = Accuracy(resolution=equipment.resolution)
        if calibration and standing.status in _TRUSTED:
            calibration = under_datum(calibration, self._station.setup.keys.fixture.datum_mm)
            self._in_force[equipment.name] = calibration
            accuracy = replace(
                accuracy,
                calibration=calibration.uncertainty / COVERAGE,
                calibration_share=calibration.uncertainty_percent / 100 / COVERAGE,
                repeatability=calibration.repeatability,
            )
        self._accuracies[equipment.name] = accuracy

    def _described(self, fixture: Fixture) -> Fixture:
        """The instruments' resolutions are the ones that they have shown."""
        known = self._accuracies
        cell = known.get(Role.FORCE, Accuracy())
        if Role.FORCE not in self._in_force:
            cell = Accuracy(rectangular(fixture.force_accuracy_n or 0.0))
        known[Role.FORCE] = replace(cell, resolution=fixture.force_resolution_n, zeroed=True)
        gauge = known.get(Role.DISPLACEMENT, Accuracy())
        known[Role.DISPLACEMENT] = replace(gauge, resolution=fixture.span_resolution_mm)
        if caliper := known.get(Role.CALIPER):
            known[Role.CALIPER] = replace(caliper, resolution=fixture.caliper_step_mm)
        return replace(fixture, gauge_accuracy=known[Role.DISPLACEMENT])
