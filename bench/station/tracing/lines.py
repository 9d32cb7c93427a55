"""The lines of a byte trace: one JSON object each."""

from dataclasses import dataclass, field
from typing import Annotated, Any, Literal

from pydantic import Field
from pydantic_core import to_jsonable_python

from drivers.errors import Disconnected

Kind = Literal[
    "began", "call", "returned", "raised", "sent", "received", "stale", "silence", "failed"
]
OPENING = b'{"t": 0.0, "event": "began"'
"""How every trace starts."""


@dataclass(frozen=True)
class Line:
    t: Annotated[float, Field(ge=0, allow_inf_nan=False)]
    """Seconds since `began`."""
    event: Kind
    format: Literal[1] = 1
    instruments: dict[str, dict[str, Any]] = field(default_factory=dict)
    instrument: str = ""
    name: str = ""
    """Of the method called, the error raised, or the operation on a port that failed."""
    args: list[Any] = field(default_factory=list)
    kwargs: dict[str, Any] = field(default_factory=dict)
    value: Any = None
    port: str = ""
    hex: Annotated[str, Field(pattern=r"^( ?[0-9a-fA-F]{2})*$")] = ""
    text: str = ""

    @property
    def data(self) -> bytes:
        return bytes.fromhex(self.hex)


def as_logged(value: object) -> Any:
    return to_jsonable_python(value, fallback=repr, inf_nan_mode="strings", bytes_mode="hex")


def error_name(error: Exception) -> str:
    # Why a port will not open is for the operating system to say, and a replay has none.
    return (Disconnected if isinstance(error, Disconnected) else type(error)).__name__
