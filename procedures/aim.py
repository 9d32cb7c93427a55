"""Where a person is to bring a hand stand, for a screen to show against the live readings."""

from dataclasses import dataclass

from acceptance.wording import _
from procedures.rig import Sample


@dataclass(frozen=True)
class Aim:
    from_mm: float
    span_mm: float
    within_mm: float
    warn_n: float
    """From this force on, an overload is near."""
    expected_n: float | None = None
    """What the bar is drawn against, where only the person can see the height."""

    @property
    def typed(self) -> bool:
        return self.expected_n is not None

    def left_mm(self, sample: Sample) -> float:
        """Zero once it is near enough."""
        left_mm = self.span_mm - sample.span_mm
        return left_mm if abs(left_mm) > self.within_mm else 0.0

    def warns(self, sample: Sample) -> bool:
        return sample.force_n > self.warn_n

    def share(self, sample: Sample) -> float:
        """Of the way, where 1 is the aim. With a typed height, of the force expected there."""
        if self.expected_n:
            return sample.force_n / self.expected_n
        return (sample.span_mm - self.from_mm) / (self.span_mm - self.from_mm or 1.0)

    def advice(self, sample: Sample) -> str:
        if self.warns(sample):
            return _("STOP. An overload is near: turn back.")
        if self.typed:
            return _("Bring the height to {height:.2f} mm, and hold it.", height=self.span_mm)
        if not (left_mm := self.left_mm(sample)):
            return _("Hold it there.")
        if left_mm > 0:
            return _("Open by {distance:.2f} mm.", distance=left_mm)
        return _("Close by {distance:.2f} mm.", distance=-left_mm)
