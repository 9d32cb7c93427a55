import click

from bench.cli.library import look_up_in
from bench.cli.options import data_option
from bench.cli.reply import json_option, print_json
from bench.files.parts import part_named
from bench.reporting.documents import specification_document


@click.command("limits")
@click.argument("part", nargs=-1, required=True)
@data_option
@json_option
def command(part: tuple[str, ...], data: str | None, as_json: bool) -> None:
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
    specification = part_named(look_up_in(data)(" ".join(part))).specification
    if as_json:
        print_json(specification_document(specification))
    else:
        from bench.cli.views.limits import show_limits

        show_limits(specification)
