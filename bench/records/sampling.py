"""What a plan says about which parts to inspect."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Annotated, Any, Literal

from pydantic import Field, StrictBool, WrapValidator

from acceptance import BadInput
from acceptance.sampling import Level, SamplingPlan, Severity, sampling_plan
from acceptance.sampling.plans import HIGHEST_PERCENT_AQL
from acceptance.wording import Kept, _
from bench.files.validation import Count, Positive, adapter_for


def _keeping_a_message(text: object, check: Callable[[object], str]) -> str:
    return text if isinstance(text, Kept) else check(text)


@dataclass(frozen=True, kw_only=True)
class Sampling:
    rule: Literal["standard", "all", "single"] | None = None
    """`standard` is the part's own rule, and `all` makes every check on every part. With an AQL the
    default is `single`."""
    aql: Positive | None = None
    """The acceptance quality limit in percent: one of the table's, from 0.010 to 10."""
    level: Level = Level.II
    """The inspection level. The special ones are for costly tests."""
    severity: Severity | None = None
    """By default the switching rules choose it, once, as the lot begins."""
    reason: Annotated[str, WrapValidator(_keeping_a_message)] = ""
    """Why it is that severity."""
    allow_reduced: StrictBool = False
    """Production is steady, and reduced inspection has been approved."""
    stop_early: StrictBool = False
    """Stop once the rest of the sample can change neither the verdict nor the next severity."""
    samples: dict[str, Annotated[Count, Field(ge=1)]] | None = None
    """By check, how many parts get it. If one fails, it is repeated on twice as many (GOST
    10286-75, 3.3). It does not go with an AQL."""

    def __post_init__(self) -> None:
        if self.samples and (self.aql is not None or self.rule not in (None, "standard")):
            raise BadInput(_("samples goes with the rule 'standard' only, and with no aql."))
        if self.aql is None:
            of_single = vars(self).keys() - {"rule", "samples"}
            changed = any(getattr(self, key) != getattr(Sampling, key) for key in of_single)
            if changed or self.rule == "single":
                raise BadInput(_("Single sampling needs an aql. Add one."))
        elif self.rule not in (None, "single"):
            raise BadInput(_("An aql goes with the rule 'single' only."))
        elif self.aql > HIGHEST_PERCENT_AQL:
            raise BadInput(_("A lot counts nonconforming parts, so its aql is 10 at most."))

    def plan_for(self, lot_size: int) -> SamplingPlan | None:
        """None unless it is single sampling."""
        if self.aql is None:
            return None
        aql = Decimal(str(self.aql))
        return sampling_plan(lot_size, aql, self.level, self.severity or Severity.NORMAL)


def sampling_used(stored_plan: Mapping[str, Any]) -> SamplingPlan | None:
    """By the lot whose entry holds this plan."""
    sampling: Sampling = adapter_for(Sampling).validate_python(stored_plan.get("sampling", {}))
    return sampling.plan_for(stored_plan.get("size", 0))
