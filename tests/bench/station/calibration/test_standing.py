"""What stored calibrations do to a run."""

from contextlib import contextmanager
from dataclasses import replace
from datetime import date, timedelta

import pytest

from acceptance import BadInput
from bench import Bench, Override, Plan, Records, Simulation, calibrations_due
from bench.jobs.calibrating.certificates import Certificate
from bench.jobs.lots.plan import make_procedure
from bench.records.entries import CalibrationOutcome
from bench.station.calibration.recall import since_last_good
from tests.support import BELT, KGF, SPRING

TODAY = date.today()  # noqa: DTZ011 - Certificates go by the local calendar.
BOSS = Override("И. Петров", "The spare cell is away")


def days(count):
    return TODAY + timedelta(days=count)


class Lab(Simulation):
    """A simulated rig that comes with no certificates, and whose station file can be changed."""

    def __init__(self, **keys):
        super().__init__(build={"certificates": "none"})
        self.keys = keys

    @contextmanager
    def open(self, procedure):
        with super().open(procedure) as station:
            station.setup = replace(station.setup, keys=replace(station.setup.keys, **self.keys))
            yield station


@pytest.fixture
def bench(records):
    return Bench(Lab(), records)


def enter(bench, item, number="1", made=-10, due=10, part=SPRING, serial=None, **keys):
    dates = {"calibrated_on": days(made), "due_on": None if due is None else days(due)}
    certificate = Certificate(certificate=number, **{"uncertainty": 0.1} | dates | keys)
    with bench.calibrating(make_procedure(None, part, {})) as desk:
        return desk.enter(item, certificate, serial)


def statuses(result):
    return {each.item: each.status for each in result.calibrations}


def test_a_station_with_no_calibrations_runs_and_says_so(bench):
    result = bench.run("spring-force", SPRING)
    assert result.verdict == "pass"
    assert statuses(result) == {"force": "missing", "displacement": "missing"}
    assert any(
        "Without a calibration: Load cell, Displacement gauge" in note for note in result.notes
    )


def test_a_certificate_holds_through_its_due_day_and_sets_the_uncertainty(bench):
    enter(bench, "force", due=0, uncertainty=3)
    enter(bench, "displacement", uncertainty=0.4)
    result = bench.run("spring-force", SPRING, override=BOSS)
    assert (set(statuses(result).values()), result.override) == ({"valid"}, None)
    # 42 kgf over 46.65 mm is 8.83 N/mm, so 0.4 mm is 3.53 N. With 3 N that makes 4.63 N.
    assert float(result.measurements[0].uncertainty) == pytest.approx(4.63, abs=0.12)


@pytest.mark.parametrize(
    ("keys", "status", "words"),
    [
        ({"due": -1}, "overdue", "was due for calibration"),
        ({"serial": "another"}, "swapped", "is not the one"),
        ({"outcome": CalibrationOutcome.FAILED}, "failed", "failed its calibration"),
    ],
)
def test_a_bad_calibration_blocks_until_someone_answers_for_it(bench, keys, status, words):
    enter(bench, "force", **keys)
    with pytest.raises(BadInput, match=words):
        bench.inspect(Plan(part=SPRING, lot="A", size=2))
    assert bench.site.rig.frame.peak_force_n == 0
    assert (list(bench.records.results()), bench.records.unfinished()) == ([], [])
    with pytest.raises(BadInput, match="reason"):
        bench.run("spring-force", SPRING, override=Override("Boss", " "))
    stored = bench.records.get(bench.run("spring-force", SPRING, override=BOSS).id)
    assert (stored.verdict, statuses(stored)["force"], stored.override) == ("pass", status, BOSS)


def test_each_of_two_cells_keeps_its_own_certificate(bench):
    enter(bench, "force", "mine", made=-20)
    enter(bench, "force", "spare", serial="another")
    [cell] = [c for c in bench.run("spring-force", SPRING).calibrations if c.item == "force"]
    assert (cell.status, cell.certificate) == ("valid", "mine")


def test_an_old_certificate_entered_late_does_not_count_but_a_corrected_one_does(bench):
    enter(bench, "force", "new", made=-5, due=30)
    enter(bench, "force", "old", made=-400, due=-35)
    enter(bench, "force", "new", made=-6, due=20)
    [due] = calibrations_due(bench.records)
    assert (due.standing.certificate, due.days_left) == ("new", 20)


