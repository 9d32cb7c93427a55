"""What a simulated rig's instruments are certified to, and how wrong they really are."""

from collections.abc import Mapping
from dataclasses import dataclass
from random import Random

NOISE_STEPS = {"force": 0.4, "displacement": 0.3}
"""The standard deviation of a reading at rest, in divisions."""
LENGTH_REPEATABILITY_MM = 0.082
"""What a study of a belt machine would find. It is the belts' run-out, on two strands."""


@dataclass(frozen=True)
class Certificate:
    """Its uncertainties are expanded, with k = 2."""

    unit: str
    uncertainty: float = 0.0
    uncertainty_percent: float = 0.0
    repeatability: float = 0.0


def certify(steps: Mapping[str, float]) -> dict[str, Certificate]:
    """`steps` are the divisions of the rig's sensors, by role."""
    force_step_n, gauge_step_mm = steps.get("force", 0.0), steps["displacement"]
    return {
        "force": Certificate("N", 0, 0.1, NOISE_STEPS["force"] * force_step_n),
        "displacement": Certificate(
            "mm", 4 * gauge_step_mm, 0, NOISE_STEPS["displacement"] * gauge_step_mm
        ),
        "spindle": Certificate("rpm", uncertainty_percent=0.2),
        # Made to the diameters of table 10, they miss its circumferences by up to 0.08 mm.
        "measuring-pulleys": Certificate("mm", 0.15),
        "test-pulleys": Certificate("mm", 0.15),
        "form-tester": Certificate("mm", 0.0002),
        "roughness-tester": Certificate("µm", uncertainty_percent=5),
        "dial-indicator": Certificate("mm", 0.001),
        "measuring-machine": Certificate("mm", 0.002),
        "flexible-rule": Certificate("mm", 0.5),
        "spring-balance": Certificate("N", 0, 2.0),
        "height-scale": Certificate("mm", 0.05),
        "depth-rule": Certificate("mm", 0.1),
        "setting-reference": Certificate("mm", 0.0002),
        "measuring-wires": Certificate("mm", 0.0005),
        "micrometer": Certificate("mm", 0.001),
        "caliper": Certificate("mm", 0.02),
    }


def error_within(uncertainty: float, chance: Random) -> float:
    """A normal error of half this size. A calibration would have turned back one beyond it."""
    while abs(error := chance.gauss(0, uncertainty / 2)) > uncertainty:
        pass
    return error
