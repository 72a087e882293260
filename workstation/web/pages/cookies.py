"""The cookies of the pages, and the seal that shows a form to be one of ours."""

import hmac
import re
import secrets

from starlette.exceptions import HTTPException
from starlette.responses import Response

from workstation.language import N_
from workstation.web.visit import Visit

SESSION = "reader"
SIGN_IN = "sign-in"
"""Seals the form for signing in, before there is a session to do it."""
_TOKEN = re.compile(r"[\w-]{43}", re.ASCII)
_YEAR = 365 * 24 * 3600


def _name(visit: Visit, name: str) -> str:
    """Browsers let no other host set a cookie with the first prefix, and no plain HTTP page with either."""
    prefix = "__Secure-" if visit.site.base_path else "__Host-"
    return f"{prefix * visit.is_secure}asiento-{name}"


def _set(visit: Visit, response: Response, name: str, value: str, seconds: int | None) -> None:
    path = visit.site.base_path or "/"
    response.set_cookie(
        name, value, seconds, path=path, secure=visit.is_secure, httponly=True, samesite="lax"
    )


def keep(visit: Visit, response: Response, name: str, token: str) -> None:
    """Until the browser closes. An empty token removes it."""
    _set(visit, response, _name(visit, name), token, None if token else 0)


def keep_language(visit: Visit, response: Response) -> None:
    _set(visit, response, "lang", visit.language, _YEAR)


def _token(visit: Visit, name: str) -> str:
    token = visit.request.cookies.get(_name(visit, name), "")
    return token if _TOKEN.fullmatch(token) else ""


def session(visit: Visit) -> str:
    return _token(visit, SESSION)


def sign_in_token(visit: Visit) -> str:
    return _token(visit, SIGN_IN) or secrets.token_urlsafe(32)


def seal(token: str) -> str:
    """Only who holds the cookie can work it out, and it does not give the cookie away."""
    return hmac.new(token.encode(), b"form", "sha256").hexdigest()


def require_seal(visit: Visit, cookie: str) -> None:
    token, given = _token(visit, cookie), visit.form.get("seal", "")
    from_here = visit.request.headers.get("sec-fetch-site", "none") in ("same-origin", "none")
    if not (token and from_here and hmac.compare_digest(seal(token).encode(), given.encode())):
        raise HTTPException(
            403, N_("The form is out of date, or cookies are off. Go back, reload the page and try again.")
        )
