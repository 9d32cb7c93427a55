"""Decides a lot by one random sample."""

from dataclasses import dataclass
from random import Random

from acceptance.lots import Decision, Examine, Task
from acceptance.sampling.plans import SamplingPlan
from acceptance.verdict import Verdict, worst
from acceptance.wording import _


@dataclass(frozen=True)
class SingleSampling:
    """A part counts once, however many checks it fails."""

    plan: SamplingPlan
    checks: tuple[str, ...]
    stop_early: bool = False
    grounds: str = ""
    """For the plan's severity."""

    def decide(self, examine: Examine, chance: Random) -> Decision:
        plan = self.plan
        reasons = [plan.description, *filter(None, [self.grounds])]
        held_back: dict[int, Verdict] = {}
        inspected = failed = 0
        for unit in plan.draw(chance):
            at_worst = len(held_back) + plan.sample_size - inspected
            if self.stop_early and inspected and self._band(failed) == self._band(at_worst):
                reasons.append(_("Stopped early: the rest of the sample could change nothing."))
                break
            verdict = examine(Task(unit, self.checks)).verdict
            inspected += 1
            failed += verdict is Verdict.FAIL
            if verdict is not Verdict.PASS:
                held_back[unit] = verdict

        reasons.append(
            _("Nonconforming: {count} of {total} inspected.", count=failed, total=inspected)
        )
        if failed >= plan.reject:
            return Decision(Verdict.FAIL, (), tuple(reasons))
        if failed == plan.lot_size:
            return Decision(Verdict.FAIL, (), (*reasons, _("No part conforms.")))
        if len(held_back) >= min(plan.reject, plan.lot_size):
            undecided = [each for each in held_back.values() if each is not Verdict.FAIL]
            reason = _("The lot hangs on parts with no verdict: {count}.", count=len(undecided))
            return Decision(worst(undecided), (), (*reasons, reason))
        if held_back:
            reasons.append(
                _("Take the parts that did not pass out of the lot: {count}.", count=len(held_back))
            )
        if len(held_back) > plan.accept:
            reasons.append(_("That is over the acceptance number, so reduced inspection ends."))
        accepted = tuple(unit for unit in range(1, plan.lot_size + 1) if unit not in held_back)
        return Decision(Verdict.PASS, accepted, tuple(reasons))

    def _band(self, count: int) -> tuple[bool, bool]:
        """Counts in one band give the same verdict, and the same severity for the next lot."""
        return count > self.plan.accept, count >= self.plan.reject
