"""The person at the terminal. Progress and prompts go to standard error."""

import shutil
import sys
import time
from contextlib import suppress

import click

from acceptance.units import quantity
from acceptance.wording import _, term
from bench.cli.language import spoken
from bench.records.entries import LotResult, Result
from bench.reporting.figures import verdict_text
from bench.reporting.progress import force_text, progress_texts
from bench.runner.stop_request import Aborted
from bench.station.events import Event, LotBegan, Notice, Step, Stopped, TestBegan
from procedures import Prompt, Sample, Subject
from procedures.aim import Aim
from procedures.operator import NO, YES
from procedures.progress import Progress, Trend

_REDRAW_S = 0.1
_BAR, _AIM_AT = 36, 30

RELEASE_ADVICE = _("'qcbench release' takes the load off.")


class Terminal:
    def __init__(self) -> None:
        self._live = sys.stderr.isatty()
        self._drawn = 0
        self._drawn_s = 0.0
        self._lot_size = 0
        self._long = self._in_kgf = False
        self._tenths = -1
        self._subject = self._step = self._advice = ""
        self._aim: Aim | None = None

    def ask(self, prompt: Prompt, subject: Subject) -> str:
        hint = _("Enter when done, n if it cannot be") if prompt.kind == "action" else ""
        hint = spoken(hint) or "/".join(map(_choice, prompt.choices))
        question = spoken(prompt.text)
        self._say(f"{question} [{hint}] " if hint else f"{question} ", end="")
        try:
            line = sys.stdin.readline()
        except OSError:
            line = ""
        if not line:
            self._say("")
            raise Aborted(_("There is nobody to answer: the input has ended."))
        return line.strip() or (YES if prompt.kind == "action" else "")

    def watch(self, event: Event) -> None:
        match event:
            case Progress():
                self._show_progress(event)
            case Aim():
                self._aim = event
            case Sample() if self._aim:
                self._guide(self._aim, event)
            case Sample() if (
                self._live and not self._long and time.monotonic() - self._drawn_s > _REDRAW_S
            ):
                reading = spoken(
                    force_text(event.force_n, self._in_kgf)
                    + "  "
                    + quantity(event.span_mm, "mm", ".2f")
                )
                self._draw(f"{self._subject}  {self._step}  {reading}")
            case Step():
                self._step, self._long = spoken(event.text), False
                self._aim = None
            case TestBegan():
                self._subject = self._place(event.subject.unit) + event.subject.serial
                stated = event.specification
                self._in_kgf = any(each.in_kgf for each in stated.limits + stated.conditions)
            case _:
                self._announce(event)

    def _announce(self, event: Event) -> None:
        match event:
            case LotBegan():
                self._lot_size = event.size
                news = _(
                    "Lot {lot}: {size} × {part}", lot=event.lot, size=event.size, part=event.part
                )
                self._say(spoken(news))
            case Notice():
                self._say(spoken(event.text))
            case Stopped():
                for alarm in map(spoken, event.alarms):
                    self._say(click.style(f"\a!!! {alarm}", fg="white", bg="red", bold=True))
                if event.confirmed and event.alarms:
                    self._say(spoken(RELEASE_ADVICE))
            case LotResult() | Result(trend=Trend()) if event.verdict.stopped:
                self._say(spoken(_("'qcbench resume {id}' goes on from here.", id=event.job)))
            case Result() if self._lot_size:
                self._say(_bin_line(self._place(event.unit), event))

    def clear(self) -> None:
        if self._drawn:
            self._draw("")

    def _guide(self, aim: Aim, sample: Sample) -> None:
        """A bar on a terminal. In a log, a line whenever the kind of advice changes."""
        advice = aim.advice(sample)
        kind = getattr(advice, "template", advice) + str(aim.span_mm)
        if kind != self._advice and (aim.warns(sample) or not self._live):
            self._say("\a" * aim.warns(sample) + spoken(advice))
        self._advice = kind
        if self._live and time.monotonic() - self._drawn_s > _REDRAW_S:
            bar = ("█" * round(_AIM_AT * min(aim.share(sample), _BAR / _AIM_AT))).ljust(_BAR, "·")
            self._draw(f"{bar[:_AIM_AT]}|{bar[_AIM_AT:]} {spoken(advice)}")

    def _show_progress(self, progress: Progress) -> None:
        """In place on a terminal. In a log, one line for each tenth of the test."""
        self._long = True
        tenths = int(10 * progress.done / progress.total)
        if self._live and time.monotonic() - self._drawn_s > _REDRAW_S:
            self._draw(
                "  ".join([self._subject, *map(spoken, progress_texts(progress, self._in_kgf))])
            )
        elif not self._live and tenths != self._tenths:
            self._tenths = tenths
            self._say(
                "  ".join([self._subject, *map(spoken, progress_texts(progress, self._in_kgf))])
            )

    def _place(self, unit: int) -> str:
        size = self._lot_size
        return f"{unit:>{len(str(size)) + 2}}/{size}  " if size else ""

    def _draw(self, line: str) -> None:
        line = line[: shutil.get_terminal_size().columns - 1]
        _write(f"\r{line:<{self._drawn}}\r")
        self._drawn, self._drawn_s = len(line), time.monotonic()

    def _say(self, text: str, end: str = "\n") -> None:
        self.clear()
        _write(text + end)


def _choice(word: str) -> str:
    """Of the choices, only yes and no are understood in another language."""
    return spoken(term(word)) if word in (YES, NO) else word


def _bin_line(place: str, result: Result) -> str:
    group = result.attributes.get("group")
    words = (
        verdict_text(result.verdict),
        group and _("group {group}", group=group),
        result.simulated and _("(simulated)"),
    )
    return "  ".join([place + result.serial, *(spoken(word) for word in words if word)])


def _write(text: str) -> None:
    with suppress(OSError):  # A closed terminal must not keep a stop from being recorded.
        click.echo(text, nl=False, err=True)
