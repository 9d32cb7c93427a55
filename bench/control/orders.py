"""What a front may ask for, besides a lot's `Plan`."""

from dataclasses import dataclass, field
from typing import Any

from acceptance.decision_rules import DecisionRule
from bench.files.names import Name


@dataclass(frozen=True, kw_only=True)
class SingleTest:
    part: str
    procedure: str | None = None
    """By default, the usual one for the part."""
    serial: Name | None = None
    lot: Name | None = None
    checks: tuple[str, ...] = ()
    options: dict[str, Any] = field(default_factory=dict)
    decision_rule: DecisionRule = DecisionRule.SIMPLE
