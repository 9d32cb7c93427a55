from pathlib import Path

from acceptance.limits import Source
from acceptance.tables import Tables

STANDARD = "GOST 24739-81"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))


def clause(number: str, status: str = "read") -> Source:
    return Source(STANDARD, number, status)
