"""PINs, sessions, and what a reader may do with one."""

import json
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from datetime import date, datetime, timedelta

import pytest
import time_machine

from tests.pages_support import ALEPH, PIN, open_web_library
from workstation.circulation import accounts, pins, policies, privacy, readers, reserving, returning
from workstation.circulation.acts import RefusedError
from workstation.circulation.self_service import (
    cancel_own,
    own_account,
    renew_own,
    reserve_own,
    suggest_purchase,
)
from workstation.publishing import purchase_suggestions
from workstation.store import dump


@pytest.fixture
def library(catalogue):
    return open_web_library(catalogue)


@pytest.fixture
def token(library):
    return pins.sign_in(library, " s1 ", PIN)


def later(**span):
    return time_machine.travel(datetime.now().astimezone() + timedelta(**span))


def everything(library):
    return json.dumps({table: list(rows) for table, rows in dump.tables(library)})


def refusal(library, card, pin):
    with pytest.raises(RefusedError) as refused:
        pins.sign_in(library, card, pin)
    return refused.type


def test_neither_a_pin_nor_a_token_is_stored(library, token):
    refusal(library, "typed-in-the-wrong-box", "x")
    stored = everything(library)
    assert "$argon2id$" in stored
    assert not [secret for secret in (PIN, token, "typed-in-the-wrong-box") if secret in stored]


@pytest.mark.parametrize(
    "weak", ["", "4821", "111111", "123456", "654321", "121212", "qwerty", "9" * 64 + "1"]
)
def test_a_weak_pin_is_refused(library, weak):
    with pytest.raises(RefusedError, match="PIN"):
        pins.give_pin(library, "S1", weak)


def test_five_wrong_attempts_lock_a_card_for_a_while_or_until_a_new_pin(library):
    assert [refusal(library, card, "x") for card in ("S1", "s1", " S1", "S 1", "S1")] == [RefusedError] * 5
    assert refusal(library, "S1", PIN) is pins.ThrottledError
    assert pins.sign_in(library, "T1", PIN)
    with later(minutes=16):
        assert pins.sign_in(library, "S1", PIN)
    for _attempt in range(6):
        refusal(library, "S1", "x")
    assert pins.sign_in(library, "S1", pins.give_pin(library, "S1"))


def test_a_patient_guesser_gets_twenty_attempts_a_day(library):
    made = []
    for hour in range(5):
        with later(hours=hour):
            made += [refusal(library, "S1", "x") for _attempt in range(5)]
    assert made.count(RefusedError) == 20


def test_attempts_made_at_once_do_not_pass_the_limit(library):
    with ThreadPoolExecutor(10) as pool:
        made = list(pool.map(lambda _attempt: refusal(library, "S1", "x"), range(10)))
    assert made.count(RefusedError) == 5


def test_guessing_the_present_pin_from_an_open_session_is_throttled_too(library, token):
    for _attempt in range(5):
        with pytest.raises(RefusedError, match="present PIN"):
            pins.change_pin(library, token, "x", "sol y luna")
    with pytest.raises(pins.ThrottledError):
        pins.change_pin(library, token, PIN, "sol y luna")


def replace_card(library):
    reader = readers.reader(library, "S1")
    readers.change_reader(library, reader, replace(reader, card="S2"))


def erase(library):
    returning.take_back(library, "101")
    privacy.erase(library, "S1")


@pytest.mark.parametrize(
    "ending",
    [
        lambda library: pins.give_pin(library, "S1"),
        lambda library: pins.remove_pin(library, "S1"),
        replace_card,
        erase,
    ],
)
def test_what_ends_a_session(library, token, ending):
    assert own_account(library, token).reader.name == "Quiroga, Inés"
    ending(library)
    with pytest.raises(RefusedError, match="session has ended"):
        own_account(library, token)
    assert refusal(library, "S1", PIN) is RefusedError


def test_a_session_lasts_an_hour(library, token):
    with later(minutes=59):
        assert pins.signed_in(library, token)
    with later(minutes=61):
        assert not pins.signed_in(library, token)


def test_the_desk_s_rules_hold_and_another_s_reservation_is_out_of_reach(library, token):
    reserving.reserve(library, "T1", 1)
    with pytest.raises(RefusedError, match="reserved for another"):
        renew_own(library, token, own_account(library, token).loans[0].loan.id)
    with pytest.raises(RefusedError, match="not reserved"):
        cancel_own(library, token, 1)
    readers.suspend(library, "S1", "2999-01-01")
    with pytest.raises(RefusedError, match="Suspended"):
        reserve_own(library, token, ALEPH)
    assert len(accounts.reserved(library)) == 1


def test_a_copy_on_the_pickup_shelf_is_given_up_at_the_desk(library, token):
    reserve_own(library, token, 2)
    returning.take_back(library, "102")
    with pytest.raises(RefusedError, match="tell the desk"):
        cancel_own(library, token, 2)


def test_reservations_and_suggestions_have_a_limit(library, token):
    policies.keep_settings(library, replace(policies.settings(library), ceiling=1))
    reserve_own(library, token, 2)
    with pytest.raises(RefusedError, match="limit of reservations"):
        reserve_own(library, token, 3)
    for number in range(10):
        suggest_purchase(library, token, f"Obra {number}")
    for title, reason in (
        ("OBRA 3", "already"),
        ("Otra", "10 suggestions"),
        ("…", "title"),
        ("x" * 301, "300"),
    ):
        with pytest.raises(RefusedError, match=reason):
            suggest_purchase(library, token, title)


def test_a_reader_s_export_has_their_web_data_and_erasure_leaves_none(library, token):
    suggest_purchase(library, token, "Vidas secas", note="Para la tesis de Inés")
    purchase_suggestions.accept(library, 1)
    refusal(library, "S1", "x")
    held = privacy.held_about(library, "S1")
    assert held["suggestions"][0]["note"] == "Para la tesis de Inés" and "argon2" not in str(held)
    assert [len(held["web_account"][name]) for name in ("sessions_until", "failed_attempts")] == [1, 1]
    erase(library)
    left = json.loads(everything(library))
    assert (left["reader_sessions"], left["pin_attempts"], len(left["reader_pins"])) == ([], [], 1)
    assert left["purchase_suggestions"][0]["reader"] is None and "Inés" not in str(left)


def test_an_answered_suggestion_forgets_its_reader_with_the_loans(library, token):
    for title in ("Answered", "Waiting"):
        suggest_purchase(library, token, title)
    purchase_suggestions.decline(library, 1)
    with time_machine.travel(date.today() + timedelta(400)):
        privacy.anonymise(library)
    assert [one.by for one in purchase_suggestions.suggested(library, True)] == ["Quiroga, Inés", ""]
