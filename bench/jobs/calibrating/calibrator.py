"""Makes and enters the calibrations of an open station."""

from dataclasses import replace

from acceptance.equipment import Equipment
from bench.files.names import checked_name
from bench.jobs.calibrating.certificates import (
    Certificate,
    correction_from,
    entry_of,
    require_correctable,
)
from bench.jobs.calibrating.guided import Comparison, References, evaluated
from bench.records.entries import Calibration, new_id
from bench.runner.calls import Calls
from bench.runner.runner import Runner
from bench.runner.sensing import Sensing
from bench.station.calibration.correction import Points, under_datum
from bench.station.calibration.items import item_named, nameplate_of
from bench.station.calibration.standing import Nameplate, history, latest_for
from bench.station.events import Notice
from drivers.roles import Role
from procedures.dialogue import Dialogue


class Calibrator:
    """A fault of the bench is raised as a `BenchFault`, and nothing is stored."""

    def __init__(self, runner: Runner) -> None:
        self.station = runner.station
        self._runner = runner
        self._records = runner.records
        self._calls = Calls(runner.station, runner.stop, lambda text: runner.tell(Notice(text)))

    def enter(
        self,
        name: str,
        certificate: Certificate,
        serial: str | None = None,
        points: Points = (),
        degree: int = 1,
    ) -> Calibration:
        """With no serial, an instrument is asked who it is. With points, it is corrected."""
        item = item_named(self.station.setup, name)
        entry = entry_of(self.station, item, certificate, self._runner.job.operator)
        if points:
            correction = correction_from(item, points, degree)
            entry = replace(entry, points=tuple(points), correction=correction)
        plate = self._nameplate(item) if serial is None else Nameplate(serial=checked_name(serial))
        entry = replace(entry, **vars(plate))
        self._records.append(entry)
        return entry

    def calibrate(self, name: str, references: References, certificate: Certificate) -> Calibration:
        """The certificate states the uncertainty of the references."""
        station = self.station
        item = item_named(station.setup, name)
        require_correctable(item)
        role = Role(item.item)
        references.check(role, station)
        draft = entry_of(station, item, certificate, self._runner.job.operator)
        self._records.database.open()

        plate = self._nameplate(item)
        comparison = Comparison(
            station, Sensing(station, self._calls), Dialogue(self._runner.ask), role
        )
        points = comparison.make(references)

        kept = history(self._records, draft.station, draft.simulated)
        before = latest_for(plate, [each for each in kept if each.item == role])
        before = under_datum(before, station.setup.keys.fixture.datum_mm) if before else None
        now = station.clock.utc()
        draft = replace(draft, **vars(plate), id=new_id(now), recorded_at=now)
        if before is None and references.tolerance is None and role is Role.FORCE:
            stated_n = station.attached[role].setup.keys.accuracy_n
            references = replace(references, tolerance=stated_n)
        entry = evaluated(draft, points, comparison.resolution, references, before)
        self._records.append(entry)
        return entry

    def _nameplate(self, item: Equipment) -> Nameplate:
        for role, attached in self.station.attached.items():
            if role == item.item:
                self._calls.connect()
                return nameplate_of(attached)
        return Nameplate()
