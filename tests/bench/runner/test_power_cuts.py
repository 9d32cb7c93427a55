"""Controllers that lose their power, and computers that sleep."""

import sys
import time

import pytest

from bench import Bench, Simulation
from bench.station.events import Step
from drivers.clock import SystemClock
from tests.support import BELT, KGF, is_at_rest

MOVE, SET = 4, 5
TOP_SPEED = 4


def run_with_cut(records, step, *, resets_count, nth=1):
    """The axis's controller restarts as it hears the nth move of a step, and never answers it.

    Gives the result, the rig, and the commands heard since.
    """
    site, heard = Simulation(), []

    def watch(event):
        if not (isinstance(event, Step) and event.key == step):
            return
        module, moves = site.rig.devices["axis"], []
        answer = module._answer

        def restart(request):
            if len(moves) == nth:
                heard.append(tuple(request[1:3]))
            elif request[1] == MOVE:
                moves.append(request)
                if len(moves) == nth:
                    carriage = site.rig.frame.carriage
                    carriage.stall(False)
                    if resets_count:
                        module._origin = carriage.actual()[0]
                    return b""
            return answer(request)

        module._answer = restart

    return Bench(site, records, watchers=[watch]).run("belt-length", BELT), site.rig, heard


@pytest.mark.parametrize(("step", "nth"), [("tension", 1), ("tension", 4), ("unload", 1)])
def test_an_axis_whose_count_was_reset_is_not_moved_again(records, step, nth):
    result, rig, heard = run_with_cut(records, step, resets_count=True, nth=nth)
    assert result.verdict == "error"
    assert "The gauge" in result.problem
    assert (MOVE, 0) not in heard
    assert rig.frame.peak_force_n < 1.1 * 75 * KGF
    assert is_at_rest(rig)


def test_an_axis_is_given_its_speed_again_after_a_glitch(records):
    result, _rig, heard = run_with_cut(records, "tension", resets_count=False)
    assert result.verdict == "pass"
    assert heard.index((SET, TOP_SPEED)) < heard.index((MOVE, 0))


def test_a_dead_weight_left_hanging_is_not_referred_to_the_release_command(records):
    site = Simulation(build={"axis": "none"}, faults=["silence:displacement@read"])
    assert Bench(site, records).run("belt-length", BELT).notes[0].endswith("Take the weight off.")


@pytest.mark.skipif(sys.platform != "linux", reason="Only Linux has a clock of this name")
def test_the_clock_counts_the_time_that_the_computer_slept(monkeypatch):
    clock, gettime = SystemClock(), time.clock_gettime
    before_s = clock.now()
    monkeypatch.setattr(
        time, "clock_gettime", lambda c: gettime(c) + 60 * (c == time.CLOCK_BOOTTIME)
    )
    assert clock.now() - before_s >= 60
