from pathlib import Path

from acceptance.tables import Tables

STANDARD, STANDARD_RU = "GOST 1284.1-89", "ГОСТ 1284.1-89"
TABLES = Tables(STANDARD, Path(__file__).with_name("tables"))
PART_2 = Tables("GOST 1284.2-89", TABLES.folder)
