"""Serves a PLC or a feeder through an I/O module: it loads the parts, and is told their bins."""

import math
from collections.abc import Callable
from contextlib import suppress
from functools import partial

from acceptance.wording import _
from bench.lab.actors import Actor
from bench.records.entries import Result
from bench.runner.calls import Calls
from bench.runner.runner import Runner
from bench.runner.stop_request import StopRequest
from bench.station.events import Event, Notice, Stopped
from drivers.errors import LinkError
from drivers.roles import LineIo
from drivers.signals import BINS, Signals
from procedures import BenchFault, Prompt, Subject
from procedures.operator import YES

_GLANCE_S = 0.02
_EDGES = ("start", "part_present")


class Line:
    """It stands in for a job's operator. Whatever a line cannot answer goes to the person."""

    def __init__(self, runner: Runner, admit: Callable[[Actor, Prompt], None]) -> None:
        station = runner.station
        assert station.io
        assert isinstance(station.io.setup.settings, Signals)
        self._io, self._signals = station.io, station.io.setup.settings
        self._station, self._clock, self._stop = station, station.clock, runner.stop
        self._person, self._tell = runner.operator, runner.tell
        self._admit = partial(admit, Actor(station.io.setup.name, is_person=False))
        # With a stop of its own, since the outputs must be cleared after the job's stop too.
        self._calls = Calls(station, StopRequest(), lambda text: self._tell(Notice(text)))
        self._held: set[str] = set()
        self._fed_s = -math.inf
        self._seen_low: set[str] = set()
        self._began = self._is_proved = self._alarmed = False
        self._failure: BenchFault | None = None
        self._before, self._after = runner.before_part, runner.after_part
        runner.before_part, runner.after_part = self._before_part, self._after_part
        runner.operator, runner.tell = self, self._watch

    def ask(self, prompt: Prompt, subject: Subject) -> str:
        signals = self._signals
        ours = {
            "load": signals.starts_tests,
            "next": signals.starts_tests,
            "clear": "part_present" in signals.inputs,
            "close_guard": signals.starts_tests and "guard" in signals.inputs,
        }
        if not (ours.get(prompt.key) and subject.unit):  # A master is no part of the lot.
            return self._person.ask(prompt, subject)
        self._admit(prompt)
        if prompt.key == "load":
            self._await_part()
        elif prompt.key == "clear":
            self._send_back_any_part()
            self._await(lambda on: not on["part_present"] and on.get("guard", True))
        elif prompt.key == "close_guard":
            self._await(lambda on: on["guard"])
        return YES

    def _watch(self, event: Event) -> None:
        if isinstance(event, Stopped):
            self._alarmed = bool(event.alarms)
        self._tell(event)

    def _before_part(self) -> None:
        if self._failure:
            raise self._failure
        if not self._is_proved:
            self._switch_off(*self._signals.outputs)
            if self._signals.cleared_by == "watchdog":
                self._prove_watchdog()
                self._station.hold_outputs = self._feed
            self._is_proved = True
        self._hold("busy")
        self._before()

    def _after_part(self, result: Result) -> None:
        """The result is stored by now. Nobody is told to take a part that may be under load."""
        group = result.attributes.get("group")
        try:
            if self._alarmed or self._failure or not self._is_proved:
                self._hold("fault")
            else:
                self._hold("busy")
                self._pulse(result.bin, f"group_{group}")
                self._hold(*["fault"] * result.verdict.stopped)
        except BenchFault as failure:
            self._failure = self._failure or failure
            self._tell(Notice(str(failure)))
            with suppress(BenchFault):
                self._switch_off(*self._signals.outputs)
        self._after(result)

    def _await_part(self) -> None:
        """Each input must have been low since the last test, so one held high starts only one."""
        wired = {name for name in _EDGES if name in self._signals.inputs}
        if not self._began:
            self._send_back_any_part()
        self._inputs()
        self._hold("ready")
        self._await(lambda on: wired <= self._seen_low and all(on.values()))
        self._seen_low.clear()
        self._began = True
        self._hold("busy")

    def _send_back_any_part(self) -> None:
        """One that an interrupted job has left in the fixture."""
        if self._inputs().get("part_present"):
            self._pulse("retest")

    def _await(self, is_so: Callable[[dict[str, bool]], bool]) -> None:
        """Twice running, since a contact bounces."""
        deadline_s, times = self._clock.now() + self._signals.wait_s, 0
        while (times := times + 1 if is_so(self._inputs()) else 0) < 2:
            self._stop.check()
            if self._clock.now() > deadline_s:
                raise BenchFault(
                    _("The line has not answered in {seconds:g} s.", seconds=self._signals.wait_s)
                )
            self._calls.make(self._io, self._feed)
            self._clock.sleep(_GLANCE_S)

    def _inputs(self) -> dict[str, bool]:
        levels = self._calls.make(self._io, lambda io: io.read_inputs())
        self._seen_low |= {name for name, on in levels.items() if not on}
        return levels

    def _pulse(self, *names: str) -> None:
        """A group comes before its bin, so that it is there when the bin is acted on."""
        wired = [name for name in reversed(names) if name in self._signals.outputs]
        self._require_outputs()
        for name in wired:
            self._calls.make(self._io, partial(_pulse_once, name=name))
        until_s = self._clock.now() + self._signals.pulse_s
        self._require_outputs(*wired)
        while wired and self._clock.now() < until_s:
            self._inputs()
            self._clock.sleep(_GLANCE_S)
        self._switch_off(*wired)

    def _hold(self, *names: str) -> None:
        before, self._held = self._held, {name for name in names if name in self._signals.outputs}
        for name in sorted(before ^ self._held, key=lambda name: (name in self._held, name)):
            self._write(name, name in self._held)
        self._require_outputs()

    def _switch_off(self, *names: str) -> None:
        self._held -= set(names)
        for name in sorted(names, key=lambda name: name not in BINS):
            self._write(name, False)
        self._require_outputs()

    def _write(self, name: str, on: bool) -> None:
        if on and name == "ready":  # It invites a part, so it must not outlive us.
            self._calls.make(self._io, lambda io: io.pulse_output(name, self._signals.watchdog_s))
        else:
            self._calls.make(self._io, lambda io: io.write_output(name, on))

    def _require_outputs(self, *pulsed: str) -> None:
        self._calls.make(self._io, self._feed)
        found = set(self._calls.make(self._io, lambda io: io.read_outputs()))
        if wrong := found ^ {*self._held, *pulsed}:
            raise BenchFault(
                _("The output '{name}' does not read back as it was set.", name=min(wrong))
            )

    def _feed(self, io: LineIo) -> None:
        """A watchdog that ran out, as it does while a person is awaited, has cleared them."""
        signals = self._signals
        if self._clock.now() - self._fed_s <= signals.watchdog_s / 4:
            return
        if signals.cleared_by == "watchdog":
            for name in sorted(self._held - set(io.read_outputs())):
                io.write_output(name, True)
        elif "ready" in self._held:
            io.pulse_output("ready", signals.watchdog_s)
        self._fed_s = self._clock.now()

    def _prove_watchdog(self) -> None:
        """By keeping silent, with an output on that does no harm."""
        self._hold("busy")
        self._clock.sleep(1.25 * self._signals.watchdog_s)
        if "busy" not in self._held or self._calls.make(self._io, lambda io: io.read_outputs()):
            raise BenchFault(
                _("The module's watchdog was not seen to clear 'busy', so a verdict could stay on.")
            )
        self._held.clear()


def _pulse_once(io: LineIo, name: str) -> None:
    """A second pulse could be taken for the next part's. The read-back shows whether it came."""
    with suppress(LinkError):
        io.pulse_output(name)
