"""A belt's elongation over its run-in, by a flexible rule and by the carriage gauge."""

from dataclasses import dataclass
from decimal import Decimal

from acceptance import Specification
from acceptance.belts.machines import FLEXIBLE_RULE
from acceptance.uncertainty import Influence
from acceptance.wording import _
from drivers.roles import Role
from procedures.belts.layout import USUAL_STRAIN
from procedures.belts.running import Logbook
from procedures.run import Findings

METHODS_AGREE_PERCENT = 0.5
_AGREE_ACROSS_LIMIT_PERCENT, _AGREE_ACROSS_LIMIT_MM = 0.15, 2.0
"""Where one passes and the other fails, they may differ only by what a rule can be misread."""


def disagreement() -> str:
    return _("Rule and gauge disagree on the elongation. Check the entries.")


@dataclass(frozen=True)
class Elongation:
    specification: Specification
    outer_mm: float
    """The belt's nominal outer length."""

    def methods_agree(self, book: Logbook, last_outer_mm: Decimal) -> bool:
        assert book.first_outer_mm
        assert book.last_centres_mm is not None
        by_rule = float(100 * (last_outer_mm / book.first_outer_mm - 1))
        by_gauge = book.stretch_percent(book.last_centres_mm, self.outer_mm)
        apart, judge = abs(by_rule - by_gauge), self.specification["elongation"].judge
        misread = 100 * _AGREE_ACROSS_LIMIT_MM / float(book.first_outer_mm)
        if judge(by_rule).verdict != judge(by_gauge).verdict:
            return apart <= min(max(_AGREE_ACROSS_LIMIT_PERCENT, misread), METHODS_AGREE_PERCENT)
        return apart <= METHODS_AGREE_PERCENT

    def report(self, book: Logbook, findings: Findings) -> None:
        """ε = (Lk − Ln) / Ln (4.5)."""
        first_mm, last_mm = book.first_outer_mm, book.last_outer_mm
        findings.attributes["elongation_method"] = _("rule") if first_mm else _("gauge")
        if book.last_centres_mm is None:
            return
        by_gauge = book.stretch_percent(book.last_centres_mm, self.outer_mm)
        if first_mm is None:
            per_mm = 200 / self.outer_mm
            force_n = self.specification["run_in_force"].target
            findings.measure(
                "elongation",
                by_gauge,
                Influence(Role.FORCE, 100 * USUAL_STRAIN / force_n, force_n),
                Influence(Role.DISPLACEMENT, -per_mm, book.first_centres_mm or 0.0),
                Influence(Role.DISPLACEMENT, per_mm, book.last_centres_mm),
            )
            findings.notes.append(_("Elongation is from the carriage gauge, not from a rule."))
        elif last_mm:
            by_rule = float((last_mm - first_mm) / first_mm * 100)
            findings.measure(
                "elongation",
                by_rule,
                Influence(FLEXIBLE_RULE.name, float(-100 * last_mm / first_mm**2), float(first_mm)),
                Influence(FLEXIBLE_RULE.name, float(100 / first_mm), float(last_mm)),
            )
            findings.observe("first_outer_length", "mm", float(first_mm), digits=7)
            findings.observe("last_outer_length", "mm", float(last_mm), digits=7)
            findings.observe("stretch_by_gauge", "%", by_gauge, digits=3)
            if not self.methods_agree(book, last_mm):
                findings.doubts.append(disagreement())
