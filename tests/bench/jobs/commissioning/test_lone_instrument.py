import pytest

from bench import Simulation
from bench.station.simulation.served import serve
from tests.support import SPRING


def read_served(qcbench, tmp_path, role, driver):
    """Its table in the station file, and what it reads with none of those keys."""
    site = Simulation(build={role: driver})
    with serve("spring", tmp_path / "station.toml", site, part=SPRING) as served:
        keys = served.station["instruments"][role]
        return keys, qcbench("read", driver, keys["address"], "--set", "timeout_s=5", "--json").json


@pytest.mark.parametrize("driver", ["tmcl", "zaber"])
def test_with_no_scale_an_axis_reads_in_steps(qcbench, tmp_path, driver):
    keys, read = read_served(qcbench, tmp_path, "axis", driver)
    assert (read["unit"], read["resolution"]) == ("steps", 1)
    assert read["value"] / keys["steps_per_mm"] == pytest.approx(1.2 * 120, abs=2)


def test_with_no_scale_a_bridge_reads_in_millivolts(qcbench, tmp_path):
    keys, read = read_served(qcbench, tmp_path, "force", "scpi-bridge")
    full_scale_mv = keys["sensitivity_mv_v"] * keys["excitation_v"]
    assert read["unit"] == "mV"
    assert 0.001 < read["value"] / full_scale_mv < 0.03  # The zero offset of an unloaded cell.


def test_half_a_scale_is_refused(qcbench, tmp_path):
    ran = qcbench("read", "scpi-bridge", tmp_path / "ttyUSB9", "--set", "rated_load_n=500")
    assert (ran.status, "sensitivity_mv_v" in ran.err) == (2, True)
