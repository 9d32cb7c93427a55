from dataclasses import dataclass

from acceptance import BadInput
from acceptance.belts.machines import MACHINE_ERROR_MM
from acceptance.belts.mounting import AnyBelt
from acceptance.wording import _
from procedures.rig import Fixture
from procedures.suitability import require_span_range

_LEAST_STRAIN = 0.003
"""No belt is taken to reach its test force with less stretch than this."""
USUAL_STRAIN = 0.01
"""Of a belt under its test force."""
_COARSEST_GAUGE_MM = 0.1


@dataclass(frozen=True)
class Layout:
    """A belt on two equal pulleys, or on four (GOST 10286-75, 4.2)."""

    belt: AnyBelt
    circumference_mm: float
    fixture: Fixture

    def length_mm(self, centres_mm: float) -> float:
        """L = 2A + πD on two pulleys, and L = 2(A1 + A2) + πD on four."""
        return 2 * (centres_mm + (self.fixture.fixed_centres_mm or 0)) + self.circumference_mm

    def centres_mm(self, length_mm: float) -> float:
        return (length_mm - self.length_mm(0)) / 2

    @property
    def nominal_mm(self) -> float:
        return self.belt.specification["length"].target

    @property
    def good_mm(self) -> tuple[float, float]:
        """The least and the greatest length that conform."""
        length = self.belt.specification["length"]
        return float(length.lower or length.target), float(length.upper or length.target)

    @property
    def outer_mm(self) -> float:
        return float(self.belt.mounting.outer_mm)

    @property
    def loading_mm(self) -> float:
        """Centres at which the shortest good belt, unstretched, goes over the pulleys' rims."""
        shortest_mm = self.good_mm[0] - USUAL_STRAIN * self.nominal_mm
        wanted_mm = self.centres_mm(shortest_mm) - float(self.belt.mounting.height_mm)
        return max(wanted_mm, self.fixture.travel_mm[0])

    def stiffest_n_mm(self, force_n: float) -> float:
        return force_n / (_LEAST_STRAIN * self.nominal_mm / 2)

    def stretch_mm_n(self, force_n: float) -> float:
        """The length that a usual belt gains with each newton more than its test force."""
        return USUAL_STRAIN * self.nominal_mm / force_n

    def require_accuracy(self) -> None:
        error_mm = self.fixture.gauge_accuracy.expanded_at(self.centres_mm(self.nominal_mm))
        if error_mm > MACHINE_ERROR_MM:
            raise BadInput(
                _(
                    "The machine reads the centre distance to ±{error:.3g} mm, and 4.2 allows "
                    "±{allowed:g} mm. Calibrate the gauge more closely, or fit a better one.",
                    error=error_mm,
                    allowed=MACHINE_ERROR_MM,
                )
                + " "
                + _("That clause of GOST 10286-75 is applied to every belt.")
            )

    def require_travel(self, stretch: float = 0.0) -> None:
        """Refuse a station that cannot span every good belt, stretched by this share."""
        shortest_mm = self.good_mm[0] - USUAL_STRAIN * self.nominal_mm
        longest_mm = self.good_mm[1] * (1 + stretch)
        low_mm, high_mm = self.centres_mm(shortest_mm), self.centres_mm(longest_mm)
        require_span_range(self.fixture, low_mm, high_mm, _COARSEST_GAUGE_MM)
