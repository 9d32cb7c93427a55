"""Who may reach the panel. Above all, no other web page may start a motor."""

import hmac
import ipaddress
import socket
from dataclasses import dataclass
from http import HTTPStatus
from urllib.parse import urlencode, urlsplit

from starlette.concurrency import run_in_threadpool
from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import RedirectResponse, Response
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from acceptance import BadInput
from acceptance.wording import _
from bench.panel.exchange import refusal
from bench.panel.people import identify

SESSION_COOKIE = "qcbench_session"

_SHORTEST_TOKEN = 16
_OPEN_PATHS = ("/login", "/api/login")
_FOR_ANYONE = ("/api/stop", "/api/state", "/api/events")
"""They need no login, and never wait for the records."""
_LIVE_PATHS = (
    *("/test", "/station/instruments", "/api/instruments", "/plant", "/plant/stations"),
    *("/api/stations", "/api/session", "/api/logout", *_OPEN_PATHS),
)
"""They need no login either."""
_HEADERS = {
    "Content-Security-Policy": (
        "default-src 'self'; base-uri 'none'; form-action 'self'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


@dataclass(frozen=True)
class Access:
    host: str = "127.0.0.1"
    """The address to listen on."""
    token: str | None = None
    names: tuple[str, ...] = ()
    """Further host names by which browsers may ask for the panel."""

    def __post_init__(self) -> None:
        if self.token is None and (self.names or not _is_loopback(self.host)):
            raise BadInput(
                _("Other computers could reach this panel. Set QCBENCH_TOKEN to a long secret.")
            )
        if self.token is not None and not (
            len(self.token) >= _SHORTEST_TOKEN and self.token.isascii()
        ):
            raise BadInput(
                _("QCBENCH_TOKEN needs at least {count} ASCII characters.", count=_SHORTEST_TOKEN)
            )

    @property
    def session(self) -> str:
        """What a browser keeps in place of the token."""
        return hmac.new((self.token or "").encode(), b"session", "sha256").hexdigest()

    def is_token(self, text: str) -> bool:
        return self.token is not None and _same(text, self.token)

    def knows(self, host: str) -> bool:
        """A stranger's name can be pointed at our address. A bare address cannot."""
        try:
            name = urlsplit(f"//{host}").hostname or ""
        except ValueError:
            return False
        if _is_loopback(name) or name in map(str.lower, self.names):
            return True
        own_names = (self.host.lower(), socket.gethostname().lower())
        return not _is_loopback(self.host) and (name in own_names or _address(name) is not None)

    def admits(self, request: Request) -> bool:
        scheme, _space, token = request.headers.get("authorization", "").partition(" ")
        return (
            self.token is None
            or (scheme.lower() == "bearer" and self.is_token(token))
            or _same(request.cookies.get(SESSION_COOKIE, ""), self.session)
        )


class Gate:
    """Applies the rules to every request."""

    def __init__(self, app: ASGIApp, access: Access) -> None:
        self._app = app
        self._access = access

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        objection = None
        if scope["type"] == "http":
            objection = self._objection(Request(scope)) or await _lack_of_login(Request(scope))
        await (objection or self._app)(scope, receive, send_with_headers)

    def _objection(self, request: Request) -> Response | None:
        headers, path = request.headers, request.scope["path"]
        host, is_api = headers.get("host", ""), path.startswith("/api/")
        if not self._access.knows(host):
            problem = _("The panel does not answer to this host name. Add it with --allow-host.")
            return refusal(request, HTTPStatus.MISDIRECTED_REQUEST, problem)
        own_origin = headers.get("origin") in (None, f"http://{host}", f"https://{host}")
        own_site = headers.get("sec-fetch-site") in (None, "same-origin", "none")
        followed_link = headers.get("sec-fetch-mode") == "navigate" and not is_api
        if not (own_origin and (own_site or followed_link)):
            return refusal(request, HTTPStatus.FORBIDDEN, _("Another site may not use the panel."))
        if path in _OPEN_PATHS or path.startswith("/static/") or self._access.admits(request):
            return None
        if not is_api:
            return RedirectResponse("/login", HTTPStatus.SEE_OTHER)
        response = refusal(request, HTTPStatus.UNAUTHORIZED, _("Log in, or send the token."))
        response.headers["WWW-Authenticate"] = "Bearer"
        return response


async def _lack_of_login(request: Request) -> Response | None:
    path = request.scope["path"]
    if path in _FOR_ANYONE or path.startswith("/static/"):
        return None
    is_live = path in _LIVE_PATHS
    viewer = request.scope["viewer"] = await run_in_threadpool(identify, request, not is_live)
    if is_live or viewer.account or not viewer.has_accounts:
        return None
    if path.startswith("/api/"):
        return refusal(request, HTTPStatus.UNAUTHORIZED, _("Log in first."))
    return RedirectResponse(f"/login?{urlencode({'then': path})}", HTTPStatus.SEE_OTHER)


def _same(given: str, secret: str) -> bool:
    return hmac.compare_digest(given.encode(errors="replace"), secret.encode())


def _address(name: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(name)
    except ValueError:
        return None


def _is_loopback(name: str) -> bool:
    address = _address(name)
    return address.is_loopback if address else name == "localhost"
