"""The diameters of every start of a thread, and its GO gauge (GOST 24739-81, 4.3)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Literal

from acceptance import BadInput, Limit, Specification
from acceptance.equipment import Equipment
from acceptance.threads import Thread, wires
from acceptance.threads.fields import MAJOR, MINOR, PITCH
from acceptance.threads.thread import GO_GAUGE, NUT, SCREW
from acceptance.uncertainty import Influence
from acceptance.units import plain
from acceptance.verdict import worst
from acceptance.wording import _
from procedures.gauging.by_hand import GaugedByHand
from procedures.gauging.comparator import Gauge, Gauging, GaugingOptions, Keyboard, gauged
from procedures.operator import NO, YES
from procedures.rig import Fixture
from procedures.run import Run

_CRESTS = "crest_diameter"
"""A screw's major diameter, or a nut's minor one."""
_STEP_MM = Decimal("0.0001")
_PITCH_ERROR = "pitch_error"
_WIRES = Equipment("measuring-wires")
_MACHINE = Equipment("measuring-machine")
"""Whatever gives a nut's pitch diameter, and errors of pitch."""


@dataclass(frozen=True)
class Options(GaugingOptions):
    wire_mm: Decimal | None = None
    """The wires' certified size, whose error counts 4.9 times. By default 0.5176 of the pitch, or
    more where that wire would sink below the crests."""
    member: Literal["screw", "nut"] | None = None
    """Which part of a fit is on the bench. By default, the screw."""


