"""Single sampling by attributes to MIL-STD-105E, whose tables ANSI/ASQ Z1.4 keeps."""

from acceptance.sampling.plans import Level, SamplingPlan, Severity, sampling_plan
from acceptance.sampling.scheme import SingleSampling
from acceptance.sampling.switching import PastLot, Switching

__all__ = [
    "Level",
    "PastLot",
    "SamplingPlan",
    "Severity",
    "SingleSampling",
    "Switching",
    "sampling_plan",
]
