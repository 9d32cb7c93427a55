"""Brings motors to rest, and reads back that they are."""

import math
from collections.abc import Callable, Collection, Sequence
from contextlib import suppress

from acceptance.wording import _
from bench.runner.calls import PATIENCE_S
from bench.station.station import Attached, Station
from drivers.clock import Clock
from drivers.roles import Coasting, Motor, Role
from procedures import BenchFault

_CONFIRM_EVERY_S = 0.02
_SPARE_S = 1.0
_WATCHED_S = 0.05
_STILL_MM = 0.03
_STILL_RPM = 5.0


def bring_to_rest(
    stops: Sequence["Stop"],
    started: Collection[Role],
    clock: Clock,
    within_s: float,
    warn: Callable[[str], None],
) -> list[str]:
    """Gives an alarm for each motor that was started, and is not seen to stop.

    Nothing that one motor does can keep another from being told, not even a bug in its driver.
    """
    deadline_s = clock.now() + within_s
    for stop in stops:
        stop.send()
    waiting = [stop for stop in stops if stop.motor.setup.role in started]
    alarms, untrusted = [], _("Its speed reading cannot be trusted.")
    while waiting:
        for stop in list(waiting):
            if stop.is_confirmed():
                waiting.remove(stop)
            elif (left_s := coasts_for_s(stop.motor)) == math.inf:
                waiting.remove(stop)
                alarms.append(_alarm(stop.motor, unknown_coasting()))
            elif left_s and clock.now() + left_s > deadline_s - _SPARE_S:
                # The station stays locked meanwhile, so nothing can slacken the belt.
                warn(
                    _(
                        "The pulley has no power, and may coast for {seconds:.0f} s. Keep clear.",
                        seconds=left_s,
                    )
                )
                deadline_s = clock.now() + left_s + 2 * _SPARE_S
            elif stop.is_unanswered or stop.is_belied or clock.now() > deadline_s:
                waiting.remove(stop)
                alarms.append(_alarm(stop.motor, untrusted if stop.is_belied else stop.trouble))
            else:
                stop.send()
        if waiting:
            clock.sleep(_CONFIRM_EVERY_S)
    return alarms


def stop_alone(motor: Attached[Motor], station: Station, warn: Callable[[str], None]) -> None:
    """One that no test has started, so only its own read-back can show it at rest."""
    stop = Stop(motor, station.clock, lambda: False, unproven=False)
    within_s = station.setup.keys.limits.stop_s
    if alarms := bring_to_rest([stop], [motor.setup.role], station.clock, within_s, warn):
        raise BenchFault(alarms[0])


def coasts_for_s(motor: Attached[Motor]) -> float:
    return motor.instrument.coasts_for_s() if isinstance(motor.instrument, Coasting) else 0.0


def unknown_coasting() -> str:
    return _("It coasts with no power, for a time that is not known. Give the drive's coast_s.")


def _alarm(motor: Attached[Motor], cause: object) -> str:
    return _(
        "{name} MAY STILL BE RUNNING. Press the emergency stop. {cause}",
        name=motor.title,
        cause=cause or _("It took the stop command and went on moving."),
    )


class Stop:
    """Of one motor."""

    def __init__(
        self, motor: Attached[Motor], clock: Clock, seen_moving: Callable[[], bool], unproven: bool
    ) -> None:
        """`seen_moving` asks a second source. An `unproven` read-back has yet to show motion.

        Coasting is assumed and not read back, so it proves nothing.
        """
        self.motor = motor
        self.is_belied = False
        """Whether it says that it is at rest, and cannot be believed."""
        self._seen_moving = seen_moving
        self._unproven = unproven
        self.trouble: Exception | None = None
        """Since the command was last sent."""
        self._clock = clock
        self._answered_s = clock.now()

    def send(self) -> None:
        self.trouble = None
        try:
            self.motor.instrument.stop()
        except Exception as error:  # noqa: BLE001 - The next motor must still be told.
            self.trouble = error

    def is_confirmed(self) -> bool:
        """Whether the motor took the command, and is at rest."""
        try:
            moving = self.motor.instrument.is_moving()
        except Exception as error:  # noqa: BLE001 - As above.
            self.trouble = error
            return False
        self._answered_s = self._clock.now()
        self._unproven &= not moving or bool(coasts_for_s(self.motor))
        self.is_belied = not moving and (self._unproven or self._seen_moving())
        return not (moving or self.is_belied or self.trouble)

    @property
    def is_unanswered(self) -> bool:
        return self._clock.now() - self._answered_s > PATIENCE_S


def shows_speed(station: Station) -> bool:
    with suppress(Exception):  # A drive that has tripped gives no speed.
        return bool(station.attached[Role.SPINDLE].instrument.read_speed() > _STILL_RPM)
    return False


def gauge_moves(station: Station) -> bool:
    """Twice over and the same way, since one wild reading or a vibration is no motion."""
    with suppress(Exception):  # The gauge may be the very thing that has failed.
        read = station.attached[Role.DISPLACEMENT].instrument.read_displacement
        last_mm, step_mm = read()
        ways = set()
        for _twice in range(2):
            station.clock.sleep(_WATCHED_S)
            before_mm, last_mm = last_mm, read().value
            if abs(last_mm - before_mm) <= max(_STILL_MM, 2 * step_mm):
                return False
            ways.add(last_mm > before_mm)
        return len(ways) == 1
    return False
