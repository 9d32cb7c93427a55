"""The Accounts screen."""

from dataclasses import dataclass

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from acceptance.wording import _
from bench.api import AccountKeys, add_account, change_account
from bench.files.names import Name
from bench.files.validation import validated
from bench.lab.accounts import Accounts
from bench.lab.library import folded
from bench.panel.exchange import reply, table_of
from bench.panel.pages import page
from bench.panel.people import actor_of, viewer_of
from bench.panel.routes.login import with_login
from bench.records.entries import AccountRole
from bench.reporting.documents import account_document


@dataclass(frozen=True)
class _Whose:
    name: Name


def _screen(request: Request) -> Response:
    return page(
        request, "accounts", accounts=Accounts(request.app.state.records).all, roles=AccountRole
    )


async def _store(request: Request) -> Response:
    keys, where = await table_of(request), _("request")
    name = validated(_Whose, {"name": keys.pop("name", "")}, where).name
    current, actor = str(keys.pop("current_password", "")), actor_of(request, name)
    wanted, is_own = validated(AccountKeys, keys, where), folded(name) == folded(actor.name)
    if is_own and viewer_of(request).account and (wanted.password or wanted.badge):
        # A panel that was left unlocked must not give its account away.
        await run_in_threadpool(request.app.state.sessions.prove, name, current)
    act = add_account if request.url.path.endswith("/add") else change_account
    account = await run_in_threadpool(act, request.app.state.records, name, wanted, actor)
    response = reply(account_document(account))
    return with_login(request, response, account) if is_own and account.enabled else response


ROUTES = [
    Route("/accounts", _screen),
    Route("/api/accounts/add", _store, methods=["POST"]),
    Route("/api/accounts/change", _store, methods=["POST"]),
]
