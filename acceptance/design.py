"""The standards' calculations. Each gives a `Calculation`, whose steps cite their clauses."""

from acceptance.calculation import Calculation
from acceptance.drives.design import design_belt_drive
from acceptance.drives.drive import Drive, Load, ThirdPulley
from acceptance.seats.assembly import Assembly
from acceptance.seats.fit import design_fit
from acceptance.seats.service import Service
from acceptance.springs.selection import design_spring
from acceptance.springs.task import SpringTask

__all__ = [
    "Assembly",
    "Calculation",
    "Drive",
    "Load",
    "Service",
    "SpringTask",
    "ThirdPulley",
    "design_belt_drive",
    "design_fit",
    "design_spring",
]
