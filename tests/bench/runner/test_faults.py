import pytest

from acceptance import BadInput
from bench import Bench, Simulation
from bench.station.events import Stopped
from tests.campaign import trial
from tests.support import BELT, is_at_rest

ROLES = ("force", "displacement", "axis", "spindle")
DELTA = {"spindle": "delta-ms300"}


@pytest.fixture
def run(records):
    def run(*faults, build=DELTA, watch=lambda _event: None):
        site = Simulation(specimen={"length_mm": 2505}, build=build, faults=faults)
        result = Bench(site, records, watchers=[watch]).run("belt-length", BELT)
        return result, site.rig

    return run


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize(
    "fault", ["silence+1s", "late", "cut", "garbage", "checksum", "garbage+1s", "unplug+1s"]
)
def test_a_passing_glitch_is_ridden_out_and_logged(run, fault, role):
    kind, plus, lasts = fault.partition("+")
    # An inverter takes over a second to arm, in which nothing else is asked.
    build = DELTA if role == "spindle" else {}
    result, _rig = run(f"{kind}:{role}@turn{plus}{lasts}", build=build)
    assert result.verdict == "pass"
    assert float(result.values["length"]) == pytest.approx(2505, abs=0.5)
    assert result.log[0].text.startswith(role)


@pytest.mark.parametrize("role", ROLES)
@pytest.mark.parametrize("fault", ["echo:{}", "echo:{}@turn", "wild:{}@tension", "wild:{}@read"])
def test_an_echo_or_one_wild_sample_changes_nothing(run, fault, role):
    result, _rig = run(fault.format(role))
    assert result.verdict == "pass"
    assert float(result.values["length"]) == pytest.approx(2505, abs=0.5)


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("unplug:force@tension", "port"),
        ("garbage:displacement@tension+forever", "makes no sense"),
        ("frozen:force@tension", "frozen"),
        ("frozen:force@turn", "Load cell shows no sign of life"),
        ("frozen:displacement@tension", "gauge does not change"),
        ("frozen:axis@tension", "axis"),
        ("overload@turn", "overloaded"),
        ("stall:axis@tension", "stalled"),
        ("limit-switch@tension", "limit switch"),
        ("trip@turn", "tripped with code 3"),
        ("guard@5s", "guard"),
    ],
)
def test_a_lasting_fault_stops_the_bench_and_is_named(run, fault, words):
    result, rig = run(fault)
    assert result.verdict == "error"
    assert words in result.problem
    assert is_at_rest(rig)
    assert rig.frame.peak_force_n < rig.capacity_n


def test_an_open_guard_lets_nothing_start(run):
    result, rig = run("guard")
    assert "guard is open" in result.problem
    assert rig.frame.carriage.actual() == (rig.duty.parked_mm, 0)


def test_a_motor_that_will_not_stop_raises_the_alarm_and_the_other_still_stops(run):
    stops = []
    result, rig = run(
        "runaway:spindle",
        "overload@21s",
        build={},
        watch=lambda event: isinstance(event, Stopped) and stops.append(event),
    )
    assert result.verdict == "error"
    assert not stops[0].confirmed
    assert "spindle" in stops[0].alarms[0]
    assert "MAY STILL BE RUNNING" in result.notes[0]
    assert rig.frame.carriage.actual()[1] == 0


def test_a_drive_that_acknowledges_stop_and_keeps_turning_is_tripped(run):
    result, rig = run("runaway:spindle")
    assert result.verdict == "error"
    assert is_at_rest(rig)


def test_a_drive_whose_speed_cannot_be_believed_is_not_reported_stopped(run):
    result, _rig = run("frozen:spindle")
    assert "MAY STILL BE RUNNING" in result.notes[0]


@pytest.mark.parametrize(
    ("fault", "words"),
    [
        ("smoke", "kind must be one of"),
        ("overload:axis", "can strike: force"),
        ("silence@lunch", "one of the steps"),
        ("silence@3days", "such as 2.5s"),
        ("silence force", "KIND"),
        ("trip:spindle", "has no spindle"),
    ],
)
def test_a_fault_that_cannot_be_injected_is_refused(run, fault, words):
    with pytest.raises(BadInput, match=words):
        run(fault, build={"spindle": "none"})


@pytest.mark.parametrize(
    "first", [0, 25, *(pytest.param(each, marks=pytest.mark.long) for each in range(50, 200, 25))]
)
def test_no_fault_of_a_seeded_campaign_is_unsafe_or_gives_a_wrong_verdict(records, first):
    trials = [trial(seed, records) for seed in range(first, first + 25)]
    assert [wrong for _verdict, wrongs in trials for wrong in wrongs] == []
    assert len({verdict for verdict, _wrongs in trials}) > 1


@pytest.mark.long
def test_a_healthy_bench_with_any_lag_gives_its_verdicts(records):
    seeds = [*range(24), 234]  # The last nudges a quiet cell with a coarse axis.
    assert [wrong for seed in seeds for wrong in trial(seed, records, faulty=False)[1]] == []
