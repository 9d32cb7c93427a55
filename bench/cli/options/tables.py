"""The options that settle how a table is to be read."""

import re
from collections.abc import Callable
from copy import copy
from functools import wraps
from typing import Any

import click

from acceptance.wording import _
from bench.cli.options import pair_in, together
from bench.files.tables.dialect import DECIMAL_MARKS, DELIMITERS, Dialect
from bench.files.tables.layout import TOP_ROWS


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


def _named_columns(
    _context: click.Context, _option: click.Parameter, texts: list[str]
) -> tuple[tuple[str, str], ...]:
    return tuple(map(pair_in, texts))


def _rows(text: str) -> tuple[range, ...]:
    spans = [re.fullmatch("([0-9]{1,9})(?:[-–]([0-9]{1,9}))?", s.strip()) for s in text.split(",")]
    rows = tuple(range(int(m[1]), int(m[2] or m[1]) + 1) if m else range(0) for m in spans)
    if not all(rows):
        raise ValueError(_("Write the rows' numbers, such as 2,8-10."))
    return rows


def _rows_option(flag: str, help: str) -> Callable[[Any], Any]:
    return click.option(
        flag,
        type=_rows,
        multiple=True,
        metavar="ROWS",
        callback=lambda _context, _option, given: sum(given, ()),
        help=help,
    )


class TableCommand(click.Command):
    """Refuses two values for an option that takes one, where Click would keep the last."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        probes = [copy(each) for each in self.get_params(ctx)]
        single = [
            p for p in probes if isinstance(p, click.Option) and not (p.is_flag or p.multiple)
        ]
        for option in single:
            option.multiple = True
        probe = click.Command(None, params=probes, add_help_option=False)
        given = probe.make_parser(ctx).parse_args(list(args))[0]
        for option in single:
            texts = set(given.get(option.name or "", ()))
            option.multiple = False
            if len(texts) > 1 and len({option.process_value(ctx, text) for text in texts}) > 1:
                ctx.fail(_("{option} is given twice. Give it once.", option=option.opts[0]))
        return super().parse_args(ctx, args)


_options = together(
    click.option(
        "--encoding", metavar="NAME", callback=_known_encoding, help="If the file leaves it open."
    ),
    _mark_option("--delimiter", DELIMITERS, "What stands between cells."),
    _mark_option("--decimal", DECIMAL_MARKS, "The decimal mark, if 2,510 could be either."),
    click.option("--sheet", metavar="NAME", help="Of a spreadsheet; or a Q-DAS file's part."),
    click.option(
        "--heading-row", type=click.IntRange(0, TOP_ROWS), metavar="N", help="0 if there is none."
    ),
    click.option(
        "--column",
        "columns",
        multiple=True,
        metavar="NAME=COLUMN",
        callback=_named_columns,
        help="The heading or number of a column, such as serial=Tag.",
    ),
    _rows_option("--skip-rows", "Rows that are no data, such as 2,8-10."),
    _rows_option("--keep-rows", "Rows that are data, though labelled like a summary."),
)


def table_options(command: Callable[..., Any]) -> Callable[..., Any]:
    """Gives the command one argument, `dialect`."""

    @wraps(command)
    def with_dialect(**arguments: Any) -> Any:
        told = {name: arguments.pop(name) for name in vars(Dialect())}
        return command(dialect=Dialect(**told), **arguments)

    return _options(with_dialect)
