"""Who a request comes from. What they may do is for the API to say."""

from contextlib import suppress
from dataclasses import dataclass
from typing import Any

from starlette.concurrency import run_in_threadpool
from starlette.requests import Request

from acceptance import BadInput
from acceptance.wording import _
from bench.files.names import Name
from bench.files.validation import validated
from bench.lab.accounts import Accounts
from bench.lab.actors import ALLOWED, Act, Actor
from bench.panel.sessions import LOGIN_COOKIE, Sessions
from bench.records.entries import AccountChange, Override, Proved
from bench.records.errors import RecordsError


@dataclass(frozen=True)
class Viewer:
    has_accounts: bool = False
    account: AccountChange | None = None

    def may(self, act: str) -> bool:
        """Only for leaving out of a page what would be refused."""
        return Act(act) in ALLOWED[self.account.role] if self.account else not self.has_accounts


@dataclass(frozen=True)
class _Named:
    by: Name


def identify(request: Request, is_active: bool) -> Viewer:
    sessions: Sessions = request.app.state.sessions
    token = request.cookies.get(LOGIN_COOKIE, "")
    with suppress(RecordsError, BadInput):  # The route will say what is wrong with the records.
        accounts = Accounts(request.app.state.records)
        return Viewer(bool(accounts), sessions.account_of(token, accounts, is_active))
    return Viewer()


def viewer_of(request: Request) -> Viewer:
    viewer: Viewer = request.scope.get("viewer", Viewer())
    return viewer


def actor_of(request: Request, typed: str) -> Actor:
    account = viewer_of(request).account
    return Actor(Proved(account.name) if account else typed)


def signatory_in(request: Request, keys: dict[str, Any]) -> Actor:
    """Takes `by` out of the keys. It is needed only where nobody logs in."""
    named = {"by": keys.pop("by")} if "by" in keys else {}
    if viewer_of(request).account and not named:
        return actor_of(request, "")
    typed = validated(_Named, named, _("request")).by
    return actor_of(request, typed).called(typed)


async def proved_override(request: Request, override: Override, password: object) -> Override:
    """Someone who stands beside the operator answers for it, with their own password."""
    account = await run_in_threadpool(request.app.state.sessions.prove, override.by, str(password))
    return Override(Proved(account.name), override.reason)
