"""One file for each test, written against a guarded rig and an operator."""

from acceptance.uncertainty import Influence
from procedures.handling import back_off, set_empty_fixture, settled
from procedures.operator import Operator, Prompt, Subject
from procedures.procedure import Procedure
from procedures.rig import BenchFault, Fixture, Loading, Rig, Sample
from procedures.run import Run

__all__ = [
    "BenchFault",
    "Fixture",
    "Influence",
    "Loading",
    "Operator",
    "Procedure",
    "Prompt",
    "Rig",
    "Run",
    "Sample",
    "Subject",
    "back_off",
    "set_empty_fixture",
    "settled",
]
