"""The lots of `qcbench demo`. Their plans are examples to copy."""

from pathlib import Path

from bench.lots.plan import Plan
from bench.simulation.site import Simulation

_SPECIMENS: dict[str, dict[str, object]] = {
    "belts": {"length_mm": 2502, "length_sd_mm": 4, "4:length_mm": 2528, "9:length_mm": 2477},
    "springs": {"rate_sd": 0.02, "3:rate_factor": 0.86, "6:rate_factor": 1.17},
}


def demo_lots(seed: int, speed: float | None) -> list[tuple[Plan, Simulation]]:
    folder = Path(__file__).parent
    return [
        (Plan.load(folder / f"{name}.toml"), Simulation(seed, speed, specimen))
        for name, specimen in _SPECIMENS.items()
    ]
