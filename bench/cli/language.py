"""The language in which this run of the command line speaks to people. JSON stays English."""

import os
from collections.abc import Sequence
from contextlib import suppress

import click

from bench.language import ENGLISH, LANGUAGES, checked_language, translate

_FLAG = "--lang"
_language = ENGLISH


def choose_language(arguments: Sequence[str]) -> None:
    """Before the arguments are parsed, so that a complaint about them is translated too."""
    global _language
    _language = ENGLISH
    named = os.environ.get("QCBENCH_LANG") or ENGLISH
    for argument, following in zip(arguments, [*arguments[1:], ""], strict=False):
        flag, equals, value = argument.partition("=")
        if flag == _FLAG:
            named = value if equals else following
    _language = checked_language(named)


def language() -> str:
    return _language


def spoken(text: str) -> str:
    return translate(text, _language)


def complain(text: str) -> None:
    """On standard error, whose reader may have gone."""
    with suppress(OSError):
        click.echo(f"qcbench: {spoken(text)}", err=True)


def offer_language(command: click.Command) -> click.Command:
    """Let a command, and those under it, take the flag that `choose_language` has read."""
    if not any(_FLAG in parameter.opts for parameter in command.params):
        help = "The language of messages. By default QCBENCH_LANG, or English."
        option = click.Option([_FLAG], type=click.Choice(LANGUAGES), expose_value=False, help=help)
        command.params.append(option)
    if isinstance(command, click.Group):
        for each in command.commands.values():
            offer_language(each)
    return command
