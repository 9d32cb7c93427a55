"""Judges springs by their curves."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from math import ceil
from pathlib import Path
from typing import Self

from acceptance import BadInput, Specification
from acceptance.base_part import BasePart
from acceptance.springs.points import AnySpring, Point
from acceptance.springs.recorded import RecordedSpring
from acceptance.wording import _
from bench.files.names import checked_name
from bench.jobs.imports.curve_file import Specimen
from bench.jobs.imports.entries import Origin
from bench.jobs.imports.lots import JudgedLot
from bench.records.entries import Result
from procedures.run import Observation

PROCEDURE = "curve"
FREE = "free"

_MOST_POINTS = 2000


@dataclass(frozen=True)
class SpringCurves:
    spring: AnySpring
    specimens: Sequence[Specimen]
    zero_at: Decimal | str
    """The spring's height where travel reads zero, or `FREE`."""

    @classmethod
    def of(
        cls,
        part: BasePart,
        specimens: Sequence[Specimen],
        zero_at: Decimal | str,
        control_height_mm: Decimal | None = None,
    ) -> Self:
        if not isinstance(part, AnySpring):
            raise BadInput(_("Only a spring can be judged by a curve."))
        return cls(part.as_drawn(None, control_height_mm), specimens, zero_at)

    @property
    def specification(self) -> Specification:
        unseen = {"free_height"} if self.zero_at == FREE else set()
        return self.spring.specification.only(set(self.spring.stroke_limits) - unseen)

    def results(self, origin: Origin) -> list[Result]:
        return [self._result(origin, unit, each) for unit, each in enumerate(self.specimens, 1)]

    def as_lot(self, path: Path, submission: Mapping[str, object]) -> JudgedLot:
        self.spring.check_lot_size(len(self.specimens))
        source = _("Measured elsewhere: {file}.", file=path.name)
        return JudgedLot(
            PROCEDURE, path, self.spring, submission, self.specification, self.results, [source]
        )

    def _result(self, origin: Origin, unit: int, specimen: Specimen) -> Result:
        spring, zero_at = self.spring, self.zero_at
        zero_mm = spring.free_height_mm if isinstance(zero_at, str) else zero_at
        recorded = RecordedSpring(spring, specimen.curve, zero_mm)
        notes = [specimen.source, *specimen.receipt.notes, *spring.specification.notes]
        if zero_at == FREE:
            notes.append(
                _(
                    "Travel zero is taken as the nominal free height, {height:.2f} mm, so an error "
                    "in this spring's free height goes unseen.",
                    height=zero_mm,
                )
            )
        values = recorded.values()
        notes += [_remark(recorded, point, point.limit in values) for point in spring.points]
        held = (spring.held_at(point) for point in spring.points if point.limit in values)
        return origin.result(
            self.specification,
            values,
            serial=checked_name(specimen.serial),
            unit=unit,
            notes=tuple(notes),
            observations=tuple(Observation(h.name, h.unit, h.nominal) for h in held if h.nominal),
            curve=_kept(recorded) if origin.lot else (),
        )


def _kept(recorded: RecordedSpring) -> tuple[tuple[float, float], ...]:
    """Force against height. A long curve keeps the extremes of each stretch."""
    travels_mm, forces_n = recorded.curve.travel_mm, recorded.curve.force_n
    step = ceil(2 * len(forces_n) / _MOST_POINTS)
    stretches = (range(at, min(at + step, len(forces_n))) for at in range(0, len(forces_n), step))
    kept = {pick(each, key=forces_n.__getitem__) for each in stretches for pick in (min, max)}
    return tuple(
        (float(recorded.height_mm(travels_mm[at])), float(forces_n[at])) for at in sorted(kept)
    )


def _remark(recorded: RecordedSpring, point: Point, found: bool) -> str:
    if point.holds_force and found:
        return _("The height was read while loading, at {force:.5g} N.", force=float(point.force_n))
    if point.holds_force:
        return _("No loading stroke rises to {force:.5g} N.", force=float(point.force_n))
    if found:
        return _("The force was read while loading, at {height:.3f} mm.", height=point.height_mm)
    return _(
        "No loading stroke passes the control height of {height:.3f} mm: the curve runs "
        "from {first:.3f} to {last:.3f} mm. Check --zero-at.",
        height=point.height_mm,
        first=recorded.height_mm(min(recorded.curve.travel_mm)),
        last=recorded.height_mm(max(recorded.curve.travel_mm)),
    )
