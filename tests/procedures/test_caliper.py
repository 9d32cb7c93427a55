"""A drawing's sizes are read from a station's caliper, on a rig whose own gauge is in use."""

import pytest

from bench import Bench, Simulation
from bench.station.events import Step
from tests.support import DRAWING

SIZED = DRAWING | {
    "limits": {
        "outer_diameter": {"unit": "mm", "nominal": 32, "tolerance": 0.4, "ask": True},
        "mass": {"unit": "g", "nominal": 180, "tolerance": 5, "ask": True},
    }
}


def measured(records, size_mm, shown=float, driver="sylvac"):
    def spoil(event):
        if isinstance(event, Step):
            site.rig.sensors["caliper"].shown = shown

    site = Simulation(specimen={"outer_diameter": size_mm}, build={"caliper": driver})
    bench = Bench(site, records, watchers=[spoil])
    return bench.run("spring-force", SIZED, options={"preset_cycles": 1})


@pytest.mark.parametrize(
    ("driver", "size_mm", "verdict"), [("sylvac", 32.4, "pass"), ("mitutoyo", 32.41, "fail")]
)
def test_a_size_is_read_with_the_calipers_uncertainty_and_a_mass_is_typed(
    records, driver, size_mm, verdict
):
    result = measured(records, size_mm, driver=driver)
    [size] = (each for each in result.measurements if each.name == "outer_diameter")
    assert (result.verdict, float(size.value)) == (verdict, size_mm)
    assert float(size.uncertainty) == pytest.approx(0.021, abs=0.001)  # 0.02, and its division.
    assert result.attributes["typed"] == "mass"


@pytest.mark.parametrize("shown", [lambda _mm: 32.0, lambda mm: mm - 0.5, lambda _mm: 0.0])
def test_a_caliper_that_is_frozen_or_off_its_zero_is_an_error(records, shown):
    assert measured(records, 32.6, shown).verdict == "error"
