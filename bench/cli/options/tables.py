"""The options that settle how a table is to be read."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

from acceptance.wording import _
from bench.cli.options import together
from bench.files.tables.dialect import DECIMAL_MARKS, DELIMITERS, Dialect


def _known_encoding(_context: click.Context, _option: click.Parameter, name: str | None) -> Any:
    try:
        "a".encode(name or "utf-8")
    except (LookupError, ValueError):
        raise click.BadParameter(
            _("'{name}' is not known. Try utf-8, windows-1251 or windows-1252.", name=name)
        ) from None
    return name


def _mark_option(flag: str, marks: dict[str, str], help: str) -> Callable[[Any], Any]:
    """It takes a mark's name, or the mark itself."""

    def mark(_context: click.Context, _option: click.Parameter, text: str | None) -> str | None:
        if text is None or text in marks.values():
            return text
        if text.lower() not in marks:
            raise click.BadParameter(_("Choose from: {choices}.", choices=", ".join(marks)))
        return marks[text.lower()]

    return click.option(flag, metavar=f"[{'|'.join(marks)}]", callback=mark, help=help)


_options = together(
    click.option(
        "--encoding", metavar="NAME", callback=_known_encoding, help="If the file leaves it open."
    ),
    _mark_option("--delimiter", DELIMITERS, "What stands between cells."),
    _mark_option("--decimal", DECIMAL_MARKS, "The decimal mark, if 2,510 could be either."),
    click.option("--sheet", metavar="NAME", help="Of a spreadsheet that has several."),
)


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Gives the command one argument, `dialect`."""

    @wraps(command)
    def with_dialect(**arguments: Any) -> Any:
        told = {name: arguments.pop(name) for name in vars(Dialect())}
        return command(dialect=Dialect(**told), **arguments)

    return _options(with_dialect)
