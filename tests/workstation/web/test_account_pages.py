"""A reader's own pages, over HTTP."""

import random
from dataclasses import replace
from urllib.parse import quote

import pytest

from tests.pages_support import ALEPH, MARKUP, PIN, Seen, open_web_library, post, seal_of, sign_in
from tests.staff_support import hire
from tests.support import put
from tests.web_support import served
from workstation.circulation import accounts, fines, pins, policies
from workstation.publishing import purchase_suggestions
from workstation.publishing.site import WebSettings, keep_web_choices
from workstation.upkeep import backups
from workstation.web.pages import ROUTES, memory
from workstation.web.pages.asked import LABELS

POSTED = [route.path.replace("{number}", str(ALEPH)) for route in ROUTES if "POST" in route.methods]


@pytest.fixture
def library(catalogue):
    return open_web_library(catalogue)


def loan_of(library, card):
    return accounts.account(library, card).loans[0].loan


def test_accounts_are_off_until_the_library_turns_them_on(catalogue, web):
    assert "My account" not in web.get("/").text
    assert {web.get("/account").status_code, *(web.post(path).status_code for path in POSTED)} == {404}


def test_turning_accounts_off_shuts_out_whoever_is_in(library, web):
    sign_in(web)
    keep_web_choices(library, WebSettings(accounts=False))
    assert web.get("/account").status_code == 404


def test_a_reader_renews_their_own_loan_as_often_as_the_policy_allows(library, web):
    sign_in(web)
    before, other = loan_of(library, "S1"), loan_of(library, "T1")
    renewed = post(web, "/account/renew", loan=before.id)
    assert "The loan is renewed. Pedro Páramo" in Seen(web.get(renewed.headers["location"])).text
    assert loan_of(library, "S1").due > before.due
    assert "no renewals left" in post(web, "/account/renew", loan=before.id).text
    refused = post(web, "/account/renew", loan=other.id, card="T1")
    assert refused.status_code == 409 and "Rayuela" not in refused.text
    assert loan_of(library, "T1") == other


def test_a_refusal_speaks_to_the_reader_and_not_of_them(library, web):
    policies.set_policy(library, "student", "any", days=0)
    policies.keep_settings(library, replace(policies.settings(library), ceiling=1, most_owed=100))
    fines.enter(library, "S1", "charge", 500)
    sign_in(web)
    assert "No copy of it can be lent to you." in post(web, f"/account/reserve/{ALEPH}").text
    page = Seen(post(web, "/account/renew", loan=loan_of(library, "S1").id)).text
    assert "It cannot be renewed. You owe more than the limit of 1.00." in page
    assert "You have reached the limit of loans (1)." in page
    assert "Owes" not in page


def test_a_journal_is_reserved_by_the_volume_even_if_there_is_one(library, web):
    (number,) = put(library, "LDR 00000nas a2200000 i 4500\n245 00 $a Agua.\n852 ## $h P 1 v.1 $p 301")
    sign_in(web)
    assert "P 1 v.1 · 301" in web.get(f"/account/reserve/{number}").text


def test_a_restore_does_not_bring_back_a_session_that_had_ended(library, web, catalogue_path, tmp_path):
    sign_in(web)
    backups.backup(library, tmp_path / "copy.asiento")
    pins.give_pin(library, "S1", "905127")
    backups.restore(catalogue_path, tmp_path / "copy.asiento")
    assert web.get("/account").status_code == 303


def test_a_reader_needs_no_staff_account(library, web):
    hire(library)
    sign_in(web)
    assert post(web, "/account/renew", loan=loan_of(library, "S1").id).status_code == 303
    assert post(web, f"/account/reserve/{ALEPH}").status_code == 303
    assert post(web, "/account/suggest", title="Vidas secas").status_code == 303
    assert "El Aleph" in web.get("/account").text


def test_reserving_leads_through_signing_in_and_can_be_cancelled(library, web):
    wanted = Seen(web.get("/record/2")).link("Reserve")
    assert web.get(wanted).headers["location"] == f"/account/sign-in?next={quote(wanted, '')}"
    assert sign_in(web, next=wanted).headers["location"] == wanted
    assert post(web, wanted, pickup="SUR").status_code == 303
    assert "You are number 1 in the queue Sur" in Seen(web.get("/account")).text
    assert "You have reserved it already" in web.get(wanted).text
    assert post(web, "/account/cancel", number=2).status_code == 303
    assert accounts.account(library, "S1").reservations == []


@pytest.mark.parametrize("elsewhere", ["//example.org", "https://example.org/", "/account/pin/../../x"])
def test_signing_in_leads_nowhere_else(library, web, elsewhere):
    assert sign_in(web, next=elsewhere).headers["location"] == "/account"


def test_a_suggestion_keeps_what_was_typed_and_shows_the_answer(library, web):
    sign_in(web)
    refused = Seen(post(web, "/account/suggest", title=MARKUP, isbn="123"))
    assert "not a valid ISBN" in refused.text and MARKUP in [tag.get("value") for _name, tag in refused.tags]
    post(web, "/account/suggest", title=MARKUP)
    purchase_suggestions.decline(library, 1, "Out of <i>print</i>.")
    assert f"{MARKUP} Declined Out of <i>print</i>." in Seen(web.get("/account")).text


