import math
from statistics import fmean

from acceptance import Limit, Verdict
from acceptance.wording import _, joined
from procedures.belts.layout import Layout
from procedures.belts.tensioners import tensioner_for
from procedures.handling import settled
from procedures.rig import BenchFault, Sample
from procedures.run import Run

_MOST_RPM = 120.0
_ROUND_S = 30.0
_SECTORS, _STEPS_BY_HAND = 36, 12
"""The readings of a sector are averaged, so that noise does not pass for variation."""
_MOST_TRIMS = 30
"""A belt that came to its force in one move has not shown its stiffness, so each gains little."""
_STEADY_MM = 0.02
_LEAST_MOVEMENT_MM = 0.1
_STEADY_SHARE_OF_TOLERANCE = 0.25


class BeltMachine:
    """The motions of a belt machine, whether they are powered or made by hand."""

    def __init__(self, run: Run, layout: Layout, force: Limit) -> None:
        self._run = run
        self._force = force
        self._taut = False
        self._unseated: Sample
        self._stopped: Sample | None = None
        """As the pulleys came to rest, for the reading that follows at once."""
        self.tensioner = tensioner_for(run, layout, self._force)

    def fit_belt(self) -> None:
        self._run.step("load", _("Fitting the belt"))
        self.tensioner.fit_belt()

    def take_over(self) -> None:
        """Slacken a belt whose state is not known."""
        self._run.step("unload", _("Slackening"))
        self.tensioner.take_over()
        self._taut = False

    def refit_belt(self, why: str = "") -> None:
        """Bring a belt that has run before back to its tension."""
        self.take_over()
        text = _(
            "See that belt {serial} is on its pulleys, and stand clear.", serial=self._run.serial
        )
        self._run.operator.do("reload", joined("\n", (text, why)))
        self.tension()

    def tension(self) -> None:
        self._taut = True
        self._run.step("tension", _("Tensioning"))
        self._unseated = self.tensioner.tension()

    def turn_pulleys(self, revolutions: int, rpm: float = _MOST_RPM) -> None:
        self._run.step("turn", _("Turning the pulleys"))
        rig = self._run.rig
        if rig.fixture.rpm is None:
            text = _("Turn the pulleys by hand at least {count} times.", count=revolutions)
            self._run.operator.do("turn_by_hand", text, revolutions)
            return
        rig.turn(min(rig.fixture.rpm, _MOST_RPM, rpm))
        seen = [rig.poll()]
        last_turn = seen[0].turns + revolutions
        while seen[-1].turns < last_turn:
            self.tensioner.hold(seen[-1])  # The belt slackens as it sinks into the grooves.
            seen.append(rig.poll())
        self._stopped = rig.stop_turning()
        # A belt that moves sinks in, and no belt is even all the way round.
        centres_mm = sorted(map(self.tensioner.centres_at_force_mm, [self._unseated, *seen]))
        if centres_mm[-1] - centres_mm[0] < _LEAST_MOVEMENT_MM:
            settled(rig, math.inf, math.inf)  # It may be an instrument that stands.
            raise BenchFault(_("The drive turned, but the belt showed no sign of moving."))

    def go_round(self, revolutions: float) -> list[tuple[float, float]]:
        """The centre distance at the test force, against degrees of one whole turn of the belt.

        `revolutions` of the pulleys make that turn.
        """
        self._run.step("turn", _("Turning the belt once round"))
        rig = self._run.rig
        if rig.fixture.rpm is None:
            return [self._turned_by_hand(step, revolutions) for step in range(_STEPS_BY_HAND)]
        sectors: dict[int, list[float]] = {}
        sample = rig.poll()
        first_turn = sample.turns
        rig.turn(min(rig.fixture.rpm, _MOST_RPM, 60 * revolutions / _ROUND_S))
        while (share := (sample.turns - first_turn) / revolutions) < 1:
            centres_mm = self.tensioner.centres_at_force_mm(sample)
            sectors.setdefault(int(share * _SECTORS), []).append(centres_mm)
            self.tensioner.hold(sample)
            sample = rig.poll()
        self._stopped = rig.stop_turning()
        if len(sectors) < _SECTORS / 2:
            raise BenchFault(_("The bench reads too slowly to follow the belt round."))
        return [(360 * (at + 0.5) / _SECTORS, fmean(each)) for at, each in sectors.items()]

    def _turned_by_hand(self, step: int, revolutions: float) -> tuple[float, float]:
        text = _("Move the belt on by 1/{count} of its length.", count=_STEPS_BY_HAND)
        self._run.operator.do("turn_by_hand", text, revolutions / _STEPS_BY_HAND)
        centres_mm = self.tensioner.centres_at_force_mm(self.settled_reading())
        return 360 * (step + 1) / _STEPS_BY_HAND, centres_mm

    def settled_reading(self) -> Sample:
        """With the force as near its nominal value as the rig can bring it."""
        self._run.step("read", _("Reading the centre distance"))
        rig = self._run.rig
        sample, self._stopped = self._stopped or rig.poll(), None
        self.tensioner.hold(sample)
        for left in reversed(range(_MOST_TRIMS)):
            sample = settled(rig, _STEADY_SHARE_OF_TOLERANCE * self._force.leeway, _STEADY_MM)
            if not left and self._force.judge(sample.force_n).verdict is Verdict.PASS:
                return sample  # The axis has no finer step.
            if not self.tensioner.hold(sample):
                return sample
        raise BenchFault(_("The belt cannot be brought to its tension."))

    def slacken(self) -> None:
        if self._taut:
            self._run.step("unload", _("Slackening"))
            self.tensioner.slacken()
        self._taut = False
