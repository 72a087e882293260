"""The routes of the JSON interface."""

from typing import Any

from starlette.exceptions import HTTPException
from starlette.responses import JSONResponse, RedirectResponse, Response
from starlette.routing import Route

from workstation.language import N_
from workstation.publishing import json_records
from workstation.publishing.searching import public_page
from workstation.publishing.view import public_record
from workstation.search.consultation import Request
from workstation.web.handlers import reading
from workstation.web.protocols import OPEN_TO_ALL, repository_of
from workstation.web.visit import Visit

USUAL_RECORDS, MOST_RECORDS = 20, 100


def _json(content: dict[str, Any], status: int = 200) -> Response:
    return JSONResponse(content, status, OPEN_TO_ALL)


def _refusal(_visit: Visit, status: int, message: str) -> Response:
    return _json({"error": message}, status)


def _about(visit: Visit) -> Response:
    total = public_page(visit.catalogue, Request(), 0, 0).total
    links = {"search": "/api/search", "sru": "/sru", "oai": "/oai"}
    return _json(
        {"library": repository_of(visit).name, "records": total}
        | {name: visit.absolute(path) for name, path in links.items()}
    )


def _search(visit: Visit) -> Response:
    request = Request(
        visit.text("q"),
        tuple(visit.parameters.getlist("author")),
        tuple(visit.parameters.getlist("descriptor")),
        visit.text("title"),
        visit.text("from"),
        visit.text("to"),
        order=visit.text("sort"),
        forgiving=True,
    )
    start, limit = visit.number("start", 1, 1, 10**9), visit.number("limit", USUAL_RECORDS, 0, MOST_RECORDS)
    total, found, notes = public_page(visit.catalogue, request, start - 1, limit)
    following = {name: visit.parameters.getlist(name) for name in visit.parameters}
    following["start"] = [str(start + limit)]
    return _json(
        {
            "total": total,
            "start": start,
            "notes": notes,
            "next": visit.absolute("/api/search", **following) if found and start + limit <= total else None,
            "records": json_records.briefly(repository_of(visit), found),
        }
    )


def _record(visit: Visit) -> Response:
    number = visit.request.path_params["number"]
    if not (shown := public_record(visit.catalogue, number)):
        raise HTTPException(404, N_("There is no such record."))
    if shown.number != number:
        # Not for good: a merge can be undone.
        return RedirectResponse(visit.url(f"/api/records/{shown.number}"), 302, OPEN_TO_ALL)
    return _json(json_records.in_full(repository_of(visit), shown))


def _unknown(_visit: Visit) -> Response:
    raise HTTPException(404, N_("There is no such page."))


ROUTES = [
    Route("/api", reading(_about, _refusal)),
    Route("/api/search", reading(_search, _refusal)),
    Route("/api/records/{number:int}", reading(_record, _refusal)),
    Route("/api/{rest:path}", reading(_unknown, _refusal)),
]
