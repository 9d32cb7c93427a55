"""Takes sizes through the station's gauge if it has one, and otherwise from the keyboard."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from decimal import Decimal

from acceptance import BadInput, Limit
from acceptance.equipment import Equipment
from acceptance.uncertainty import Influence
from acceptance.units import plain
from acceptance.wording import _
from drivers.roles import Role
from procedures.handling import settled
from procedures.rig import BenchFault, Fixture
from procedures.run import Run

STEP_MM = Decimal("0.00001")
REFERENCE = Equipment("setting-reference")
MICROMETER = Equipment("micrometer")
"""Whatever typed sizes are read from."""

_DRIFT_SHARE = 0.1
_LEAST_REACH_MM = 1.0
_REACH_IN_TOLERANCES = 5
_FREE_TRAVEL_MM = 0.1
_TRIES = 3
_UNKNOWN_TOLERANCE_MM = 0.02


@dataclass(frozen=True)
class GaugingOptions:
    reference_mm: Decimal | None = None
    """The certified size of the setting ring or gauge blocks. By default, the nominal size."""
    typed: bool = False
    """Type the readings even though the station has a gauge."""


@dataclass(frozen=True)
class Gauging:
    """What is to be gauged, and how finely."""

    options: GaugingOptions
    finest: Limit
    nominal_mm: Decimal
    inside: bool

    def __post_init__(self) -> None:
        if not self.nominal_mm / 2 <= self.reference_mm <= 2 * self.nominal_mm:
            raise BadInput(
                _(
                    "reference_mm is the reference's whole size, which should be near {size} mm.",
                    size=plain(self.nominal_mm),
                )
            )

    @property
    def reference_mm(self) -> Decimal:
        given_mm = self.options.reference_mm
        return self.nominal_mm if given_mm is None else given_mm

    @property
    def tolerance_mm(self) -> float:
        lower, upper = self.finest.lower, self.finest.upper
        return _UNKNOWN_TOLERANCE_MM if lower is None or upper is None else float(upper - lower)

    @property
    def reach_mm(self) -> float:
        """A size further than this from the expected one is a slip, and not the part's."""
        return max(_LEAST_REACH_MM, _REACH_IN_TOLERANCES * self.tolerance_mm)

    def is_typed(self, fixture: Fixture) -> bool:
        return self.options.typed or Role.DISPLACEMENT not in fixture.roles


class Keyboard:
    def __init__(self, run: Run, gauging: Gauging) -> None:
        self._run = run
        self._reach_mm = gauging.reach_mm
        self._nominal_mm = float(gauging.nominal_mm)

    @property
    def behind_size(self) -> tuple[Influence, ...]:
        return (Influence(MICROMETER.name, 1, self._nominal_mm),)

    @property
    def behind_difference(self) -> tuple[Influence, ...]:
        return *self.behind_size, Influence(MICROMETER.name, -1, self._nominal_mm)

    def size(self, key: str, place: str, near_mm: float, amount: float | None = None) -> Decimal:
        lowest_mm = max(round(near_mm - self._reach_mm, 1), 0)
        highest_mm = round(near_mm + self._reach_mm, 1)
        question = _("{place} Type the size in mm:", place=place)
        return self._run.operator.number(f"type_{key}", question, lowest_mm, highest_mm, amount)


class Comparator:
    """A gauge that shows how far a size is from that of its reference."""

    def __init__(self, run: Run, gauging: Gauging) -> None:
        self._run = run
        self._gauging = gauging
        run.step("master", _("Mastering the gauge"))
        self._zero_mm = self._on_reference()
        self._shown_mm: list[float] = []

    @property
    def behind_size(self) -> tuple[Influence, ...]:
        furthest_mm = max(self._shown_mm, key=lambda shown_mm: abs(shown_mm - self._zero_mm))
        return (
            Influence(REFERENCE.name, 1, float(self._gauging.reference_mm)),
            Influence(Role.DISPLACEMENT, 1, furthest_mm),
            Influence(Role.DISPLACEMENT, -1, self._zero_mm),
        )

    @property
    def behind_difference(self) -> tuple[Influence, ...]:
        """The reference cancels out."""
        return (
            Influence(Role.DISPLACEMENT, 1, max(self._shown_mm)),
            Influence(Role.DISPLACEMENT, -1, min(self._shown_mm)),
        )

    def size(self, key: str, place: str, near_mm: float, amount: float | None = None) -> Decimal:
        text = _("{place} Hold the gauge there.", place=place)
        for _try in range(_TRIES):
            self._run.operator.do(key, text, amount)
            shown_mm = self._reading_mm()
            size_mm = float(self._gauging.reference_mm) + shown_mm - self._zero_mm
            if abs(size_mm - near_mm) <= self._gauging.reach_mm:
                self._shown_mm.append(shown_mm)
                return Decimal(size_mm).quantize(STEP_MM)
            self._run.note(
                _(
                    "The gauge shows {size:.3f} mm, where about {near:.3f} mm is expected.",
                    size=size_mm,
                    near=near_mm,
                )
            )
        raise BenchFault(_("The gauge is not on the part, or the part or reference is wrong."))

    def prove(self) -> None:
        """A gauge that is frozen or counts backwards would give sizes that look sound."""
        run, gauging = self._run, self._gauging
        run.step("recheck", _("Checking the gauge"))
        back_mm = self._on_reference()
        drift_mm = back_mm - self._zero_mm
        run.findings.observe("gauge_drift", "mm", round(drift_mm, 5))
        step_mm = run.rig.fixture.span_resolution_mm
        if abs(drift_mm) > max(_DRIFT_SHARE * gauging.tolerance_mm, 1.5 * step_mm):
            raise BenchFault(
                _(
                    "The gauge has drifted by {drift:.4f} mm on its reference. Let the part, the "
                    "reference and the gauge come to one temperature, and measure again.",
                    drift=drift_mm,
                )
            )
        if gauging.inside:
            run.operator.do(
                "open_gauge", _("Take the gauge off, and let it open by 0.2 mm or more.")
            )
        else:
            run.operator.do(
                "close_gauge", _("Take the gauge off, and let it close by 0.2 mm or more.")
            )
        moved_mm = (self._reading_mm() - back_mm) * (1 if gauging.inside else -1)
        if moved_mm <= -_FREE_TRAVEL_MM:
            raise BenchFault(
                _("The gauge counts backwards. Change 'reversed' in the station file.")
            )
        if moved_mm < _FREE_TRAVEL_MM:
            raise BenchFault(_("The gauge does not change when it is taken off. It may be frozen."))

    def _on_reference(self) -> float:
        size_mm = self._gauging.reference_mm
        text = _("Put the gauge on the {size} mm reference.", size=plain(size_mm))
        self._run.operator.do("master", text, float(size_mm))
        return self._reading_mm()

    def _reading_mm(self) -> float:
        band_mm = _DRIFT_SHARE * self._gauging.tolerance_mm
        return settled(self._run.rig, math.inf, band_mm).span_mm


Gauge = Keyboard | Comparator


@contextmanager
def gauged(run: Run, gauging: Gauging) -> Iterator[Gauge]:
    """Sizes taken inside the block stand only if the gauge is still sound at its end."""
    if gauging.is_typed(run.rig.fixture):
        run.findings.attributes["readings"] = _("typed")
        yield Keyboard(run, gauging)
        return
    run.findings.observe("reference", "mm", float(gauging.reference_mm), digits=9)
    comparator = Comparator(run, gauging)
    yield comparator
    comparator.prove()
