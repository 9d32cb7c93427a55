from dataclasses import dataclass

DELIMITERS = {"tab": "\t", "semicolon": ";", "comma": ",", "space": " "}
"""In the order in which they are preferred: a later one may well stand inside a cell."""

DECIMAL_MARKS = {"point": ".", "comma": ","}


@dataclass(frozen=True)
class Dialect:
    """What a user says about a file. Whatever is None is worked out from the file."""

    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    sheet: str | None = None
