import click

from acceptance.wording import _
from bench.api import confirm_tables
from bench.cli.library import look_up_in
from bench.cli.logins import actor_at_terminal
from bench.cli.options import data_option
from bench.cli.reply import DONE, json_option, print_json
from bench.cli.screen import say
from bench.cli.views.issues import show_table_values
from bench.cli.views.results import conclude
from bench.files.parts import part_named
from bench.lab.tables import PartTables
from bench.records.store import Records
from bench.reporting.documents import table_value_document


@click.command("confirm")
@click.argument("part", nargs=-1, required=True)
@click.option("--by", metavar="NAME", help="Who has checked them all. Without it, they are listed.")
@click.option(
    "--copy", metavar="TEXT", help="Which copy of the standard they were checked against."
)
@data_option
@json_option
def command(
    part: tuple[str, ...], by: str | None, copy: str | None, data: str | None, as_json: bool
) -> int:
    """List a part's table values, or record that they agree with the lab's copy of its standard.

    \b
    Examples:
      qcbench confirm "C-2500 T"
      qcbench confirm "C-2500 T" --by "A. Lee" --copy "1976 printing"
    """
    name = look_up_in(data)(" ".join(part))
    with Records(data) as records:
        if by is not None:
            return conclude(
                confirm_tables(records, name, actor_at_terminal(records, by), copy), as_json
            )
        tables = PartTables(records, found := part_named(name))
    values = [(value, tables.confirmation_of(value)) for value in tables.values]
    if as_json:
        listed = [table_value_document(v) | {"confirmed_by": c and c.operator} for v, c in values]
        print_json({"id": None, "part": found.designation, "values": listed})
    else:
        say(found.designation, style="bold")
        show_table_values(values)
        say(_("Nothing is stored. If every value agrees with your copy, repeat with --by NAME."))
    return DONE
