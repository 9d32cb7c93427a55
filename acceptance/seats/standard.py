from pathlib import Path

from acceptance.limits import Source
from acceptance.tables import Tables

STANDARD = "GOST 3325-85"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))

CLASSES = ("0", "6", "5", "4", "2")
"""Of bearings, from coarse to fine."""
ORDINARY_CLASSES = ("0", "6")


def clause(number: str, status: str = "read") -> Source:
    return Source(STANDARD, number, status)
