from dataclasses import dataclass

from acceptance import Limit


@dataclass(frozen=True)
class Window:
    """Where the curve of force against span ends if the part is good. It is only for show."""

    span: str
    """What this test calls the span, such as `height`."""
    from_mm: float
    """Where the curve begins."""
    span_mm: tuple[float, float]
    force: Limit
