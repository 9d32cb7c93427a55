"""Logging in: with the panel's token, which lets a computer in, and with an account."""

import re
from dataclasses import dataclass, field
from http import HTTPStatus

from starlette.concurrency import run_in_threadpool
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from acceptance.wording import _
from bench.files.names import Name
from bench.files.validation import validated
from bench.panel.access import SESSION_COOKIE, Access
from bench.panel.exchange import reply, table_of
from bench.panel.pages import page
from bench.panel.people import viewer_of
from bench.panel.sessions import LOGIN_COOKIE, Sessions
from bench.records.entries import AccountChange

_OWN_PAGE = re.compile(r"(/[\w-]+)+", re.ASCII)


@dataclass(frozen=True)
class _Token:
    token: str = field(repr=False)


@dataclass(frozen=True)
class _Person:
    name: Name
    """Or a badge, with its PIN for a password."""
    password: str = field(repr=False)


def with_login(request: Request, response: Response, account: AccountChange) -> Response:
    sessions: Sessions = request.app.state.sessions
    sessions.end(request.cookies.get(LOGIN_COOKIE, ""))
    return _with_cookie(request, response, LOGIN_COOKIE, sessions.begin(account))


def _with_cookie(request: Request, response: Response, name: str, value: str) -> Response:
    secure = request.url.scheme == "https"
    response.set_cookie(name, value, httponly=True, samesite="strict", secure=secure)
    return response


def _screen(request: Request) -> Response:
    then = request.query_params.get("then", "")
    needs_token = not request.app.state.access.admits(request)
    return page(
        request, "login", needs_token=needs_token, then=then if _OWN_PAGE.fullmatch(then) else "/"
    )


async def _log_in(request: Request) -> Response:
    access: Access = request.app.state.access
    keys, where = await table_of(request), _("request")
    if "name" in keys and access.admits(request):
        person = validated(_Person, keys, where)
        account = await run_in_threadpool(
            request.app.state.sessions.prove, person.name, person.password
        )
        return with_login(request, reply({"name": account.name, "role": account.role}), account)
    if not access.is_token(validated(_Token, keys, where).token):
        raise HTTPException(HTTPStatus.UNAUTHORIZED, _("That is not the panel's token."))
    return _with_cookie(request, reply({}), SESSION_COOKIE, access.session)


def _log_out(request: Request) -> Response:
    request.app.state.sessions.end(request.cookies.get(LOGIN_COOKIE, ""))
    return reply({})


def _session(request: Request) -> Response:
    account = viewer_of(request).account
    left_s = request.app.state.sessions.left_s(request.cookies.get(LOGIN_COOKIE, ""))
    return reply({"name": account and account.name, "left_s": left_s if account else 0})


ROUTES = [
    Route("/login", _screen),
    Route("/api/login", _log_in, methods=["POST"]),
    Route("/api/logout", _log_out, methods=["POST"]),
    Route("/api/session", _session),
    Route("/api/active", _session, methods=["POST"]),
]
