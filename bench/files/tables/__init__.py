"""The one reader of users' tables: CSV, TSV, spreadsheets and Q-DAS, as people really save them.

table = open_table(path, dialect, expected=("reference", "reading"))
readings, unit = quantities(table, table.require("reading", "показание"))
receipt = receipt_of(table)
"""

from bench.files.tables.dialect import Dialect
from bench.files.tables.headings import Column
from bench.files.tables.opening import open_table, open_tables
from bench.files.tables.quantities import quantities
from bench.files.tables.receipt import Receipt, receipt_of
from bench.files.tables.table import Table

__all__ = [
    "Column",
    "Dialect",
    "Receipt",
    "Table",
    "open_table",
    "open_tables",
    "quantities",
    "receipt_of",
]
