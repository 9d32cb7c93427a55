from dataclasses import dataclass

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "bar": "|", "space": " "}
"""In the order in which they are preferred: a later one may well stand inside a cell."""

DECIMAL_MARKS = {"point": ".", "comma": ","}

NO_COLUMN = "none"
"""Given for a column, to say that the file has no such one."""


@dataclass(frozen=True)
class Dialect:
    """What a user says about a file. Whatever is None is worked out from the file."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
    heading_row: int | None = None
    """Counted from 1. With 0, the table has no headings."""
    columns: tuple[tuple[str, str], ...] = ()
    """Our name for a column, with its heading or number in the file."""
    skip_rows: tuple[range, ...] = ()
    keep_rows: tuple[range, ...] = ()
    """Which are data, whatever their labels say."""
