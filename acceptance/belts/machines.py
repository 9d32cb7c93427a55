"""What the standard asks of the machines on which belts are tested (4.2, 4.5, 4.6)."""

from acceptance.belts.standard import TABLES
from acceptance.equipment import Equipment, Interval
from acceptance.parts import grammars

MACHINE_ERROR_MM = 0.25
"""The most by which a measuring machine may misread the centre distance (4.2)."""


def pulley_size(iso_name: str) -> str:
    """As a designation has it: a bare B could be taken for Cyrillic В, which is ISO's C."""
    return "ISO-B" if iso_name == "B" else iso_name


def _pulley_sizes() -> list[str]:
    return [size for grammar in grammars() for size in getattr(grammar, "PULLEYS", ())]


def _pulleys(name: str) -> Equipment:
    row = TABLES.get("verification", equipment=name)
    return Equipment(name, interval=Interval(int(row["years"]), row.source()), sizes=_pulley_sizes)


MEASURING_PULLEYS = _pulleys("measuring-pulleys")
TEST_PULLEYS = _pulleys("test-pulleys")
FLEXIBLE_RULE = Equipment("flexible-rule", resolution=1.0)
"""The coarsest that 4.5 allows."""
