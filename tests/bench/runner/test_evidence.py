"""A result never passes or fails against what its own readings show."""

from dataclasses import replace
from itertools import cycle

import pytest

from bench import Bench, Plan, Result, Simulation
from bench.jobs.commissioning.choice import procedure_for_rig
from bench.jobs.commissioning.motion import Home
from bench.runner.stop_request import Aborted
from bench.station.events import Step, Stopped
from bench.station.simulation.site import SimulatedOperator
from procedures import Sample, settled
from simulators.equipment import INVERTERS
from simulators.operator import Operator
from simulators.rig import Rig
from tests.campaign import short_run_in
from tests.kills import Killed, Lasting, Life
from tests.support import BELT, SPRING, is_at_rest
from tests.unruly import load_belt, misbehave, poll_for


@pytest.fixture
def bench(records):
    def make(*faults, build=None, watch=None, **specimen):
        site = Simulation(specimen=specimen, build=build or {}, faults=faults)
        return Bench(site, records, watchers=[watch] if watch else [])

    return make


@pytest.fixture
def run_in(bench):
    def make(*faults, build=None, **keys):
        return bench(*faults, build={"poll_s": 3, **(build or {})}, **keys)

    with short_run_in():
        yield make


@pytest.mark.parametrize("step", ["preset", "touch", "read"])
def test_a_zero_that_moves_during_a_test_is_an_error(bench, step):
    result = bench(f"zero-shift@{step}", rate_factor=0.8).run("spring-force", SPRING)
    assert (result.verdict, "zero moved by" in result.problem) == ("error", True)


@pytest.mark.parametrize(("factor", "verdict"), [(0.897, "error"), (1, "pass"), (0.85, "fail")])
def test_a_small_shift_matters_only_where_it_could_tip_the_verdict(bench, factor, verdict):
    assert (
        bench("zero-shift=2@read", rate_factor=factor).run("spring-force", SPRING).verdict
        == verdict
    )


@pytest.mark.parametrize("axis", ["tmcl", "none"])
def test_a_zero_that_creeps_over_a_run_in_is_an_error_that_no_resume_undoes(run_in, records, axis):
    size = 50 if axis == "tmcl" else 8  # A weight's force would leave its tolerance first.
    result = run_in(f"drift={size}@run", build={"axis": axis}).run("belt-run-in", BELT)
    assert result.verdict == "error"
    assert axis == "none" or ("zero moved" in result.problem and records.unfinished() == [])