def test_a_changed_pin_keeps_this_session_and_ends_the_one_before(library, web):
    sign_in(web)
    before = web.cookies["asiento-reader"]
    assert "differ" in post(web, "/account/pin", old=PIN, new="sol y luna", again="sol").text
    assert post(web, "/account/pin", old=PIN, new="sol y luna", again="sol y luna").status_code == 303
    assert web.get("/account").status_code == 200
    assert web.get("/account", headers={"Cookie": f"asiento-reader={before}"}).status_code == 303
    assert sign_in(web, pin="sol y luna").status_code == 303


def test_signing_out_ends_the_session_itself(library, web):
    sign_in(web)
    token = web.cookies["asiento-reader"]
    post(web, "/account/sign-out")
    assert "asiento-reader" not in web.cookies
    assert web.get("/account", headers={"Cookie": f"asiento-reader={token}"}).status_code == 303


def test_no_form_is_taken_without_its_seal_or_from_another_site(library, web):
    sign_in(web, "T1")
    anothers = seal_of(web.get("/account"))
    sign_in(web)
    before, seal = accounts.account(library, "S1"), seal_of(web.get("/account"))
    form = {"loan": before.loans[0].loan.id, "card": "T1", "pin": PIN, "title": "X"}
    for path in POSTED:
        for wrong in ("", "é", anothers):
            assert web.post(path, data=form | {"seal": wrong}).status_code == 403, path
        assert web.post(f"{path}?seal={seal}", data=form).status_code == 403
        foreign = web.post(path, data=form | {"seal": seal}, headers={"Sec-Fetch-Site": "cross-site"})
        assert foreign.status_code == 403
    assert accounts.account(library, "S1") == before
    assert "Quiroga" in web.get("/account").text


def test_a_card_that_exists_and_one_that_does_not_are_answered_alike(library, web):
    def answers(card):
        tried = (sign_in(web, card, "000111") for _attempt in range(6))
        return [(one.status_code, one.text.replace(card, "")) for one in tried]

    known = answers("S1")
    assert known == answers("Z9") == answers("R2")
    assert [status for status, _text in known] == [403] * 5 + [429]


def test_one_pin_cannot_be_tried_on_card_after_card(library, web, monkeypatch):
    monkeypatch.setattr(memory, "MOST_FAILURES", 3)
    assert [sign_in(web, card).status_code for card in ("A", "B", "C", "S1")] == [403, 403, 403, 429]


def test_one_volume_of_a_set_can_be_reserved(library, web):
    (number,) = put(library, "245 00 $a Obras.\n852 ## $h 860 v.1 $p 301\n852 ## $h 860 v.2 $p 302")
    sign_in(web)
    assert "Which volume" not in web.get("/account/reserve/3").text
    options = [
        tag["value"] for name, tag in Seen(web.get(f"/account/reserve/{number}")).tags if name == "option"
    ]
    assert post(web, "/account/reserve/3", copy=options[2]).status_code == 409
    post(web, f"/account/reserve/{number}", copy=options[2])
    assert [one.item.code for one in accounts.account(library, "S1").reservations] == ["302"]


def test_cookies_are_sound_and_account_pages_are_not_stored(library, catalogue_path):
    with served(catalogue_path, public_url="https://library.example") as web:
        form = web.get("/account/sign-in")
        given = {"seal": seal_of(form), "card": "S1", "pin": PIN}
        entered = web.post("/account/sign-in", data=given, headers={"Cookie": form.headers["set-cookie"]})
        cookie, *attributes = entered.headers.get_list("set-cookie")[0].split("; ")
        assert cookie.startswith("__Host-")
        assert set(attributes) == {"HttpOnly", "Secure", "SameSite=lax", "Path=/"}
        own = [web.get(path, headers={"Cookie": cookie}) for path in ("/account", "/account/pin", "/")]
    assert "Quiroga" in own[0].text
    assert {one.headers["cache-control"] for one in (form, entered, *own)} == {"no-store"}


BAD = (
    "", " ", "0", "-1", "1", "4", "9" * 40, "1e9", "٣", "²", "\0", "\ufeff", "\u202e", "%", "'", '"', "\\",
    "*", "?", "[", "(((", "a AND", "NOT", "S1", "a*b*c*d*e*", "--", "|", "..", "1990-", "-1990",
    "0-99999999999999999", "year = x", "245$ = a", "ñ" * 400, "{0}", "{", "\r\nSet-Cookie: a=b", "日本",
    "id:1", "cuentos", MARKUP,
)  # fmt: skip
NAMES = (
    *LABELS, "order", "page", "narrow", "at", "before", "id", "format", "lang", "next", "done", "loan",
    "number", "pickup", "copy", "card", "pin", "old", "new", "again", "isbn", "note",
)  # fmt: skip


def test_no_bad_input_at_any_route_gives_a_500(library, web):
    chance = random.Random(20)
    for route in ROUTES:
        sign_in(web)
        seal = seal_of(web.get("/account"))
        for _turn in range(120 if route.path == "/search" else 10):
            good = {"number": ALEPH, "ending": "ris", "index": "shelf", "name": "site.css"}
            parts = {
                name: chance.choice([usual, usual, quote(chance.choice(BAD), "")])
                for name, usual in good.items()
            }
            some = 2 if route.path == "/search" else chance.choice([3, len(NAMES)])
            given = {
                name: chance.choice(BAD) for name in chance.sample(NAMES[: 20 if some == 2 else None], some)
            }
            path = route.path.format(**parts)
            if "POST" in route.methods:
                seal = seal_of(web.get(path)) if path.endswith("sign-in") else seal
                response = web.post(path, data=given | {"seal": seal})
            else:
                response = web.get(path, params=given)
            assert response.status_code < 500, (path, given)
