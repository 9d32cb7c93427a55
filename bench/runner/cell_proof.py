"""Tells a quiet load cell from a frozen one, where no move may safely be made to find out."""

from acceptance.wording import _
from bench.reporting.calibrations import item_title
from bench.runner.cell_lag import CellLag
from bench.runner.sensing import Sensing
from bench.runner.settling import NOISE_IN_STEPS
from drivers.clock import Clock
from drivers.roles import Role
from procedures import BenchFault
from procedures.dialogue import Dialogue

_LEAST_SILENCE_S = 3.0
_SILENT_REFRESHES = 40


def is_overdue(lag: CellLag) -> bool:
    """Whether a reading with any noise in it would have changed by now."""
    return lag.silent_s > max(_LEAST_SILENCE_S, _SILENT_REFRESHES * lag.refresh_s)


def prove_by_hand(sensing: Sensing, lag: CellLag, operator: Dialogue, clock: Clock) -> None:
    before_n, step_n = sensing.read_cell()
    operator.do(
        "press_cell",
        _("To show that the load cell works, press on it lightly with a finger, and keep it so."),
    )
    clock.sleep(lag.total_s)
    pressed_n, lag.disturbed_s = sensing.read_cell().value, None
    if abs(pressed_n - before_n) <= NOISE_IN_STEPS * step_n:
        raise no_life(Role.FORCE)
    operator.do("remove_reference", _("Let go, and stand clear: it is about to move."))
    lag.is_quiet = True


def no_life(role: Role) -> BenchFault:
    return BenchFault(_("{item} shows no sign of life. It may be frozen.", item=item_title(role)))
