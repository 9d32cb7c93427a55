from pathlib import Path

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.api import approve_part, draft_part, import_library, retire_part
from bench.cli.logins import actor_at_terminal
from bench.cli.options import data_option, together
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.cli.views.library import show_parts
from bench.cli.views.limits import show_limits
from bench.cli.views.results import conclude
from bench.files.parts import part_named
from bench.files.text import read_bytes
from bench.files.toml import read_toml
from bench.files.writing import replacing
from bench.jobs.library.transfer import LARGEST_MB, library_file
from bench.lab.library import Library
from bench.records.entries import PartChange
from bench.records.store import Records
from bench.reporting.documents import part_document, specification_document
from bench.reporting.library import plan_text

_file_argument = click.argument("file", type=click.Path(path_type=Path))
_name_argument = click.argument("name", nargs=-1, required=True)
_reading_options = together(data_option, json_option)
_changing_options = together(
    click.option("--by", metavar="NAME", help="For the record. By default, your login."),
    _reading_options,
)


@click.group("parts")
def command() -> None:
    """Keep the library of approved parts and their plans.

    \b
    Example:
      qcbench parts list
    """


@command.command()
@_file_argument
@_changing_options
def add(file: Path, by: str | None, data: str | None, as_json: bool) -> int:
    """Add a part file, with its [plan] and barcodes, as a draft.

    \b
    Example:
      qcbench parts add spring.toml
    """
    with Records(data) as records:
        actor = actor_at_terminal(records, by)
        return conclude(draft_part(records, read_toml(file), file, actor), as_json)


@command.command()
@_name_argument
@_changing_options
def approve(name: tuple[str, ...], by: str | None, data: str | None, as_json: bool) -> int:
    """Approve a draft. From then on it cannot change.

    \b
    Example:
      qcbench parts approve SP-100
    """
    with Records(data) as records:
        actor = actor_at_terminal(records, by)
        return conclude(approve_part(records, " ".join(name), actor), as_json)


@command.command()
@_name_argument
@click.option("--reason", metavar="TEXT", help="Why.")
@_changing_options
def retire(
    name: tuple[str, ...], reason: str | None, by: str | None, data: str | None, as_json: bool
) -> int:
    """Take a revision out of use. Its results stay on record.

    \b
    Example:
      qcbench parts retire "SP-100 rev. A" --reason "Replaced by B"
    """
    with Records(data) as records:
        actor = actor_at_terminal(records, by)
        return conclude(retire_part(records, " ".join(name), actor, reason), as_json)


@command.command("list")
@_reading_options
def list_parts(data: str | None, as_json: bool) -> None:
    """List every revision as it stands.

    \b
    Example:
      qcbench parts list
    """
    with Records(data) as records:
        _list(Library(records).revisions, as_json)


@command.command()
@_name_argument
@_reading_options
def show(name: tuple[str, ...], data: str | None, as_json: bool) -> None:
    """Show the newest revision's limits, plans and history, even if it is a draft.

    \b
    Example:
      qcbench parts show SP-100
    """
    with Records(data) as records:
        library = Library(records)
    revision = library.require_called(" ".join(name))[-1]
    specification, history = (
        part_named(revision.definition).specification,
        library.history(revision.title),
    )
    if as_json:
        more = {"history": list(map(part_document, history))}
        print_json(specification_document(specification) | part_document(revision) | more)
    else:
        show_limits(specification)
        say(*map(plan_text, revision.plans))
        show_parts(history)


@command.command()
@click.option("--out", type=click.Path(path_type=Path), required=True, metavar="FILE", help="JSON.")
@_reading_options
def export(out: Path, data: str | None, as_json: bool) -> None:
    """Write the whole library, with its approvals, to one file.

    \b
    Example:
      qcbench parts export --out library.json
    """
    with Records(data) as records:
        library = Library(records)
    if not library.changes:
        raise BadInput(_("The library is empty."))
    with replacing(out) as file:
        file.write(library_file(library))
    if as_json:
        print_json({"file": str(out), "count": len(library.revisions)})
    else:
        say(_("The library is in {file}.", file=out))


@command.command("import")
@_file_argument
@_changing_options
def import_parts(file: Path, by: str | None, data: str | None, as_json: bool) -> None:
    """Take in what is new in another station's library, with its approvals.

    \b
    Example:
      qcbench parts import library.json
    """
    with Records(data) as records:
        actor = actor_at_terminal(records, by)
        _list(import_library(records, read_bytes(file, LARGEST_MB), file, actor), as_json)


def _list(changes: list[PartChange], as_json: bool) -> None:
    if as_json:
        print_json({"parts": list(map(part_document, changes))})
    elif changes:
        show_parts(changes)
    else:
        say(_("There is nothing to list."))