def test_a_labs_own_procedure_is_held_to_its_zero_and_its_datum(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        rig.sensors["force"].offset += 30
        run.rig.move_to(rig.duty.parked_mm - 1)

    assert "zero moved" in misbehave(records, misdeed)[0].problem


def test_a_labs_own_procedure_gets_no_settled_reading_from_a_frozen_cell(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        frozen = rig.sensors["force"].read()
        rig.sensors["force"].shown = lambda _value: frozen
        settled(run.rig, 5, 0.05)

    assert "frozen" in misbehave(records, misdeed)[0].problem


def test_instruments_with_no_noise_are_proved_by_a_nudge(records):
    site = Simulation()

    def quieten(event):
        for sensor in site.rig.sensors.values() if isinstance(event, Step) else ():
            sensor.noise = lambda: 0.0

    lot = Bench(site, records, watchers=[quieten]).inspect(Plan(part=SPRING, lot="1", size=2))
    assert [float(r.values["control_force"]) for r in lot.results] == [
        pytest.approx(412, abs=1)
    ] * 2


def test_a_datum_that_slips_between_two_parts_stops_the_lot(bench):
    def slip(event):
        if isinstance(event, Result):
            made.site.rig.sensors["displacement"].offset -= 10

    made = bench(watch=slip, **{"2:length_mm": 2536, "3:length_mm": 2536})
    lot = made.inspect(Plan(part=BELT, lot="1", size=3))
    assert (lot.verdict, [each.verdict for each in lot.results]) == ("error", ["pass", "error"])


def test_a_slipped_datum_is_remembered_until_it_is_set_again(bench, records):
    made = bench(length_mm=2536)
    with made.site.open(procedure_for_rig("belt-length", BELT)) as station:
        station.world = None  # One rig for every job, as a real one is.
    made.site._station_for = lambda _procedure: station
    assert made.run("belt-length", BELT).verdict == "fail"
    made.site.rig.sensors["displacement"].offset -= 10
    assert [made.run("belt-length", BELT).verdict for _twice in range(2)] == ["error"] * 2
    keys = station.setup.keys
    fixture = replace(keys.fixture, datum_mm=10)
    station.setup = replace(station.setup, keys=replace(keys, fixture=fixture))
    assert float(made.run("belt-length", BELT).values["length"]) == pytest.approx(2536, abs=0.5)


@pytest.mark.parametrize("lasts", ["0.6s", "3s", "forever"])
@pytest.mark.parametrize(("role", "axis"), [("force", "tmcl"), ("displacement", "none")])
def test_a_frozen_instrument_gives_the_true_length_or_none(bench, role, axis, lasts):
    made = bench(
        f"frozen:{role}@read+{lasts}", build={"spindle": "none", "axis": axis}, length_mm=2519
    )
    result = made.run("belt-length", BELT)
    assert result.verdict == "error" or float(result.values["length"]) == pytest.approx(
        2519, abs=0.3
    )


@pytest.mark.parametrize(
    ("when", "verdict"), [("", "error"), ("@run", "review"), ("@30min", "review")]
)
def test_a_belt_that_stands_while_the_drive_turns_never_passes(run_in, when, verdict):
    assert run_in(f"slip{when}").run("belt-run-in", BELT).verdict == verdict


def typing(monkeypatch, key, *answers):
    """The simulated operator mistypes so, and then reads the rule. Gives the keys asked."""
    asked, left, honest = [], list(answers), SimulatedOperator.ask

    def ask(self, prompt, subject):
        asked.append(prompt.key)
        return left.pop(0) if prompt.key == key and left else honest(self, prompt, subject)

    monkeypatch.setattr(SimulatedOperator, "ask", ask)
    return asked


@pytest.mark.long
@pytest.mark.parametrize(("typed", "verdict"), [(["2562"], "fail"), (["2562", "2562"], "review")])
def test_a_mistyped_first_length_is_asked_again(run_in, monkeypatch, typed, verdict):
    asked = typing(monkeypatch, "first_outer_length", *typed)
    result = run_in(elongation_percent=3).run("belt-run-in", BELT)
    assert (asked.count("first_outer_length"), result.verdict) == (2, verdict)


@pytest.mark.long
@pytest.mark.parametrize(("swapped", "verdict"), [(True, "review"), (False, "fail")])
def test_another_belt_at_resume_is_questioned(run_in, monkeypatch, swapped, verdict):
    def stop_late(event):
        if isinstance(event, Sample) and event.time_s > 3000:
            made.stop()

    made = run_in(watch=stop_late, elongation_percent=3)
    assert made.run("belt-run-in", BELT).verdict == "aborted"
    asked, bring_back = typing(monkeypatch, ""), Operator.bring_back
    if swapped:
        monkeypatch.setattr(Operator, "bring_back", lambda *given: bring_back(*given[:-1], 0))
    result = run_in(elongation_percent=3).resume()
    assert (asked.count("reload"), result.verdict) == (1 + swapped, verdict)


@pytest.mark.long
@pytest.mark.parametrize(("free_mm", "factor"), [(100, 1.62), (98, 1.9)])
def test_a_short_stiff_spring_with_the_right_force_is_for_review(bench, free_mm, factor):
    result = bench(free_height_mm=free_mm, rate_factor=factor).run("spring-force", SPRING)
    assert (result.verdict, result.problem[:23]) == ("review", "Is this the right part?")


@pytest.mark.parametrize(
    "lag", [{}, {"cell_response_s": 1, "cell_refresh_s": 0.5, "states_response": False}]
)
@pytest.mark.parametrize(
    "link", [(), ("unplug:force@1.5s",), ("silence:axis@2s",), ("frozen:force",)]
)
@pytest.mark.parametrize("job", ["spring-force", "belt-length", "home"])
def test_a_block_left_in_the_fixture_is_met_within_the_cells_capacity(bench, job, link, lag):
    made = bench("left-in", *link, build=lag)
    if job == "home":
        with made.site.open(procedure_for_rig("spring", SPRING)):
            pass
        assert made.set_up(Home()).problem
    else:
        assert made.run(job, SPRING if job == "spring-force" else BELT).verdict == "error"
    rig = made.site.rig
    rig.clock.sleep(10)
    assert (is_at_rest(rig), abs(rig.frame.force_n()) < rig.capacity_n) == (True, True)
    assert rig.frame.peak_force_n < rig.capacity_n


@pytest.mark.parametrize(("rule", "verdict"), [("simple", "pass"), ("guard-band", "review")])
def test_with_no_calibration_there_is_no_uncertainty_to_pass_on(bench, rule, verdict):
    result = bench(build={"certificates": "none"}).run("belt-length", BELT, decision_rule=rule)
    length = result.measurements[0]
    assert (result.verdict, length.uncertainty, length.uncertainty_ratio) == (verdict, None, None)


@pytest.mark.long
def test_a_datum_that_was_never_set_is_said_so(qcbench, monkeypatch, tmp_path):
    assert qcbench("init", tmp_path, "--rig", "spring").status == 0
    assert "\ndatum_mm" not in (tmp_path / "station.toml").read_text(encoding="utf-8")
    assert qcbench("run", "spring-force", SPRING, "--simulate", "--json").json["datum"]["set_on"]
    monkeypatch.setattr("simulators.rig.Rig._mechanics", without_datum)
    checked = qcbench("check", "--simulate", "--json")
    assert (checked.status, checked.json["problems"][0]["cause"]) == (1, "datum")
    drift = "--build", "gauge_drift_mm=-8"
    ran = qcbench("run", "spring-force", SPRING, "--simulate", *drift, "--json").json
    assert (ran["verdict"], "datum was never set" in " ".join(ran["notes"])) == ("review", True)


def without_datum(rig, name, whole=Rig._mechanics):
    keys = whole(rig, name)
    del keys["fixture"]["datum_set"]
    return keys


@pytest.mark.parametrize("motor", ["carriage", "spindle"])
def test_a_stop_whose_read_back_is_frozen_is_not_confirmed(records, motor):
    stops = []

    def misdeed(run, rig):
        moving = getattr(rig.frame, motor)
        moving.ignores_stop = True
        moving.shown = lambda state: (state[0], 0.0)
        if motor == "spindle":
            run.rig.turn(60)
            poll_for(run, 2)
        else:
            run.rig.move_to(rig.duty.travel_mm[0], 5, lambda _sample: 1 / 0)

    def watch(event):
        if isinstance(event, Stopped):
            stops.append(event.confirmed)

    result, _rig = misbehave(records, misdeed, watch=watch)
    assert (stops, "MAY STILL BE RUNNING" in result.notes[0]) == ([False], True)


def test_a_spike_that_is_dropped_is_logged(records):
    def misdeed(run, rig):
        poll_for(run, 1)
        spikes = [400.0]
        rig.sensors["force"].shown = lambda value: spikes.pop() if spikes else value
        poll_for(run, 1)

    result, _rig = misbehave(records, misdeed)
    assert (result.verdict, "set aside" in result.log[0].text) == ("pass", True)


def test_a_labs_own_procedure_that_leaves_a_load_on_is_unloaded_and_held_to_its_zero(records):
    def misdeed(run, rig):
        load_belt(run, rig)
        rig.sensors["force"].offset += 30

    result, rig = misbehave(records, misdeed)
    assert (result.verdict, "zero moved" in result.problem) == ("error", True)
    assert rig.frame.force_n() == 0


@pytest.mark.parametrize(
    ("axis", "role", "by", "factor", "verdict"),
    [
        ("none", "displacement", 3, 0.88, "error"),
        ("none", "displacement", -3, 0.92, "error"),
        ("none", "displacement", 1, 1, "pass"),
        ("tmcl", "force", 20, 0.88, "error"),
    ],
)
def test_two_strokes_of_one_spring_must_agree(bench, axis, role, by, factor, verdict):
    """The gauge has no axis to witness it, and the zero is back before it is checked."""

    def knock(event):
        if isinstance(event, Step) and event.key in knocks:
            made.site.rig.sensors[role].offset += knocks.pop(event.key)

    knocks = {"read": by, "unload": -by}
    made = bench(build={"axis": axis}, watch=knock, rate_factor=factor)
    assert made.run("spring-force", SPRING).verdict == verdict


def test_a_rule_does_not_pass_what_the_gauge_shows_to_have_stretched_too_far(run_in, monkeypatch):
    typing(monkeypatch, "outer_length", "2587", "2587")  # For 2597.
    assert run_in(elongation_percent=2.8).run("belt-run-in", BELT).verdict == "review"


@pytest.mark.long
def test_another_spring_is_questioned_in_an_endurance_test_too(bench):
    made = bench(free_height_mm=106, rate_factor=1.35)
    result = made.run("spring-endurance", SPRING, options={"cycles": 1})
    assert (result.verdict, result.problem[:23]) == ("review", "Is this the right part?")


STAND = {"stand": "mark10-stand", "axis": "mark10-stand"}


@pytest.mark.parametrize("when", ["0s", "3s"])
def test_a_stand_does_not_feel_its_way_with_a_frozen_cell(bench, when):
    made = bench("left-in", f"frozen:force@{when}", build=STAND)
    assert "frozen" in made.run("spring-force", SPRING).problem
    assert made.site.rig.frame.peak_force_n < made.site.rig.capacity_n


def test_a_stands_quiet_cell_is_proved_once_by_hand(bench, monkeypatch):
    def quieten(_event):
        made.site.rig.sensors["force"].noise = float

    asked, made = typing(monkeypatch, ""), bench("left-in", build=STAND, watch=quieten)
    result = made.run("spring-force", SPRING)
    assert (asked.count("press_cell"), result.problem[:23]) == (1, "Something is in the way")


@pytest.mark.parametrize("axis", ["tmcl", "none"])
@pytest.mark.parametrize("idle_s", [1, 15])
def test_a_resume_after_a_kill_waits_for_a_pulley_that_may_coast(
    records, monkeypatch, axis, idle_s
):
    def kill(event):
        if isinstance(event, Sample) and event.time_s > 100:
            life.kill()

    def ask(self, prompt, subject):
        speeds.append(site.rig.frame.spindle.actual()[1])
        raise Aborted

    site = Lasting(build={"axis": axis, "poll_s": 3, "coast_s": 60, "spindle": "invt"})
    life, speeds = Life(monkeypatch, records), []
    with short_run_in():
        with pytest.raises(Killed):
            Bench(site, records, watchers=[kill]).run("belt-run-in", BELT)
        life.restart()
        site.rig.clock.sleep(idle_s)
        assert not is_at_rest(site.rig)
        monkeypatch.setattr(SimulatedOperator, "ask", ask)
        Bench(site, records).resume()
    assert speeds == [0]


def test_a_gauge_that_counts_in_fives_and_flickers_is_steady(records):
    def misdeed(run, rig):
        counts = cycle((900.525, 900.53))
        rig.sensors["displacement"].shown = lambda _mm: next(counts)
        settled(run.rig, 5, 0.002)

    assert misbehave(records, misdeed, build={"axis": "none"})[0].verdict == "pass"


@pytest.mark.parametrize("drive", INVERTERS)
def test_a_drive_whose_power_we_cut_is_taken_to_coast_though_it_has_braked_before(records, drive):
    build = {"spindle": drive, "coast_s": 20, "poll_s": 3}
    site, stops = Simulation(build=build, faults=["runaway:spindle@100s"]), []

    def watch(event):
        if isinstance(event, Stopped):
            stops.append((event.confirmed, is_at_rest(site.rig)))

    with short_run_in(0.1):
        Bench(site, records, watchers=[watch]).run("belt-run-in", BELT)
    assert stops == [(True, True)]


def test_an_elongation_by_gauge_counts_the_force_and_where_the_belt_came_to_rest(run_in):
    result = run_in(build={"elongation_from_gauge": True}).run("belt-run-in", BELT)
    budget = next(each.budget for each in result.measurements if each.name == "elongation")
    assert {("method", "repeatability"), ("force", "calibration")} <= {
        (line.source, line.cause) for line in budget
    }
