"""Lets a simulated operator see a hand stand's bar, as a person sees the screen."""

from contextlib import suppress
from dataclasses import dataclass

from bench.station.events import Event, Stopped, TestBegan
from procedures import BenchFault, Operator, Prompt, Sample, Subject
from procedures.aim import Aim
from procedures.operator import NO_SUBJECT

_GLANCE_S = 0.09


@dataclass
class Onlooker:
    hands: Operator
    _subject: Subject = NO_SUBJECT
    _aim: Aim | None = None
    _glanced_s = 0.0

    def watch(self, event: Event) -> None:
        aim = self._aim
        if isinstance(event, TestBegan):
            self._subject, self._glanced_s = event.subject, 0.0
        elif isinstance(event, Aim):
            self._aim = event
            self._do(*(("set_by_scale", event.span_mm) if event.typed else ("follow_bar", 0)))
        elif aim and (
            isinstance(event, Stopped) or (isinstance(event, Sample) and aim.warns(event))
        ):
            self._aim = None if isinstance(event, Stopped) else aim
            self._do("follow_bar", 0)
        elif (
            aim
            and isinstance(event, Sample)
            and not aim.typed
            and event.time_s - self._glanced_s > _GLANCE_S
        ):
            self._glanced_s = event.time_s
            self._do("follow_bar", aim.left_mm(event))

    def _do(self, key: str, amount: float) -> None:
        with suppress(BenchFault):  # The test then ends, since nobody turns the wheel.
            self.hands.ask(Prompt(key, "", "action", amount=amount), self._subject)
