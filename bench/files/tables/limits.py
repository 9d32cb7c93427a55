"""Beyond these a file is refused, so that a small one cannot fill the memory."""

LARGEST_MB = 250
"""Of a file, and of the text in a workbook's cells."""
LARGEST_UNPACKED_MB = 1000
LONGEST_ROW = 100_000
MOST_COLUMNS = 1000
MOST_CELLS = 30_000_000
MOST_MERGED_CELLS = 1_000_000
MOST_QDAS_VALUES = 3_000_000
