"""The library's revisions and plans, and changes to accounts, in words."""

from collections.abc import Iterator, Mapping
from typing import Any

from acceptance.decision_rules import DecisionRule
from acceptance.wording import _, as_text, joined
from bench.lab.actors import role_text
from bench.records.entries import AccountChange, PartStatus
from bench.reporting.figures import procedure_title, titles

_WORDED = ("procedure", "checks", "sampling", "max_rejects", "max_retests", "decision_rule")


def part_status_text(status: PartStatus) -> str:
    return {
        PartStatus.DRAFT: _("draft"),
        PartStatus.APPROVED: _("approved"),
        PartStatus.RETIRED: _("retired"),
    }[status]


def plan_text(keys: Mapping[str, Any]) -> str:
    """Every key that it sets, since this is what a person approves."""
    return joined(" · ", _plan_pieces(keys))


def _plan_pieces(keys: Mapping[str, Any]) -> Iterator[str]:
    yield procedure_title(keys["procedure"])
    yield titles(keys.get("checks", ()))
    sampling = dict(keys.get("sampling", {}))
    if "aql" in sampling:
        level = sampling.pop("level", "II")
        yield _("AQL {aql:g} %, level {level}", aql=sampling.pop("aql"), level=level)
    if "max_rejects" in keys:
        yield joined(": ", (_("Rejects allowed"), keys["max_rejects"]))
    if "max_retests" in keys:
        yield joined(": ", (_("Retests allowed"), keys["max_retests"]))
    if "decision_rule" in keys:
        yield DecisionRule(keys["decision_rule"]).description
    others = {key: value for key, value in keys.items() if key not in _WORDED}
    options = others.pop("options", {})
    for key, value in (sampling | others | options).items():
        yield f"{key} = " + as_text(value)


def account_text(change: AccountChange) -> str:
    said = {"password": _("new password"), "badge": _("new badge")}
    return joined(
        ", ",
        (
            role_text(change.role),
            None if change.enabled else _("disabled"),
            *(said.get(each, each) for each in change.renewed),
            _("recovered with no login") if change.recovered else None,
        ),
    )
