"""Brings motors to rest, and reads back that they are."""

from collections.abc import Collection, Sequence

from acceptance.wording import _
from bench.runner.calls import PATIENCE_S
from bench.station.station import Attached
from drivers.clock import Clock
from drivers.roles import Motor, Role

_CONFIRM_EVERY_S = 0.02


def bring_to_rest(
    motors: Sequence[Attached[Motor]], started: Collection[Role], clock: Clock, within_s: float
) -> list[str]:
    """Gives an alarm for each motor that was started, and is not seen to stop.

    Nothing that one motor does can keep another from being told, not even a bug in its driver.
    """
    deadline_s = clock.now() + within_s
    stops = [_Stop(motor, clock) for motor in motors]
    for stop in stops:
        stop.send()
    waiting = [stop for stop in stops if stop.motor.setup.role in started]
    alarms = []
    while waiting:
        for stop in list(waiting):
            if stop.is_confirmed():
                waiting.remove(stop)
            elif stop.is_unanswered or clock.now() > deadline_s:
                waiting.remove(stop)
                alarms.append(alarm(stop.motor, stop.trouble))
            else:
                stop.send()
        if waiting:
            clock.sleep(_CONFIRM_EVERY_S)
    return alarms


def alarm(motor: Attached[Motor], cause: object) -> str:
    return _(
        "{name} MAY STILL BE RUNNING. Press the emergency stop. {cause}",
        name=motor.title,
        cause=cause or _("It took the stop command and went on moving."),
    )


class _Stop:
    """Of one motor."""

    def __init__(self, motor: Attached[Motor], clock: Clock) -> None:
        self.motor = motor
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
        return not moving and self.trouble is None

    @property
    def is_unanswered(self) -> bool:
        return self._clock.now() - self._answered_s > PATIENCE_S
