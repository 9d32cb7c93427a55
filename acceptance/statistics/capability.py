"""How the spread of a process compares with its tolerance."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import isfinite
from statistics import stdev

from acceptance.errors import BadInput
from acceptance.statistics.control import Control, Subgroup, control
from acceptance.wording import _

_FEW_VALUES = 30


@dataclass(frozen=True)
class Capability:
    """Cp and Cpk use the spread within subgroups, and Pp and Ppk that of all the values."""

    values: tuple[float, ...]
    """Those of the baseline, on which the indices rest."""
    lower: float | None
    upper: float | None
    control: Control
    sigma_overall: float

    @property
    def cp(self) -> float | None:
        return self._potential(self.control.sigma)

    @property
    def cpk(self) -> float | None:
        return self._achieved(self.control.sigma)

    @property
    def pp(self) -> float | None:
        return self._potential(self.sigma_overall)

    @property
    def ppk(self) -> float | None:
        return self._achieved(self.sigma_overall)

    @property
    def notes(self) -> tuple[str, ...]:
        notes = []
        if self.lower is None and self.upper is None:
            notes.append(_("With no limits there are no indices. Give --lower or --upper."))
        if len(self.values) < _FEW_VALUES:
            notes.append(_("With fewer than 30 values the indices are rough."))
        if not self.control.stable:
            notes.append(
                _("Run rules are broken. If the process is changing, so will the indices.")
            )
        return tuple(notes)

    def _potential(self, sigma: float) -> float | None:
        if self.lower is None or self.upper is None:
            return None
        return (self.upper - self.lower) / (6 * sigma)

    def _achieved(self, sigma: float) -> float | None:
        bounds = ((self.upper, 1), (self.lower, -1))
        room = [side * (bound - self.control.mean) for bound, side in bounds if bound is not None]
        return min(room) / (3 * sigma) if room else None


def capability(
    subgroups: Sequence[Subgroup],
    lower: float | None,
    upper: float | None,
    baseline: int | None = None,
) -> Capability:
    if not all(isfinite(bound) for bound in (lower, upper) if bound is not None):
        raise BadInput(_("A limit must be a finite number."))
    if lower is not None and upper is not None and lower >= upper:
        raise BadInput(_("The lower limit must be below the upper one."))
    charts = control(subgroups, baseline)
    values = tuple(value for each in subgroups[:baseline] for value in each.values)
    return Capability(values, lower, upper, charts, stdev(values))
