"""`asiento web`, and the tally of failed searches behind it."""

import io
import threading

import pytest

from tests.pages_support import PIN, open_web_library
from workstation.acquisitions import ordering
from workstation.circulation import pins, self_service
from workstation.publishing import failed_searches
from workstation.publishing.failed_searches import FailedSearchTally


@pytest.fixture
def library(catalogue):
    return open_web_library(catalogue)


def failed(catalogue, *searches):
    tally = FailedSearchTally(catalogue)
    for search in searches:
        tally.note(search)
    tally.close()


def test_settings_change_one_at_a_time(catalogue, asiento):
    assert asiento("web", "settings", "--json").json["accounts"] is False
    asiento("web", "settings", "--library", "Biblioteca Sur", "--accounts")
    now = asiento("web", "settings", "--welcome", "Hola", "--json").json
    assert now == {"library": "Biblioteca Sur", "accounts": True, "welcome": "Hola", "contact": ""}


def test_a_pin_is_drawn_or_read_and_is_never_an_argument(library, asiento, monkeypatch):
    assert pins.sign_in(library, "R2", asiento("web", "pin", "R2").out)
    assert asiento("web", "pin", "R2", PIN).status == asiento("web", "pin", "NOBODY").status == 2
    monkeypatch.setattr("sys.stdin", io.StringIO("sol y luna\n"))
    assert asiento("web", "pin", "R2", "--ask").out == ""
    token = pins.sign_in(library, "R2", "sol y luna")
    asiento("web", "pin", "R2", "--remove")
    assert not pins.signed_in(library, token)


def test_a_suggestion_is_answered_once(library, asiento):
    token = pins.sign_in(library, "S1", PIN)
    for title in ("Vidas secas", "Otra"):
        self_service.suggest_purchase(library, token, title, "Ramos, Graciliano")
    assert "Quiroga, Inés" in asiento("web", "suggestions").out
    assert asiento("web", "accept", 1).status == asiento("web", "decline", 2, "--reason", "No").status == 0
    assert [order.title for order in ordering.with_status(library, "suggested")] == ["Vidas secas"]
    assert "answered already" in asiento("web", "accept", 2).err
    assert asiento("web", "suggestions", "--json").json == {"suggestions": []}
    answered = asiento("web", "suggestions", "--all", "--json").json["suggestions"]
    assert [one["status"] for one in answered] == ["declined", "accepted"]


def test_failed_searches_are_listed_as_text_and_cleared(catalogue, asiento):
    failed(catalogue, "Quijote \x1b[2J", "ñandú", "NANDU", "?")
    assert [one["times"] for one in asiento("web", "searches", "--json").json["searches"]] == [2, 1]
    assert "Quijote [2J" in asiento("web", "searches", "--clear").out
    assert failed_searches.every(catalogue) == []


def test_a_flood_is_bounded_and_spares_what_readers_repeat(catalogue, monkeypatch):
    monkeypatch.setattr(failed_searches, "MOST_KEPT", 5)
    failed(catalogue, "asked twice", "asked twice")
    failed(catalogue, *(f"junk {number} {'x' * 500}" for number in range(1000)))
    kept = failed_searches.every(catalogue)
    assert (len(kept), kept[0].text, max(len(one.text) for one in kept)) == (5, "asked twice", 200)


def test_the_tally_does_not_wait_for_a_writer_and_loses_nothing_to_one(catalogue):
    tally = FailedSearchTally(catalogue)
    tally.note("quijote")
    with catalogue.transaction():
        (writing := threading.Thread(target=tally.write)).start()
        writing.join(30)
        assert not writing.is_alive()
    assert failed_searches.every(catalogue) == []
    tally.close()
    assert [one.text for one in failed_searches.every(catalogue)] == ["quijote"]
