"""The output stage of an inverter, which drives an induction motor or lets it coast."""

from simulators.clock import VirtualClock
from simulators.physics.motor import Motor

_SLIP = 0.008


class Output:
    def __init__(self, motor: Motor, clock: VirtualClock, pole_pairs: int = 1) -> None:
        motor.acceleration = 20.0
        self.motor = motor
        self.commanded = False
        self.turns_per_cycle = (1 - _SLIP) / pole_pairs
        self._clock = clock
        self._powered = True
        self._heard_s: float | None = None

    @property
    def hertz(self) -> float:
        """With no power it is zero, however fast the shaft turns."""
        return abs(self.motor.state()[1]) / self.turns_per_cycle if self._powered else 0.0

    @property
    def rpm(self) -> int:
        return min(round(60 * self.hertz * self.turns_per_cycle), 0xFFFF)

    @property
    def has_stalled(self) -> bool:
        return self.motor.stalled and self.commanded

    def run(self, hertz: float) -> None:
        self.commanded = self._powered = True
        self.motor.run(hertz * self.turns_per_cycle)

    def ramp_down(self) -> None:
        self.commanded = False
        if self._powered:
            self.motor.run(0.0)

    def cut(self) -> None:
        self.commanded = self._powered = False
        self.motor.cut_power()

    def hear(self, time_out_s: float | None, coasts: bool) -> None:
        self._heard_s = self._clock.time_s
        self.motor.stop_after(time_out_s, coasts or not self._powered)

    def was_unheard_for(self, time_out_s: float | None) -> bool:
        heard_s = self._heard_s
        return bool(
            time_out_s and heard_s is not None and self._clock.time_s - heard_s > time_out_s
        )
