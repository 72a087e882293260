import asyncio
import re
from contextlib import asynccontextmanager

import httpx
import pytest

from screens.app import Asiento
from screens.web.screen import WebScreen
from tests.pages_support import PIN, open_web_library
from tests.screens.keyboard import fill, key
from tests.support import screen_text, until
from workstation.acquisitions import funds, ordering, parties
from workstation.acquisitions.parties import Supplier
from workstation.circulation import pins, self_service
from workstation.publishing import failed_searches, purchase_suggestions, site
from workstation.publishing.failed_searches import FailedSearchTally


@pytest.fixture
def library(catalogue):
    return open_web_library(catalogue)


@asynccontextmanager
async def showing(catalogue):
    async with Asiento(catalogue, WebScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "PINs:")
        yield pilot


async def does(pilot, keys, words):
    await key(pilot, keys)
    await until(pilot, words)


async def test_the_menu_says_how_to_publish_and_turns_accounts_on(catalogue):
    async with showing(catalogue) as pilot:
        await does(pilot, "h<end><enter>", "asiento --catalogue")
        await does(pilot, "<enter>", "Readers cannot sign in.")
        await does(pilot, "sBiblioteca [Sur]<enter>Hola<enter><enter> <ctrl+s>", "Readers can sign in.")
        await until(pilot, lambda: site.web_choices(catalogue) == site.WebSettings(True, "Hola"))
    assert site.library_name(catalogue) == "Biblioteca [Sur]"


async def test_a_pin_is_shown_once_and_works(library):
    async with showing(library) as pilot:
        await does(pilot, "gZZ<enter><enter>", "No reader has the card")
        await does(pilot, "<up>R2<ctrl+s>", "The PIN of Segundo, Luis")
        token = pins.sign_in(library, "R2", re.search(r"is (\d{6})", screen_text(pilot.app))[1])
        await does(pilot, "<enter>tR2<enter>", "PINs: 2")
        await until(pilot, lambda: not pins.signed_in(library, token))
        await key(pilot, f"gR2<enter>{PIN}")
        assert PIN not in screen_text(pilot.app)
        await does(pilot, "<enter>", "A PIN was given")
    assert pins.sign_in(library, "R2", PIN)


async def test_a_suggestion_is_declined_or_ordered(library):
    parties.save_supplier(library, Supplier("LIB", "Librería"))
    funds.grant(library, "CEN", 100_000)
    token = pins.sign_in(library, "S1", PIN)
    for title in ("Vidas secas", "[bold]Otra"):
        self_service.suggest_purchase(library, token, title)
    async with showing(library) as pilot:
        await does(pilot, "r", "[bold]Otra")
        await key(pilot, "<delete>Agotado<enter><enter>")
        await until(pilot, "Supplier")
        await fill(pilot, branch="CEN", supplier="LIB", cost="10")
        await does(pilot, "<ctrl+s>", "No suggestion is waiting")
    declined, ordered = (one.suggestion for one in purchase_suggestions.suggested(library, True))
    assert (declined.status, declined.answer) == ("declined", "Agotado")
    assert ordering.get(library, ordered.order_number).status == "open"


async def test_a_failed_search_is_struck_off(library):
    (tally := FailedSearchTally(library)).note("[red]quijote")
    tally.close()
    async with showing(library) as pilot:
        await does(pilot, "<up><enter>", "[red]quijote")
        await does(pilot, "<delete>", "are listed here")
    assert failed_searches.every(library) == []


async def test_the_site_runs_while_its_page_is_open(library):
    async with showing(library) as pilot:
        await does(pilot, "h<enter>", "Open this address")
        address = re.search(r"http://127\S+", screen_text(pilot.app))[0]
        assert (
            "Pedro Páramo" in (await asyncio.to_thread(httpx.get, f"{address}record/1", trust_env=False)).text
        )
        await does(pilot, "<escape>", "PINs:")
    with pytest.raises(httpx.ConnectError):
        httpx.get(address, trust_env=False)
