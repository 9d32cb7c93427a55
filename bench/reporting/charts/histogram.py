"""How values lie between their limits."""

import math
from collections import Counter
from collections.abc import Sequence

from acceptance.wording import as_text
from bench.reporting.charts.model import Box, Ink, Mark, Post
from bench.reporting.charts.scales import round_step

_MOST_BARS = 30
_FEWEST_BARS = 4


def histogram(
    values: Sequence[float], lower: float | None, upper: float | None, groups: int = 1
) -> list[Mark]:
    """Bars end on the limits and on the groups' boundaries, so none mixes good parts with bad."""
    bounds = [bound for bound in (lower, upper) if bound is not None]
    span = max([*values, *bounds]) - min([*values, *bounds])
    bars = max(_FEWEST_BARS, 1.5 * math.sqrt(len(values)))
    width = max((max(values) - min(values)) / bars, span / _MOST_BARS) or 1
    if lower is not None and upper is not None and lower < upper:
        width = (upper - lower) / groups / math.ceil((upper - lower) / groups / width)
    else:
        width = round_step(width)
    origin = bounds[0] if bounds else 0

    def place(value: float) -> int:
        """A boundary belongs to the bar below, as it does to the group; a lower limit cannot."""
        return 0 if value == lower else math.ceil(round((value - origin) / width, 9)) - 1

    marks: list[Mark] = []
    for index, count in sorted(Counter(map(place, values)).items()):
        left, middle = origin + index * width, origin + (index + 0.5) * width
        out = (lower is not None and middle < lower) or (upper is not None and middle > upper)
        marks.append(Box(left, left + width, 0, count, Ink.BAD if out else Ink.DATA, str(count)))
    # A bound that was converted from another unit has no last digit.
    posts = (
        Post(each, as_text(each, ".8g" if round(each, 5) == each else ".5g")) for each in bounds
    )
    return [*marks, *posts]
