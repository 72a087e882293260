"""Filling a template, inside the frame that every page has."""

import re
import zlib
from contextlib import suppress
from datetime import date
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import jinja2
from babel.dates import format_date
from starlette.exceptions import HTTPException
from starlette.responses import HTMLResponse, Response

from workstation.language import LANGUAGES, N_, _, format_count, language, ngettext
from workstation.publishing.site import library_name, web_choices
from workstation.record.text import printable
from workstation.search.display import records_found
from workstation.web.pages import cookies
from workstation.web.visit import Visit

_FOLDER = Path(__file__).parent
_STATIC = {"site.css": "text/css", "icon.svg": "image/svg+xml"}
_DAY = re.compile(r"\b(\d{4}-\d\d-\d\d)(?:T|\b)")
_HEADINGS = {404: N_("Not found"), 403: N_("That was not done")}


@lru_cache(maxsize=2_000)
def _day(iso: str, code: str) -> str:
    with suppress(ValueError):
        return format_date(date.fromisoformat(iso), "d\u00a0MMM\u00a0y", locale=code)
    return iso


def _dated(text: object) -> str:
    """The text with its ISO days as a reader writes them."""
    return _DAY.sub(lambda found: _day(found[1], language()) + " " * found[0].endswith("T"), str(text))


def _clean(value: object) -> object:
    """Escaping leaves control characters, which XML forbids and which can turn a line around."""
    return printable(value) if type(value) is str else value


@cache
def _static(name: str) -> bytes:
    return (_FOLDER / "static" / name).read_bytes()


@cache
def templates() -> jinja2.Environment:
    environment = jinja2.Environment(
        loader=jinja2.FileSystemLoader(_FOLDER / "templates"),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        finalize=_clean,
        lstrip_blocks=True,
        auto_reload=False,
    )
    edition = f"{zlib.crc32(b''.join(map(_static, _STATIC))):x}"
    environment.globals.update(_=_, ngettext=ngettext, records_found=records_found, edition=edition)
    environment.filters.update(
        dated=_dated, counted=format_count, dashed=lambda text: text.replace(" -- ", "\u00a0— ")
    )
    return environment


def static_file(visit: Visit) -> Response:
    if (name := visit.request.path_params["name"]) not in _STATIC:
        raise HTTPException(404, N_("There is no such page."))
    # Its address changes with its content.
    return Response(_static(name), 200, {"Cache-Control": "public, max-age=31536000"}, _STATIC[name])


def has_accounts(visit: Visit) -> bool:
    return web_choices(visit.catalogue).accounts and visit.catalogue.is_writable


def site_name(visit: Visit) -> str:
    return library_name(visit.catalogue) or _("Library catalogue")


def _in_language(visit: Visit, code: str) -> str:
    if visit.request.method == "POST":
        return visit.url("/account", lang=code)
    kept = {name: visit.parameters.getlist(name) for name in visit.parameters}
    return visit.url("/" + visit.path.lstrip("/"), **kept | {"lang": [code]})


def page(visit: Visit, template: str, status: int = 200, **values: Any) -> Response:
    chosen, token = web_choices(visit.catalogue), cookies.session(visit)
    accounts = chosen.accounts and visit.catalogue.is_writable
    frame = {
        "visit": visit,
        "url": visit.url,
        "library": site_name(visit),
        "chosen": chosen,
        "accounts": accounts,
        "seal": cookies.seal(token) if token and accounts else "",
        "other_language": _in_language(visit, "es" if visit.language == "en" else "en"),
        "refusal": "",
    }
    html = templates().get_template(f"{template}.html").render(frame | values)
    response = HTMLResponse(html, status, {"Vary": "Accept-Language, Cookie"})
    # On a shared computer, Back must not show what the last reader saw.
    if token or visit.path.startswith("/account"):
        response.headers["Cache-Control"] = "no-store"
    if visit.parameters.get("lang") in LANGUAGES:
        cookies.keep_language(visit, response)
    return response


def error_page(visit: Visit, status: int, message: str) -> Response:
    heading = _(_HEADINGS.get(status, N_("This page cannot be shown")))
    return page(visit, "error", status, heading=heading, message=message)
