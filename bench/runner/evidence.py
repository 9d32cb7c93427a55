"""The rule on evidence: no result passes or fails against what its own readings show."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal

from acceptance import Measurement
from acceptance.wording import _
from bench.reporting.figures import title
from drivers.roles import Role
from procedures.run import Findings, Stray

_GROSS_SHIFT = 0.01
"""Of the greatest load of the test."""


@dataclass
class Evidence:
    """What the runner has seen of the bench in one test. It outlives an interruption."""

    zero_n: float | None = None
    """What the cell last read with no load."""
    peak_n: float = 0.0
    zero_shift_n: float = 0.0
    slip_mm: float = 0.0
    """The greatest, beyond noise, that were found when the load had come off."""
    doubts: list[str] = field(default_factory=list)

    def contradiction(self, measurements: Sequence[Measurement], findings: Findings) -> str | None:
        """A small shift matters only if it could have tipped a verdict."""
        return next(self._contradictions(measurements, findings), None)

    def _contradictions(
        self, measurements: Sequence[Measurement], findings: Findings
    ) -> Iterator[str]:
        shifted = _(
            "The load cell's zero moved by {force:.3g} N during the test.", force=self.zero_shift_n
        )
        slipped = _(
            "The gauge slipped by {distance:.2f} mm against the axis.", distance=self.slip_mm
        )
        if self.zero_shift_n > _GROSS_SHIFT * self.peak_n:
            yield shifted
        strays = (
            Stray(Role.FORCE, self.zero_shift_n, shifted),
            Stray(Role.DISPLACEMENT, self.slip_mm, slipped),
            *findings.strays,
        )
        for role, shift, cause in strays:
            for taken in measurements if shift else ():
                influences = findings.influences.get(taken.name, ())
                reach = shift * sum(abs(i.sensitivity) for i in influences if i.source == role)
                if _could_tip(taken, Decimal(reach)):
                    name = title(taken.name).lower()
                    yield cause + " " + _("That could change the verdict on {name}.", name=name)


def _could_tip(taken: Measurement, reach: Decimal) -> bool:
    if taken.value is None:
        return False
    return len({taken.limit.judge(taken.value + way).verdict for way in (-reach, 0, reach)}) > 1
