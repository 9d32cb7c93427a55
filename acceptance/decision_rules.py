"""How uncertainty bears on a verdict (ILAC-G8:09/2019, 4.2)."""

from dataclasses import replace
from decimal import Decimal
from enum import StrEnum

from acceptance.errors import BadInput
from acceptance.limits import Measurement
from acceptance.verdict import Verdict
from acceptance.wording import _, suggestion


class DecisionRule(StrEnum):
    SIMPLE = "simple"
    GUARD_BAND = "guard-band"
    REVIEW = "review"

    @property
    def description(self) -> str:
        """For a protocol."""
        if self is DecisionRule.GUARD_BAND:
            return _(
                "Guard band (ILAC-G8, 4.2.2): a value passes only if it is inside its limits by "
                "at least its uncertainty."
            )
        if self is DecisionRule.REVIEW:
            return _(
                "Review (ILAC-G8, 4.2.3): a person decides on a value that is within its "
                "uncertainty of a limit."
            )
        return _("Simple acceptance (ILAC-G8, 4.2.1): a value within its limits passes.")

    def apply(self, taken: Measurement) -> Measurement:
        """Judge again a value that was judged by its limits alone. It never turns into a pass."""
        value, band = taken.value, taken.uncertainty
        if self is DecisionRule.SIMPLE or value is None or not band or taken.verdict.stopped:
            return taken
        if self is DecisionRule.REVIEW:
            limit = taken.limit.widened(band, band)
            return replace(taken, limit=limit, verdict=limit.judge(value).verdict, guard_band=band)
        verdict = taken.limit.widened(band, Decimal(0)).judge(value).verdict
        # The band refuses, and only what two readings of a table leave open stays in review.
        if any(taken.limit.judge(value + way).verdict is Verdict.FAIL for way in (-band, band)):
            verdict = Verdict.FAIL
        return replace(taken, verdict=verdict, guard_band=band)


def rule_named(name: str) -> DecisionRule:
    try:
        return DecisionRule(name)
    except ValueError:
        advice = suggestion(name, DecisionRule)
        problem = _("There is no decision rule '{name}'. {advice}", name=name, advice=advice)
        raise BadInput(problem) from None