@pytest.mark.parametrize("simulated", [True, False])
def test_simulated_and_real_calibrations_never_count_for_each_other(records, simulated):
    enter(Bench(Lab(simulated=simulated), records), "force")
    result = Bench(Lab(simulated=not simulated), records).run("spring-force", SPRING)
    assert statuses(result)["force"] == "missing"


def test_pulleys_are_due_as_the_standard_says_and_by_section(bench):
    leap_day = {"calibrated_on": date(2020, 2, 29), "due": None, "part": BELT}
    assert enter(bench, "measuring-pulleys-C", **leap_day).due_on == date(2023, 2, 28)
    with pytest.raises(BadInput, match=r"Measuring pulleys \(ISO C\) was due"):
        bench.run("belt-length", BELT)
    assert bench.run("belt-length", "A-1600").verdict == "pass"
    enter(bench, "measuring-pulleys", "all sections", part=BELT)
    assert statuses(bench.run("belt-length", BELT))["measuring-pulleys-C"] == "valid"
    yearly = Certificate(certificate="1", due_on=days(367), uncertainty=0.1)
    with (
        bench.calibrating(make_procedure("belt-run-in", BELT, {})) as desk,
        pytest.raises(BadInput, match=r"at the latest: GOST 10286-75, 4\.6"),
    ):
        desk.enter("test-pulleys-C", yearly)


def test_a_belt_machine_worse_than_a_quarter_millimetre_is_refused(bench):
    enter(bench, "displacement", part=BELT, uncertainty=0.24)
    enter(bench, "measuring-pulleys", part=BELT, uncertainty=0.1)
    assert bench.run("belt-length", BELT).measurements[0].uncertainty >= 2 * 0.24
    enter(bench, "displacement", part=BELT, uncertainty=0.2, uncertainty_percent=0.01)
    with pytest.raises(BadInput, match=r"±0\.29 mm, and 4\.2 allows ±0\.25 mm"):
        bench.run("belt-length", BELT, override=BOSS)


def test_a_misspelt_repeatability_is_refused_and_a_missing_one_is_noted(records):
    with pytest.raises(BadInput, match="Did you mean 'length'"):
        Bench(Lab(repeatability={"lenght": 1}), records).run("belt-length", BELT)
    result = Bench(Lab(repeatability={}), records).run("belt-length", BELT, decision_rule="review")
    assert any("no repeatability" in note for note in result.notes)


def test_results_since_the_last_good_calibration_follow_an_instrument_that_moves(bench, records):
    def run(on, serial, days_ago):
        result = on.run("spring-force", SPRING, serial)
        return replace(result, id=serial, recorded_at=result.recorded_at - timedelta(days_ago))

    enter(bench, "force", "good", made=-10)
    with Records(records.folder / "scratch") as scratch:
        here, there = Bench(Lab(), scratch), Bench(Lab(name="next door"), scratch)
        inside = run(here, "inside", 5)
        other_cell = tuple(replace(each, serial="other") for each in inside.instruments)
        for result in (
            run(here, "before", 12),
            inside,
            replace(inside, id="other cell", instruments=other_cell),
            run(there, "moved", 3),
        ):
            records.append(replace(result, trace=None))
    enter(bench, "force", "found out", made=-1, outcome=CalibrationOutcome.ADJUSTED)
    recall = since_last_good(records, "simulated-spring", True, "force")
    assert recall.last_good.certificate == "good"
    assert [result.id for result in recall.results] == ["inside", "moved"]


def test_a_new_datum_is_not_corrected_a_second_time(bench):
    slipped = [(span, 1.001 * span + 1) for span in (40, 90, 140)]
    certificate = Certificate(certificate="1", due_on=days(1), uncertainty=0.01)
    with bench.calibrating(make_procedure(None, SPRING, {})) as desk:
        desk.enter("displacement", certificate, points=slipped)
    bench.site.build = {"certificates": "none", "gauge_drift_mm": 1}
    bench.site.keys = {"fixture": replace(desk.station.setup.keys.fixture, datum_mm=-1.0)}
    force, height = bench.run("spring-force", SPRING).measurements
    assert float(force.value) == pytest.approx(42 * KGF, rel=0.003)
    assert float(height.uncertainty) == pytest.approx(0.01 + 0.001 * 100, abs=0.011)
