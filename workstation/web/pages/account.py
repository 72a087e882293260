"""A reader's own pages: signing in, loans, reservations, suggestions and the PIN."""

import re
from collections.abc import Callable
from functools import wraps

from starlette.exceptions import HTTPException
from starlette.responses import RedirectResponse, Response

from workstation import money
from workstation.circulation import pins, self_service
from workstation.circulation.acts import RefusedError
from workstation.circulation.self_service import to_the_reader
from workstation.holdings.branches import branches
from workstation.language import N_, _
from workstation.publishing.purchase_suggestions import STATUSES
from workstation.record import summary
from workstation.search.related import surroundings
from workstation.web.handlers import Handler
from workstation.web.pages import cookies
from workstation.web.pages.files import record_named
from workstation.web.pages.memory import memory
from workstation.web.pages.rendering import has_accounts, page
from workstation.web.pages.works import briefs
from workstation.web.visit import Visit, whole_number

REFUSED = 409
_AFTER_SIGNING_IN = re.compile(r"/account/(suggest|pin|reserve/[0-9]{1,10})")
_DONE = {
    "renewed": N_("The loan is renewed."),
    "reserved": N_("Your reservation is placed."),
    "cancelled": N_("Your reservation is cancelled."),
    "suggested": N_("Thank you. The library has your suggestion."),
    "pin": N_("Your PIN is changed."),
}

type OwnHandler = Callable[[Visit, str], Response]
"""It is given the token of a session that is open."""


def _to(visit: Visit, path: str, **parameters: str | int | None) -> Response:
    return RedirectResponse(visit.url(path, **parameters), 303, {"Cache-Control": "no-store"})


def _posted(visit: Visit, name: str) -> str:
    return visit.form.get(name, "").strip()


def _require_accounts(visit: Visit) -> None:
    if not has_accounts(visit):
        raise HTTPException(404, N_("This library has no readers' accounts on the web."))


def _own(handler: OwnHandler) -> Handler:
    """Nothing reaches the handler without a session, nor a form without its seal."""

    @wraps(handler)
    def guarded(visit: Visit) -> Response:
        _require_accounts(visit)
        if visit.request.method == "POST":
            cookies.require_seal(visit, cookies.SESSION)
        if pins.signed_in(visit.catalogue, token := cookies.session(visit)):
            return handler(visit, token)
        back = visit.path if _AFTER_SIGNING_IN.fullmatch(visit.path) else None
        response = _to(visit, "/account/sign-in", next=back, title=back and visit.text("title")[:300])
        cookies.keep(visit, response, cookies.SESSION, "")
        return response

    return guarded


def sign_in_form(visit: Visit, refusal: str = "", status: int = 200) -> Response:
    _require_accounts(visit)
    token = cookies.sign_in_token(visit)
    response = page(visit, "sign_in", status, refusal=refusal, form_seal=cookies.seal(token))
    cookies.keep(visit, response, cookies.SIGN_IN, token)
    return response


def sign_in(visit: Visit) -> Response:
    _require_accounts(visit)
    cookies.require_seal(visit, cookies.SIGN_IN)
    if (failures := memory(visit).failed_sign_ins).are_too_many(visit.client):
        return sign_in_form(visit, _("Too many failed attempts from this network. Try later."), 429)
    try:
        token = pins.sign_in(visit.catalogue, _posted(visit, "card"), _posted(visit, "pin"))
    except RefusedError as refusal:
        failures.note(visit.client)
        return sign_in_form(visit, str(refusal), 429 if isinstance(refusal, pins.ThrottledError) else 403)
    if earlier := cookies.session(visit):
        pins.sign_out(visit.catalogue, earlier)
    wanted = _AFTER_SIGNING_IN.fullmatch(_posted(visit, "next"))
    response = (
        _to(visit, wanted[0], title=_posted(visit, "title")[:300]) if wanted else _to(visit, "/account")
    )
    cookies.keep(visit, response, cookies.SESSION, token)
    cookies.keep(visit, response, cookies.SIGN_IN, "")
    return response


