"""Asks for what is measured by hand or judged by eye."""

from decimal import Decimal

from acceptance import Limit
from acceptance.further_checks import FurtherCheck
from acceptance.units import NEWTONS_PER_KGF, YES_NO, unit_text
from acceptance.wording import _, joined, title
from drivers.roles import Role
from procedures.rig import BenchFault
from procedures.run import Run

_TRIES = 3
_NOISE_IN_STEPS = 1.5
_TOLERANCES_OFF, _TIMES_OFF = 20, 100
"""A typed value beyond these is a slip of the finger, or is in the wrong unit."""


def key_of(check: FurtherCheck) -> str:
    return f"hand_{check.name}"


def usual_value(limit: Limit) -> float:
    """One that conforms."""
    lower, upper = limit.lower, limit.upper
    if lower is not None and upper is not None:
        return limit.middle
    if limit.nominal is not None:
        return limit.target
    bound = float(lower or upper or 0)
    return bound + abs(bound) / (-2 if lower is None else 2)


def ask_for(run: Run, check: FurtherCheck, limit: Limit) -> None:
    """A force that the drawing gives in kgf is typed in kgf."""
    question = check.question_for(limit)
    if limit.unit == YES_NO:
        run.findings.values[limit.name] = Decimal(run.operator.yes_no(key_of(check), question))
        return
    scale, unit = (NEWTONS_PER_KGF, "kgf") if limit.in_kgf else (Decimal(1), limit.unit)
    question += " " + _("Type it in {unit}:", unit=unit_text(unit))
    lowest, highest, usual = (
        round(each / float(scale), 6) for each in (*_likely(limit), usual_value(limit))
    )
    value = scale * run.operator.number(key_of(check), question, lowest, highest, usual)
    earlier = run.findings.attributes.get("typed")
    run.findings.attributes["typed"] = joined(", ", (earlier, title(limit.name).lower()))
    if check.tool:
        run.findings.measure_directly(limit.name, value, check.tool)
    else:
        run.findings.values[limit.name] = value


def is_size(limit: Limit) -> bool:
    return limit.unit == "mm" and (limit.nominal or 0) > 0


def read_caliper(run: Run, check: FurtherCheck, limit: Limit) -> None:
    """A caliper that has frozen, or was zeroed while open, does not close to zero."""
    step_mm, (lowest_mm, highest_mm) = run.rig.fixture.caliper_step_mm, _likely(limit)
    text = _("{place} Hold the gauge there.", place=check.question_for(limit))
    for _try in range(_TRIES):
        run.operator.do(f"caliper_{check.name}", text, usual_value(limit))
        size_mm, again_mm = run.rig.read_caliper(), run.rig.read_caliper()
        is_steady = abs(size_mm - again_mm) <= _NOISE_IN_STEPS * step_mm
        if is_steady and max(lowest_mm, limit.target / 2) <= size_mm <= highest_mm:
            break
        run.note(
            _(
                "The gauge shows {size:.3f} mm, where about {near:.3f} mm is expected.",
                size=size_mm,
                near=limit.target,
            )
        )
    else:
        raise BenchFault(_("The gauge is not on the part, or the part or reference is wrong."))
    run.operator.do("close_caliper", _("Close the caliper's jaws."))
    if abs(closed_mm := run.rig.read_caliper()) > _NOISE_IN_STEPS * step_mm:
        raise BenchFault(
            _("The caliper shows {size:.3f} mm when it is closed. Zero it.", size=closed_mm)
        )
    run.findings.measure_directly(limit.name, Decimal(f"{size_mm:.5f}"), Role.CALIPER)


def _likely(limit: Limit) -> tuple[float, float]:
    bounds = [float(bound) for bound in (limit.lower, limit.upper) if bound is not None]
    if len(bounds) == 2:
        reach = max(abs(limit.middle) / 2, _TOLERANCES_OFF * (bounds[1] - bounds[0]))
        return bounds[0] - reach, bounds[1] + reach
    reach = _TIMES_OFF * (abs(bounds[0]) or 1)
    return 0 if bounds[0] > 0 else -reach, reach
