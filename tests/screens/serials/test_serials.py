from datetime import datetime

import pytest
import time_machine

from screens.app import Asiento
from screens.serials.screen import SerialsScreen
from tests.screens.keyboard import key
from tests.support import put, screen_text, until
from workstation.holdings.copies import copies_of
from workstation.language import set_language
from workstation.store import records

JOURNAL = """LDR 00000nas a2200000 i 4500
008 250105c20259999mx mr p       0   b0spa d
022 ## $a 0185-0172
099 ## $a P 12
245 00 $a Revista del [agua]."""
TO_JOINED_JULY = "<tab>" * (6 + 12 + 6)


@pytest.fixture
def on():
    with time_machine.travel(datetime(2025, 1, 3, 12)) as clock:
        yield lambda *day: clock.move_to(datetime(*day, 12))


async def subscribe(pilot):
    await key(pilot, "cagu<enter>")
    await until(pilot, "In hand")
    await key(pilot, f"<tab>1<tab>1<tab>2025-01{TO_JOINED_JULY} ")
    await until(pilot, "v.1:no.7 (July/Aug. 2025)")
    assert "v.2:no.2 (Feb. 2026)" in screen_text(pilot.app)
    assert "$" not in screen_text(pilot.app)
    await key(pilot, "<ctrl+s>")
    await until(pilot, "Routing list")
    await key(pilot, "<tab>" * 5 + "Ana; Luis" + "<tab>" * 4 + "<right><ctrl+s>")
    await until(pilot, "Holdings: none yet")


async def test_two_years_of_a_monthly(catalogue, on, asiento):
    put(catalogue, JOURNAL)
    async with Asiento(catalogue, SerialsScreen()).run_test(size=(80, 24)) as pilot:

        async def to_menu():
            while not isinstance(pilot.app.screen, SerialsScreen):
                await key(pilot, "<escape>")
                await pilot.pause()

        async def claim(letter):
            await to_menu()
            await key(pilot, "l")
            await until(pilot, "due now")
            await key(pilot, "p")
            await until(pilot, "Dear supplier")
            assert letter in screen_text(pilot.app)
            assert "v.1:no.3" in screen_text(pilot.app)
            await to_menu()
            await key(pilot, "c")

        await subscribe(pilot)
        await key(pilot, "<escape>")
        letters = {(2025, 4): "First", (2025, 5): "Second", (2025, 6): "Third", (2025, 7): "We now cancel"}
        for year, month in ((y, m) for y in (2025, 2026) for m in range(1, 13) if m != 8):
            on(year, month, 1 + month % 12)
            if (year, month) != (2025, 3):
                # March is proposed until April has come.
                await key(pilot, "9770185017009<enter>" + "<down>" * ((year, month) == (2025, 4)) + "<enter>")
                await until(pilot, f"{year}-{month:02d}-{1 + month % 12:02d}")
                await key(pilot, "<escape>")
            if letter := letters.get((year, month)):
                await claim(letter)

        await to_menu()
        await key(pilot, "b")
        await until(pilot, "lacks 1")
        await key(pilot, "<enter>y")
        await until(pilot, "at the binder since")
        await key(pilot, "<enter>T-1<ctrl+s>")
        await until(pilot, lambda: copies_of(catalogue, 1))
        await to_menu()
        await key(pilot, "c<enter>")
        await until(pilot, "Holdings: v.1:no.1-2 (2025), v.1:no.4 (2025)-v.2 (2026)")
        lines = [" ".join(line.split()) for line in screen_text(pilot.app).splitlines()]
        assert "2025 ■ ■ × ■ ■ ■ ■ ■ ■ ■ ■" in lines
        assert "2026" + " ●" * 11 in lines

    (bound,) = copies_of(catalogue, 1)
    assert (bound.copy.call_number, bound.copy.barcode) == ("P 12 v.1 (2025)", "T-1")
    lost = asiento("serial", "show", "1", "--json").json["issues"][2]
    assert (lost["state"], len(lost["claims"])) == ("given up", 4)


async def test_an_article_a_duplicate_an_odd_issue_and_undoing(catalogue, on):
    put(catalogue, JOURNAL)
    async with Asiento(catalogue, SerialsScreen()).run_test(size=(80, 24)) as pilot:
        await subscribe(pilot)
        await key(pilot, "<enter>")
        await until(pilot, "Route it to: Ana; Luis")
        await key(pilot, "<enter>y")
        await until(pilot, "Duplicates: 1")
        await key(pilot, "o1:x y z<ctrl+s>")
        await until(pilot, "more numbers")
        await key(pilot, "<ctrl+a>1:3<ctrl+s>")
        await until(pilot, "Holdings: v.1:no.1 (2025), no.3")
        await key(pilot, "<ctrl+z>")
        await until(pilot, lambda: ", no.3" not in screen_text(pilot.app))
        await key(pilot, "<home>a")
        await until(pilot, "Journal article")
        await key(pilot, "Ríos de llanura<ctrl+s>")
        await until(pilot, lambda: records.find(catalogue, 2))
        await until(pilot, "last saved")
        await key(pilot, "Lagunas costeras<ctrl+s>")
        await until(pilot, lambda: records.find(catalogue, 3))
    host = records.get(catalogue, 2).record.first("773")
    assert records.get(catalogue, 3).record.first("773") == host
    assert "Revista del [agua]" in host.get("t")
    assert host.get("g").startswith("vol. 1, no. 1 (Jan. 2025)")


async def test_the_menus_of_a_library_without_journals_in_spanish(catalogue):
    set_language("es")
    async with Asiento(catalogue, SerialsScreen()).run_test(size=(80, 24)) as pilot:
        for says in ("Ninguna revista", "No falta", "nada listo", "Ninguna suscripción"):
            await key(pilot, "<enter>")
            await until(pilot, says)
            await key(pilot, "<escape><down>")


async def test_an_index_is_given_a_pattern_and_received(catalogue, on):
    put(catalogue, JOURNAL)
    async with Asiento(catalogue, SerialsScreen()).run_test(size=(80, 24)) as pilot:
        await subscribe(pilot)
        await key(pilot, "m" + "<down>" * 4 + "<enter>")
        await until(pilot, "In hand")
        await key(pilot, "<tab>1<tab><tab>2025-12")
        await until(pilot, "v.2 (Dec. 2026)")
        await key(pilot, "<ctrl+s>")
        await until(pilot, "Index v.1 (Dec. 2025)")
        await key(pilot, "<enter>")
        await until(pilot, "Holdings: Indexes: v.1 (2025)")


async def test_a_new_title_goes_straight_on_to_its_pattern_and_has_no_copy(catalogue):
    async with Asiento(catalogue, SerialsScreen()).run_test(size=(80, 24)) as pilot:
        await key(pilot, "c<ctrl+n>Boletín de botánica<ctrl+s>")
        await until(pilot, "In hand")
    assert (records.count(catalogue), copies_of(catalogue, 1)) == (1, [])
