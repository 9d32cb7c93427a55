"""Refuses a station whose ranges do not suit a part."""

from acceptance import BadInput, Limit
from acceptance.limits import FROM_OPTIONS
from acceptance.units import significant
from acceptance.wording import _
from procedures.rig import Fixture

_HEADROOM = 1.1
_LEAST_ACCURACY_RATIO = 4


def require_force_range(fixture: Fixture, force: Limit, least_steps: int) -> None:
    """`least_steps` is how many of the cell's divisions must fit on each side of the nominal."""
    needed_n = (force.target + force.leeway) * _HEADROOM
    if fixture.force_limit_n < needed_n:
        raise BadInput(
            _(
                "The load cell is too small, or the station's force limit too low: this test needs "
                "{needed:.4g} N and the station allows {limit:.4g} N.",
                needed=needed_n,
                limit=fixture.force_limit_n,
            )
        )
    if fixture.force_resolution_n > force.leeway / least_steps:
        raise BadInput(
            _(
                "The load cell is too coarse: it reads in steps of {step:.3g} N and this test "
                "needs {needed:.3g} N or finer. Fit a smaller cell.",
                step=fixture.force_resolution_n,
                needed=force.leeway / least_steps,
            )
        )


def require_force_near(fixture: Fixture, force_n: float, least_steps: int) -> None:
    """For a force that the test reaches, give or take a tenth, and does not judge."""
    nominal_n = significant(force_n)
    force = Limit.around("force", "N", nominal_n, nominal_n / 10, FROM_OPTIONS)
    require_force_range(fixture, force, least_steps)


def require_force_accuracy(fixture: Fixture, force: Limit) -> None:
    """For a force that is judged, where the station states the cell's accuracy."""
    needed_n = force.leeway / _LEAST_ACCURACY_RATIO
    if fixture.force_accuracy_n and fixture.force_accuracy_n > needed_n:
        raise BadInput(
            _(
                "The load cell is too coarse: it is good to {error:.3g} N and this test needs "
                "{needed:.3g} N. Fit a smaller cell.",
                error=fixture.force_accuracy_n,
                needed=needed_n,
            )
        )


def require_span_range(fixture: Fixture, one_mm: float, other_mm: float, step_mm: float) -> None:
    low_mm, high_mm = sorted((one_mm, other_mm))
    if low_mm < fixture.travel_mm[0] or high_mm > fixture.travel_mm[1]:
        raise BadInput(
            _(
                "This test needs travel from {low:.1f} to {high:.1f} mm, and the station has "
                "{least:g} to {most:g} mm.",
                low=low_mm,
                high=high_mm,
                least=fixture.travel_mm[0],
                most=fixture.travel_mm[1],
            )
        )
    require_gauge_resolution(fixture, step_mm)


def require_gauge_resolution(fixture: Fixture, step_mm: float) -> None:
    if fixture.span_resolution_mm > step_mm:
        raise BadInput(
            _(
                "The gauge is too coarse: it reads in steps of {step:.3g} mm and this test needs "
                "{needed:.3g} mm or finer.",
                step=fixture.span_resolution_mm,
                needed=step_mm,
            )
        )
