"""One request as a handler gets it: its parameters made safe, its language, and how to write addresses."""

import asyncio
import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, quote, urlencode

from starlette.datastructures import QueryParams
from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request

from workstation.language import LANGUAGES, N_
from workstation.store.catalogue import Catalogue
from workstation.web.site import Site

LONGEST_BODY = 16_384
MOST_PARAMETERS = 100
_BODY_SECONDS = 10
_UNFIT = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f\ufffe\uffff]")
_ACCEPTED = re.compile(r"\s*([a-z]+)[a-z0-9-]*\s*(?:;\s*q=([01](?:\.[0-9]{0,3})?))?\s*")


@dataclass(frozen=True, slots=True)
class Visit:
    site: Site
    request: Request
    """For its method, headers, cookies and path parameters. Never its `url`, which trusts Host."""
    parameters: QueryParams
    """Those of the address and then of the form, with no control character and no bad UTF-8."""
    form: QueryParams
    """Those of a posted form alone."""
    language: str
    body: bytes = b""

    @property
    def catalogue(self) -> Catalogue:
        return self.site.catalogue

    @property
    def client(self) -> str:
        """The visitor's address, for taking turns and throttling. It is never stored or logged."""
        return self.request.client.host if self.request.client else ""

    @property
    def path(self) -> str:
        """Below the public address, as `url` takes it."""
        return str(self.request.scope["path"]).removeprefix(self.request.scope.get("root_path", ""))

    @property
    def is_secure(self) -> bool:
        return self.site.public_url.startswith("https:")

    def text(self, name: str, default: str = "") -> str:
        return self.parameters.get(name, "").strip() or default

    def number(self, name: str, default: int, least: int, most: int) -> int:
        """What is not a number gives the default, and one out of bounds the nearest."""
        given = whole_number(self.text(name))
        return default if given is None else max(least, min(given, most))

    def url(self, path: str, /, **parameters: str | int | list[str] | None) -> str:
        """A link within the site. Parameters that are empty or None are left out."""
        given = {name: value for name, value in parameters.items() if value not in (None, "", [])}
        return self.site.base_path + quote(path) + (f"?{urlencode(given, doseq=True)}" if given else "")

    def absolute(self, path: str, /, **parameters: str | int | list[str] | None) -> str:
        """Never from the Host header, which a stranger writes."""
        host, port = self.request.scope["server"]
        own = f"http://{f'[{host}]' if ':' in host else host}:{port}"
        origin = self.site.public_url.removesuffix(self.site.base_path) or own
        return origin + self.url(path, **parameters)


def whole_number(text: str) -> int | None:
    """An absurd one becomes merely large, so that every database can take it."""
    if not (text.isascii() and text.isdigit()):
        return None
    return int(digits or 0) if len(digits := text.lstrip("0")) < 10 else 10**9


async def visit_of(site: Site, request: Request) -> Visit:
    body = await _body(request) if request.method == "POST" else b""
    posted = [] if "xml" in request.headers.get("content-type", "") else _pairs(body)
    parameters = QueryParams(_pairs(request.scope["query_string"]) + posted)
    return Visit(site, request, parameters, QueryParams(posted), _language(site, request, parameters), body)


def bare_visit(site: Site, request: Request) -> Visit:
    """For answering a request that no handler could be given."""
    try:
        parameters = QueryParams(_pairs(request.scope["query_string"]))
    except HTTPException:
        parameters = QueryParams()
    return Visit(site, request, parameters, QueryParams(), _language(site, request, parameters))


async def _body(request: Request) -> bytes:
    body = b""
    try:
        async with asyncio.timeout(_BODY_SECONDS):
            async for chunk in request.stream():
                if len(body := body + chunk) > LONGEST_BODY:
                    raise HTTPException(413, N_("The request is too long."))
    except TimeoutError, ClientDisconnect:
        raise HTTPException(408, N_("The request did not arrive whole.")) from None
    return body


def _pairs(encoded: bytes) -> list[tuple[str, str]]:
    try:
        pairs = parse_qsl(encoded.decode(errors="replace"), True, max_num_fields=MOST_PARAMETERS)
    except ValueError:
        raise HTTPException(400, N_("The request has too many parameters.")) from None
    return [(_UNFIT.sub(" ", name), _UNFIT.sub(" ", value)) for name, value in pairs]


def _language(site: Site, request: Request, parameters: QueryParams) -> str:
    wishes = map(_ACCEPTED.fullmatch, request.headers.get("accept-language", "").lower().split(",")[:20])
    weighed = sorted(((wish[1], float(wish[2] or 1)) for wish in wishes if wish), key=lambda wish: -wish[1])
    asked = (parameters.get("lang"), request.cookies.get("lang"), *(code for code, q in weighed if q))
    return next((code for code in asked if code in LANGUAGES), site.language)
