from pathlib import Path

from acceptance.tables import Tables

STANDARD = "GOST 10286-75"
STANDARD_RU = "ГОСТ 10286-75"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))
