"""What a recorded curve shows of a spring's limits."""

from dataclasses import dataclass
from decimal import Decimal

from acceptance.curves import Curve
from acceptance.springs.points import AnySpring, Point

_TOUCH = Decimal("0.03")
"""Of the last point's force."""


@dataclass(frozen=True)
class RecordedSpring:
    spring: AnySpring
    curve: Curve
    zero_mm: Decimal
    """The spring's height where travel reads zero."""

    def height_mm(self, travel_mm: Decimal) -> Decimal:
        return self.zero_mm + self._way * travel_mm

    def values(self) -> dict[str, Decimal | float]:
        """Less those that the curve does not reach."""
        values: dict[str, Decimal | float] = {}
        for point in self.spring.points:
            if found := self._found(point):
                travel_mm, force_n = found
                # A recorded point is judged as it stands. One between two is rounded.
                if point.holds_force:
                    value, recorded = self.height_mm(travel_mm), travel_mm in self.curve.travel_mm
                else:
                    value, recorded = force_n, force_n in self.curve.force_n
                values[point.limit] = value if recorded else float(value)
        return values | self._of_its_line()

    @property
    def _way(self) -> int:
        return 1 if self.spring.extends else -1

    def _found(self, point: Point) -> tuple[Decimal, Decimal] | None:
        """The travel and the force."""
        if point.holds_force:
            return self._under(point.force_n)
        travel_mm = self._way * (point.height_mm - self.zero_mm)
        force_n = self.curve.force_at(travel_mm)
        return None if force_n is None else (travel_mm, force_n)

    def _under(self, force_n: Decimal) -> tuple[Decimal, Decimal] | None:
        travel_mm = self.curve.travel_at(force_n)
        return None if travel_mm is None else (travel_mm, force_n)

    def _of_its_line(self) -> dict[str, Decimal | float]:
        last, pair = self.spring.points[-1], self.spring.rate_points
        if (end := self._found(last)) is None:
            return {}
        start = self._found(pair[0]) if pair else self._under(end[1] / 2)
        if start is None or start[0] == end[0]:
            return {}
        rate_n_mm = (end[1] - start[1]) / (end[0] - start[0])
        values: dict[str, Decimal | float] = {"rate": float(rate_n_mm)}
        if rate_n_mm > 0 and (touch := self._under(_TOUCH * last.force_n)):
            touch_mm, touch_n = touch
            at_touch_n = start[1] - rate_n_mm * (start[0] - touch_mm)
            closed = self.spring.extends and 2 * at_touch_n > 3 * touch_n
            free_mm = touch_mm if closed else touch_mm - touch_n / rate_n_mm
            values["free_height"] = float(self.height_mm(free_mm))
            values["initial_tension"] = float(at_touch_n) if closed else 0.0
        return values
