"""The one way to answer a request: a plain function of a `Visit`, run in a worker thread."""

import logging
from collections.abc import Awaitable, Callable
from functools import partial

from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import PlainTextResponse, Response

from workstation.crash import crash_report
from workstation.errors import AsientoError
from workstation.language import _, set_language
from workstation.publishing.opening import TooSlowError, is_outage, require_in_place
from workstation.web.lanes import BusyError, Lanes
from workstation.web.visit import Visit, bare_visit, visit_of

__all__ = ["TooSlowError", "is_visitors_fault", "reading", "writing"]

type Handler = Callable[[Visit], Response]
type Refusal = Callable[[Visit, int, str], Response]
"""Makes the answer to a request that failed, from a status and a message in the visitor's language."""
type Endpoint = Callable[[Request], Awaitable[Response]]

TOO_SLOW = 422
_log = logging.getLogger("asiento.web")


def reading(handler: Handler, refusal: Refusal | None = None) -> Endpoint:
    """The handler is run a second time if the first was too short, so it must let `TooSlowError` pass."""
    return _endpoint(handler, refusal, writes=False)


def writing(handler: Handler, refusal: Refusal | None = None) -> Endpoint:
    """The handler is run once."""
    return _endpoint(handler, refusal, writes=True)


def is_visitors_fault(visit: Visit, error: AsientoError) -> bool:
    """A handler may show such an error itself. It raises any other again."""
    return not isinstance(error, TooSlowError) and not is_outage(visit.catalogue, error)


def _endpoint(handler: Handler, refusal: Refusal | None, writes: bool) -> Endpoint:
    def answer(visit: Visit) -> Response:
        require_in_place(visit.catalogue)
        return handler(visit)

    async def endpoint(request: Request) -> Response:
        state = request.app.state
        lanes: Lanes = state.lanes
        visit = None
        try:
            visit = await visit_of(state.site, request)
            set_language(visit.language)
            return await (lanes.write if writes else lanes.read)(visit.client, partial(answer, visit))
        except Exception as error:
            return await refused(visit or bare_visit(state.site, request), error, refusal or state.error_page)

    return endpoint


async def refused(visit: Visit, error: Exception, refusal: Refusal) -> Response:
    set_language(visit.language)
    status, message = _explained(visit, error)
    response: Response = PlainTextResponse(message, status)
    # A page has the library's name on it, and so needs the catalogue.
    if status != 503:
        lanes: Lanes = visit.request.app.state.lanes
        try:
            response = await lanes.read(visit.client, lambda: refusal(visit, status, message))
        except Exception as further:
            _explained(visit, further)
    if isinstance(error, HTTPException):
        response.headers.update(error.headers or {})
    if response.status_code == 503:
        response.headers["Retry-After"] = "10"
    return response


def _explained(visit: Visit, error: Exception) -> tuple[int, str]:
    match error:
        case HTTPException():
            return error.status_code, _(error.detail)
        case TooSlowError():
            return TOO_SLOW, str(error)
        case BusyError():
            return 503, _("The catalogue is very busy. Try again in a moment.")
        case AsientoError() if is_visitors_fault(visit, error):
            return 400, str(error)
        case AsientoError():
            _log.error("%s", error)
            return 503, _("The catalogue cannot be reached just now. Try again in a moment.")
    _log.error("%s", crash_report(error))
    return 500, _("Something went wrong here. The library's staff can see what it was.")