class ThreadGauging(GaugedByHand[Thread, Options]):
    name = "thread"
    equipment = (*GaugedByHand.equipment, _WIRES, _MACHINE)
    part_type = Thread
    options_type = Options
    usual_checks = (_CRESTS, PITCH, GO_GAUGE)

    def run(self, run: Run) -> None:
        if self.takes_sizes:
            with gauged(run, self.gauging) as gauge:
                run.step("measure", _("Measuring the thread"))
                if _CRESTS in self.checks:
                    self._measure_crests(run, gauge)
                if self._takes_wires:
                    self._measure_over_wires(run, gauge)
        if PITCH in self.checks and self._member == NUT:
            self._ask_pitch_diameters(run)
        if PITCH in self.checks and self.part.qualifiers.pitch_error:
            self._ask_pitch_error(run)
        if GO_GAUGE in self.checks:
            self._try_go_gauge(run)
        self.check_by_hand(run)

    def _measure_crests(self, run: Run, gauge: Gauge) -> None:
        limit, sizes_mm = self._limit(self._crests), []
        for start in self._starts:
            if self._member == SCREW:
                key, place = "major", _("Over the crests of start {start}.", start=start)
            else:
                key, place = "minor", _("Between the crests of start {start}.", start=start)
            sizes_mm.append(gauge.size(f"{key}_of_start_{start}", place, limit.target))
        _keep_worst(run, limit, sizes_mm, *gauge.behind_size)

    def _measure_over_wires(self, run: Run, gauge: Gauge) -> None:
        limit, size, wire_mm = self._limit(PITCH), self.part.size, float(self._wire_mm)
        near_mm = wires.size_over_wires_mm(size, wire_mm, limit.target)
        run.findings.observe("wire", "mm", wire_mm, digits=9)
        sizes_mm = []
        for start in self._starts:
            place = _(
                "Over three {wire} mm wires, all in the groove of start {start}.",
                wire=plain(self._wire_mm),
                start=start,
            )
            over_mm = float(gauge.size(f"wires_of_start_{start}", place, near_mm, wire_mm))
            run.findings.observe(f"over_wires_of_start_{start}", "mm", over_mm, digits=9)
            sizes_mm.append(Decimal(wires.pitch_diameter_mm(size, wire_mm, over_mm)))
        of_wires = Influence(_WIRES.name, wires.SENSITIVITY, wire_mm)
        sizes_mm = [each.quantize(_STEP_MM) for each in sizes_mm]
        _keep_worst(run, limit, sizes_mm, *gauge.behind_size, of_wires)

    def _ask_pitch_diameters(self, run: Run) -> None:
        """No wire reaches into a nut, so they come from ball tips or a coordinate machine."""
        limit, keyboard, sizes_mm = self._limit(PITCH), Keyboard(run, self.gauging), []
        for start in self._starts:
            place = _("The pitch diameter of start {start}.", start=start)
            sizes_mm.append(keyboard.size(f"pitch_of_start_{start}", place, limit.target))
        _keep_worst(run, limit, sizes_mm, Influence(_MACHINE.name, 1, limit.target))

    def _ask_pitch_error(self, run: Run) -> None:
        question = _("Type the greatest error of pitch over the engagement, in mm:")
        reach_mm = float(self.part.size.pitch_mm) / 2
        error_mm = run.operator.number(f"type_{_PITCH_ERROR}", question, -reach_mm, reach_mm)
        run.findings.measure_directly(self._limit(_PITCH_ERROR).name, error_mm, _MACHINE.name)

    def _try_go_gauge(self, run: Run) -> None:
        """The tolerance must also absorb errors of pitch and flank angle, which wires miss."""
        question = _(
            "Does the GO gauge screw along the whole thread by hand? Answer 'none' if there is "
            "no such gauge."
        )
        answer = run.operator.choose(GO_GAUGE, question, (YES, NO, "none"))
        if answer == "none":
            run.findings.notes.append(_without_go_gauge())
        else:
            run.findings.values[self._limit(GO_GAUGE).name] = Decimal(answer == YES)

    def declare(self) -> Specification:
        thread = self.part
        self._member = self.options.member or (SCREW if thread.screw else NUT)
        if self._member not in thread.members:
            raise BadInput(
                _(
                    "{part} has no field to judge by. Add a screw's, as in '-8e', or a nut's, as "
                    "in '-8H'.",
                    part=thread.designation,
                )
            )
        self._crests = MAJOR if self._member == SCREW else MINOR
        crests, pitch = self._limit(self._crests), self._limit(PITCH)
        bounded = [each for each in (crests, pitch) if each.upper]
        finest = min(bounded, key=lambda each: (each.upper or 0) - (each.lower or 0))
        nominal_mm = thread.size.diameter_mm if self._member == SCREW else thread.size.nut_minor_mm
        self.gauging = Gauging(self.options, finest, nominal_mm, self._member == NUT)
        if self._member == SCREW:
            self._wire_mm = wires.chosen_wire_mm(thread.size, pitch, self.options.wire_mm)
        checks = [self._crests if check == _CRESTS else check for check in self.checks]
        checks += [_PITCH_ERROR] if PITCH in checks else []
        share = thread.specification.only([thread.name_of(self._member, c) for c in checks])
        return replace(share, notes=share.notes + self._method_notes())

    def _method_notes(self) -> tuple[str, ...]:
        notes = [] if GO_GAUGE in self.checks else [_without_go_gauge()]
        if self._takes_wires:
            if self.options.wire_mm is None:
                notes.append(
                    _(
                        "The wires are taken to be exactly {wire} mm. Give their certified size as "
                        "wire_mm: an error in it counts almost five times.",
                        wire=plain(self._wire_mm),
                    )
                )
            if self.part.size.is_steep:
                notes.append(_("At this lead angle wires may seat badly. Balls are surer."))
        return tuple(notes)

    def uses(self, fixture: Fixture) -> tuple[Equipment, ...]:
        tools = [_WIRES] if self._takes_wires else []
        if PITCH in self.checks and (self._member == NUT or self.part.qualifiers.pitch_error):
            tools.append(_MACHINE)
        return (*super().uses(fixture), *tools)

    @classmethod
    def characteristics(cls) -> tuple[str, ...]:
        prefixes = ("", f"{NUT}_", f"{SCREW}_")
        return tuple(p + name for p in prefixes for name in (MAJOR, PITCH, MINOR, _PITCH_ERROR))

    def _limit(self, characteristic: str) -> Limit:
        return self.part.specification[self.part.name_of(self._member, characteristic)]

    @property
    def takes_sizes(self) -> bool:
        return _CRESTS in self.checks or self._takes_wires

    @property
    def _takes_wires(self) -> bool:
        return PITCH in self.checks and self._member == SCREW

    @property
    def _starts(self) -> range:
        return range(1, self.part.size.starts + 1)


def _keep_worst(run: Run, limit: Limit, sizes_mm: Sequence[Decimal], *behind: Influence) -> None:
    """Every start must conform, so the one that is nearest to failing stands for them all."""
    for start, size_mm in enumerate(sizes_mm, start=1):
        run.findings.observe(f"{limit.name}_of_start_{start}", "mm", float(size_mm), digits=9)
    verdict = worst(limit.judge(each).verdict for each in sizes_mm)
    alike_mm = [each for each in sizes_mm if limit.judge(each).verdict is verdict]
    worst_mm = max(alike_mm, key=lambda each: abs(float(each) - limit.middle))
    run.findings.measure(limit.name, worst_mm, *behind)


def _without_go_gauge() -> str:
    return _(
        "Only the simple pitch diameter is known. Acceptance also needs a GO gauge, or "
        "measurements of pitch and flank angle (4.3)."
    )
