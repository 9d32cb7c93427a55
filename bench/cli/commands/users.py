import click

from acceptance.wording import _
from bench.api import AccountKeys, add_account, change_account, recover_account
from bench.cli.logins import actor_at_terminal, new_secret
from bench.cli.options import data_option, together
from bench.cli.reply import json_option, print_json
from bench.cli.screen import say
from bench.cli.views.library import show_accounts
from bench.cli.views.results import conclude
from bench.lab.accounts import Accounts
from bench.records.entries import AccountRole
from bench.records.store import Records
from bench.reporting.documents import account_document

_ROLE = click.Choice([role.value for role in AccountRole])
_account_options = together(click.argument("name"), data_option, json_option)
_badge_option = click.option(
    "--badge", metavar="CODE", help="What a scan gives. Its PIN is asked, or is QCBENCH_NEW_PIN."
)


@click.group("users")
def command() -> None:
    """Keep the accounts. Once one exists, whatever moves or stores needs a login.

    \b
    Example:
      qcbench users add anna --role quality
    """


@command.command()
@click.option("--role", type=_ROLE, required=True, help="The first account's is quality.")
@_badge_option
@_account_options
def add(name: str, role: str, badge: str | None, data: str | None, as_json: bool) -> int:
    """Add an account. Its password is asked, or is QCBENCH_NEW_PASSWORD.

    \b
    Example:
      qcbench users add boris --role operator --badge 0042
    """
    with Records(data) as records:
        actor = actor_at_terminal(records)
        return conclude(add_account(records, name, _keys(role, None, True, badge), actor), as_json)


@command.command()
@click.option("--role", type=_ROLE, help="Its new role.")
@click.option("--enable/--disable", "enabled", default=None, help="An account is never removed.")
@click.option("--password", is_flag=True, help="Ask for a new one, or take QCBENCH_NEW_PASSWORD.")
@_badge_option
@_account_options
def change(
    name: str,
    role: str | None,
    enabled: bool | None,
    password: bool,
    badge: str | None,
    data: str | None,
    as_json: bool,
) -> int:
    """Change an account. Anyone may change their own password and badge.

    \b
    Example:
      qcbench users change boris --role engineer
    """
    with Records(data) as records:
        actor = actor_at_terminal(records)
        keys = _keys(role, enabled, password, badge)
        return conclude(change_account(records, name, keys, actor), as_json)


@command.command()
@_account_options
def recover(name: str, data: str | None, as_json: bool) -> int:
    """With no login, give an account a new password and the role quality. It leaves an entry.

    \b
    Example:
      qcbench users recover anna
    """
    with Records(data) as records:
        return conclude(recover_account(records, name, _new_password()), as_json)


@command.command("list")
@data_option
@json_option
def list_accounts(data: str | None, as_json: bool) -> None:
    """List the accounts, each with its last change.

    \b
    Example:
      qcbench users list
    """
    with Records(data) as records:
        accounts = Accounts(records).all
    if as_json:
        print_json({"users": list(map(account_document, accounts))})
    elif accounts:
        show_accounts(accounts)
    else:
        say(_("There are no accounts, so nobody has to log in."))


def _new_password() -> str:
    return new_secret("QCBENCH_NEW_PASSWORD", _("New password"))


def _keys(role: str | None, enabled: bool | None, password: bool, badge: str | None) -> AccountKeys:
    return AccountKeys(
        role=AccountRole(role) if role else None,
        enabled=enabled,
        password=_new_password() if password else None,
        badge=badge,
        pin=None if badge is None else new_secret("QCBENCH_NEW_PIN", _("New PIN")),
    )