@_own
def sign_out(visit: Visit, token: str) -> Response:
    pins.sign_out(visit.catalogue, token)
    response = _to(visit, "/account/sign-in", done="out")
    cookies.keep(visit, response, cookies.SESSION, "")
    return response


def _overview(visit: Visit, token: str, refusal: str = "") -> Response:
    account, done = self_service.own_account(visit.catalogue, token), _DONE.get(visit.text("done"))
    return page(
        visit,
        "account",
        REFUSED if refusal else 200,
        account=account,
        blocks=list(map(to_the_reader, account.blocks)),
        balance=money.shown(abs(account.owes)),
        suggestions=self_service.own_suggestions(visit.catalogue, token),
        statuses=STATUSES,
        branch=surroundings(visit.catalogue).branch,
        done=_(done) if done and not refusal else "",
        loan=whole_number(visit.text("loan")),
        refusal=refusal,
    )


overview = _own(_overview)


@_own
def renew(visit: Visit, token: str) -> Response:
    loan = whole_number(_posted(visit, "loan")) or 0
    try:
        self_service.renew_own(visit.catalogue, token, loan)
    except RefusedError as refusal:
        return _overview(visit, token, f"{_('It cannot be renewed.')} {to_the_reader(refusal.reason)}")
    return _to(visit, "/account", done="renewed", loan=loan)


@_own
def cancel(visit: Visit, token: str) -> Response:
    try:
        self_service.cancel_own(visit.catalogue, token, whole_number(_posted(visit, "number")) or 0)
    except RefusedError as refusal:
        return _overview(visit, token, str(refusal))
    return _to(visit, "/account", done="cancelled")


def _reserving(visit: Visit, token: str, refusal: str = "") -> Response:
    shown = record_named(visit, visit.request.path_params["number"])
    account = self_service.own_account(visit.catalogue, token)
    return page(
        visit,
        "reserve",
        REFUSED if refusal else 200,
        work=briefs(visit.catalogue, [shown])[0],
        branches=branches(visit.catalogue),
        volumes=self_service.volumes_to_choose(visit.catalogue, shown.number),
        is_journal=summary.document_type(shown.record) == "serial",
        usual=account.reader.branch,
        has_it=any(one.item.number == shown.number for one in account.loans),
        awaits_it=any(one.reservation.number == shown.number for one in account.reservations),
        refusal=refusal,
    )


reserve_form = _own(_reserving)


@_own
def reserve(visit: Visit, token: str) -> Response:
    shown = record_named(visit, visit.request.path_params["number"])
    pickup, copy = _posted(visit, "pickup"), whole_number(_posted(visit, "copy"))
    try:
        self_service.reserve_own(visit.catalogue, token, shown.number, pickup, copy)
    except RefusedError as refusal:
        return _reserving(visit, token, to_the_reader(refusal.reason))
    return _to(visit, "/account", done="reserved")


@_own
def suggest_form(visit: Visit, _token: str) -> Response:
    return page(visit, "suggest", longest=self_service.LONGEST_TEXT)


@_own
def suggest(visit: Visit, token: str) -> Response:
    try:
        texts = (_posted(visit, name) for name in ("title", "author", "isbn", "note"))
        self_service.suggest_purchase(visit.catalogue, token, *texts)
    except RefusedError as refusal:
        return page(visit, "suggest", REFUSED, longest=self_service.LONGEST_TEXT, refusal=str(refusal))
    return _to(visit, "/account", done="suggested")


def _changing_pin(visit: Visit, _token: str, refusal: str = "") -> Response:
    return page(visit, "pin", REFUSED if refusal else 200, shortest=pins.SHORTEST, refusal=refusal)


pin_form = _own(_changing_pin)


@_own
def change_pin(visit: Visit, token: str) -> Response:
    old, new, again = (_posted(visit, name) for name in ("old", "new", "again"))
    if new != again:
        return _changing_pin(visit, token, _("The two PINs differ."))
    try:
        token = pins.change_pin(visit.catalogue, token, old, new)
    except RefusedError as refusal:
        return _changing_pin(visit, token, str(refusal))
    response = _to(visit, "/account", done="pin")
    cookies.keep(visit, response, cookies.SESSION, token)
    return response
