"""The routes of SRU and OAI-PMH."""

from starlette.exceptions import HTTPException
from starlette.responses import PlainTextResponse, Response
from starlette.routing import Route

from workstation.language import N_
from workstation.publishing import oai
from workstation.publishing.markup import DECLARATION
from workstation.publishing.repository import Repository
from workstation.publishing.sru import soap
from workstation.publishing.sru.diagnostics import Diagnostic, SruError
from workstation.publishing.sru.operations import Exchange
from workstation.web.handlers import TOO_SLOW, reading
from workstation.web.visit import Visit

OPEN_TO_ALL = {"access-control-allow-origin": "*"}
"""Scripts on other sites may read these answers, which are the same for everyone."""


def repository_of(visit: Visit) -> Repository:
    return Repository(visit.catalogue, visit.absolute(""))


def _xml(text: str, status: int = 200) -> Response:
    return Response((DECLARATION + text).encode(errors="replace"), status, OPEN_TO_ALL, "text/xml")


def _is_soap(visit: Visit) -> bool:
    return bool(visit.body) and "xml" in visit.request.headers.get("content-type", "")


def _sru(visit: Visit) -> Response:
    if not _is_soap(visit):
        return _xml(Exchange(repository_of(visit), visit.parameters.multi_items()).answer())
    if not (parameters := soap.parameters(visit.body)):
        raise HTTPException(400, N_("The request is not in SRU."))
    return _xml(soap.enveloped(Exchange(repository_of(visit), parameters).answer()))


def _sru_refusal(visit: Visit, status: int, message: str) -> Response:
    sent = soap.parameters(visit.body) if _is_soap(visit) else None
    is_slow = status == TOO_SLOW
    error = SruError(Diagnostic.CANNOT_PROCESS_QUERY if is_slow else Diagnostic.GENERAL_SYSTEM_ERROR, message)
    refusal = Exchange(repository_of(visit), sent or visit.parameters.multi_items()).refusal(error)
    # Many clients read a diagnostic only if the status is 200.
    return _xml(soap.enveloped(refusal) if sent else refusal, 200 if is_slow else status)


def _oai(visit: Visit) -> Response:
    return _xml(oai.answer(repository_of(visit), visit.parameters.multi_items()))


def _oai_refusal(_visit: Visit, status: int, message: str) -> Response:
    """The protocol has no error for these. A harvester tries again after a 503."""
    return PlainTextResponse(message, 503 if status == TOO_SLOW else status)


ROUTES = [
    Route("/sru", reading(_sru, _sru_refusal), methods=["GET", "POST"]),
    Route("/oai", reading(_oai, _oai_refusal), methods=["GET", "POST"]),
]
