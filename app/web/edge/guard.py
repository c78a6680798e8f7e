"""What every request passes through: checks of its host and origin, and its response's safety headers."""

from collections.abc import Iterable

from starlette.datastructures import Headers, MutableHeaders
from starlette.requests import Request
from starlette.types import ASGIApp, Message, Receive, Scope, Send
from starlette.websockets import WebSocketClose

from app.shifts.errors import ForbiddenError
from app.web.edge.addresses import is_address, is_local, machine_names
from app.web.edge.errors import answer_failure

CONTENT_SECURITY_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; font-src 'self'; "
    "connect-src 'self'; form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": CONTENT_SECURITY_POLICY,
    # Not `no-referrer`, under which a browser hides the origin of our own forms too.
    "Referrer-Policy": "same-origin",
    "X-Content-Type-Options": "nosniff",
}
_MAX_NAME = 253
_SAFE_METHODS = ("GET", "HEAD", "OPTIONS")


class Guard:
    def __init__(self, app: ASGIApp, host_names: Iterable[str]):
        self.app = app
        self._names = {_name_in(name) for name in (*host_names, *machine_names())}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def send_with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                headers = MutableHeaders(scope=message)
                headers.update(_HEADERS)
                headers.setdefault("Cache-Control", "no-store")
            await send(message)

        app = self.app
        if scope["type"] != "lifespan" and (objection := self._objection(scope)):
            app = (
                await answer_failure(Request(scope), objection)
                if scope["type"] == "http"
                else WebSocketClose()
            )
        await app(scope, receive, send_with_headers)

    def _objection(self, scope: Scope) -> ForbiddenError | None:
        headers = Headers(scope=scope)
        name = _name_in(headers.get("host", ""))
        # Another site can point a name of its own at this machine, and so pass for our origin.
        if not (name in self._names or is_local(name) or is_address(name)):
            return ForbiddenError("foreign_host", host=name[:_MAX_NAME])
        if scope.get("method") not in _SAFE_METHODS and _is_foreign(headers):
            return ForbiddenError("foreign_origin")
        return None


def _name_in(host: str) -> str:
    name = host[1:].partition("]")[0] if host.startswith("[") else host.partition(":")[0]
    return name.lower().removesuffix(".")


def _is_foreign(headers: Headers) -> bool:
    """Whether another site's page sent it. Scripts name no origin, and carry nobody else's authority."""
    origin = headers.get("origin")
    if origin is None or headers.get("sec-fetch-site") == "same-origin":
        return False
    return origin.partition("://")[2].lower() != headers.get("host", "").lower()
