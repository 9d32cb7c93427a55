"""Makes a value of any stored type."""

from dataclasses import MISSING, fields, is_dataclass
from datetime import UTC, date, datetime
from decimal import Decimal
from enum import Enum
from types import NoneType
from typing import Literal, get_args, get_origin, get_type_hints

PLAIN = {str: "Я", int: 1, float: 1.5, bool: True, Decimal: Decimal("1.50"), bytes: b"1"}
PLAIN |= {datetime: datetime(2026, 1, 2, tzinfo=UTC), date: date(2026, 1, 2)}


def example(kind):
    """With only the fields that it must have."""
    origin, arguments = get_origin(kind), get_args(kind)
    if NoneType in arguments:
        return None
    if origin is Literal:
        return arguments[0]
    if origin in (tuple, list, dict, frozenset):
        return origin()
    if origin:
        return example(arguments[0])
    if is_dataclass(kind):
        needed = (f.name for f in fields(kind) if f.default is f.default_factory is MISSING)
        return kind(**{name: example(get_type_hints(kind)[name]) for name in needed})
    return next(iter(kind)) if issubclass(kind, Enum) else PLAIN[kind]
