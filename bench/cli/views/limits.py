"""What a part must meet, on the screen."""

from acceptance import Specification
from acceptance.wording import _
from bench.cli.screen import say, table
from bench.reporting.figures import bounds_text, title, value_text


def show_limits(specification: Specification) -> None:
    say(specification.part, style="bold")
    sections = {_("Limit"): specification.limits, _("Condition"): specification.conditions}
    for heading, limits in sections.items():
        rows = [
            (title(each.name), value_text(each, each.nominal), bounds_text(each), str(each.source))
            for each in limits
        ]
        if rows:
            table((heading, _("Nominal"), _("Allowed"), _("Source")), rows, below=(3,))
    say(*specification.notes)
