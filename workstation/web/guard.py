"""What every request and every response passes: limits of length, the sub-path, and security headers."""

from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from workstation.web.site import Site

LONGEST_PATH = 1_000
LONGEST_ADDRESS = 8_000
POLICY = (
    "default-src 'none'; style-src 'self'; img-src 'self'; font-src 'self'; script-src 'self'; "
    "form-action 'self'; base-uri 'none'; frame-ancestors 'none'"
)
_HEADERS = {
    "content-security-policy": POLICY,
    "x-content-type-options": "nosniff",
    "x-frame-options": "DENY",
    "referrer-policy": "same-origin",
    "cross-origin-opener-policy": "same-origin",
    "permissions-policy": "camera=(), microphone=(), geolocation=()",
    "cache-control": "private, no-cache",
}


class Guard:
    """A header that a handler has set is left as it is."""

    def __init__(self, app: ASGIApp, site: Site) -> None:
        self._app = app
        self._base = site.base_path
        self._headers = [(name.encode(), value.encode()) for name, value in _HEADERS.items()]

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def secured(message: Message) -> None:
            if message["type"] == "http.response.start":
                own = {name for name, _value in message["headers"]}
                message["headers"] = [*message["headers"], *(h for h in self._headers if h[0] not in own)]
            await send(message)

        if scope["type"] != "http":
            return await self._app(scope, receive, send)
        path = scope["path"]
        if len(path) > LONGEST_PATH or len(scope["raw_path"]) + len(scope["query_string"]) > LONGEST_ADDRESS:
            return await PlainTextResponse("URI Too Long", 414)(scope, receive, secured)
        if not path.isprintable() or not path.startswith("/"):
            return await PlainTextResponse("Bad Request", 400)(scope, receive, secured)
        # One proxy passes the sub-path on, and another takes it off.
        if f"{path}/".startswith(f"{self._base}/"):
            path = path.removeprefix(self._base)
        scope = {**scope, "root_path": self._base, "path": self._base + (path.rstrip("/") or "/")}
        return await self._app(scope, receive, secured)
