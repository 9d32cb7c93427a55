from dataclasses import dataclass
from http import HTTPStatus

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import Response
from starlette.routing import Route

from acceptance.wording import _
from bench.panel.access import SESSION_COOKIE, Access
from bench.panel.exchange import body_of, reply
from bench.panel.pages import page


@dataclass(frozen=True)
class _Login:
    token: str


async def _log_in(request: Request) -> Response:
    access: Access = request.app.state.access
    if not access.is_token((await body_of(request, _Login)).token):
        raise HTTPException(HTTPStatus.UNAUTHORIZED, _("That is not the panel's token."))
    response = reply({})
    secure = request.url.scheme == "https"
    response.set_cookie(
        SESSION_COOKIE, access.session, httponly=True, samesite="strict", secure=secure
    )
    return response


ROUTES = [
    Route("/login", lambda request: page(request, "login")),
    Route("/api/login", _log_in, methods=["POST"]),
]
