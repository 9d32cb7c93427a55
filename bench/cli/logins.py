"""Who is at the terminal. A script says so in its environment, and a person is asked."""

import os
import sys

import click

from acceptance import BadInput
from acceptance.wording import _
from bench.cli.language import spoken
from bench.lab.accounts import PASSWORD_VARIABLE, USER_VARIABLE, has_accounts, log_in
from bench.lab.actors import Actor, actor_named
from bench.records.store import Records


def actor_at_terminal(records: Records, typed: str | None = None) -> Actor:
    name = os.environ.get(USER_VARIABLE)
    is_scripted = name and os.environ.get(PASSWORD_VARIABLE)
    if is_scripted or not (_has_person() and has_accounts(records)):
        return actor_named(records, typed)
    name = name or typed or click.prompt(spoken(_("Name or badge")), err=True)
    password = click.prompt(spoken(_("Password or PIN")), hide_input=True, err=True)
    return Actor(log_in(records, name, password)).called(typed)


def signatory(records: Records, typed: str | None) -> Actor:
    """For an act that someone must put their name to."""
    if typed is None and not has_accounts(records):
        raise BadInput(_("Say who does this, with --by NAME."))
    return actor_at_terminal(records, typed)


def new_secret(variable: str, question: str) -> str:
    """Never an argument, which the computer's other users could see."""
    if secret := os.environ.get(variable):
        return secret
    if not _has_person():
        raise BadInput(_("There is no terminal to ask at. Set {name}.", name=variable))
    again = spoken(_("Once more"))
    return str(click.prompt(spoken(question), hide_input=True, confirmation_prompt=again, err=True))


def _has_person() -> bool:
    return bool(sys.stdin) and sys.stdin.isatty()
