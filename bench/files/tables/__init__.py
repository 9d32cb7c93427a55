"""The one reader of users' tables: CSV, TSV and xlsx, as people really save them.

table = open_table(path, dialect, expected=("reference", "reading"))
readings = table.filled_numbers(table.require("reading", "показание"))
"""

from bench.files.tables.dialect import Dialect
from bench.files.tables.headings import Column
from bench.files.tables.opening import open_table
from bench.files.tables.table import Table

__all__ = ["Column", "Dialect", "Table", "open_table"]
