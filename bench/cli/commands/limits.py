import click

from acceptance import Specification
from acceptance.wording import _
from bench.cli.reply import json_option, print_json
from bench.files.parts import part_named
from bench.reporting.documents import specification_document
from bench.reporting.figures import bounds_text, title, value_text


@click.command("limits")
@click.argument("part", nargs=-1, required=True)
@json_option
def command(part: tuple[str, ...], as_json: bool) -> None:
    """Show what a part must meet.

    \b
    Examples:
      qcbench limits "Ремень В-2500 Т ГОСТ 10286-75"
      qcbench limits "Ø90 H7/l0 cast-iron bearing=ball width=20"
      qcbench limits "Tr 20x8 (P4)-8H/8e"
      qcbench limits "Pulley C-200 rpm=1450"
      qcbench limits part.toml
      qcbench limits "4x32x120 D81-5-73" --json
    """
    specification = part_named(" ".join(part)).specification
    if as_json:
        print_json(specification_document(specification))
    else:
        _show(specification)


def _show(specification: Specification) -> None:
    from bench.cli.screen import say, table

    say(specification.part, style="bold")
    sections = {_("Limit"): specification.limits, _("Condition"): specification.conditions}
    for heading, limits in sections.items():
        rows = [
            (title(each.name), value_text(each, each.nominal), bounds_text(each), str(each.source))
            for each in limits
        ]
        if rows:
            table((heading, _("Nominal"), _("Allowed"), _("Source")), rows)
    say(*specification.notes)
