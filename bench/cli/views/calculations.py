"""The steps of a calculation, on the screen and as JSON."""

from acceptance.calculation import Calculation
from acceptance.wording import _, joined, term
from bench.cli.reply import DONE, FAILED, print_json
from bench.reporting.calculations import (
    calculation_document,
    candidate_lines,
    candidate_rows,
    step_text,
)


def conclude(calculation: Calculation, as_json: bool) -> int:
    """Show the steps. The exit status says whether a check among them found a problem."""
    if as_json:
        print_json(calculation_document(calculation))
    else:
        _show(calculation)
    return DONE if calculation.holds else FAILED


def _show(calculation: Calculation) -> None:
    from bench.cli.screen import say, table

    say(joined(" · ", (calculation.subject, term(calculation.standard))), style="bold")
    rows = []
    for step in calculation.steps:
        where = (
            step.source.place if step.source.standard == calculation.standard else str(step.source)
        )
        rows.append((step.text, step_text(step), step.working, where))
    table((_("Step"), _("Value"), _("Working"), _("Clause")), rows, below=(2,))
    if calculation.candidates:
        say(_("All that would do, best first"), style="bold")
        table(*candidate_rows(calculation))
        say(*candidate_lines(calculation))
    say(*(_("Warning: {text}", text=text) for text in calculation.warnings), style="yellow")
    say(*calculation.notes)
