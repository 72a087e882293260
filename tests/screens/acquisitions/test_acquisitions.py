import lzma
from datetime import date

import pytest

from screens.acquisitions.copies import CopiesScreen
from screens.acquisitions.orders import OrdersScreen
from screens.acquisitions.screen import AcquisitionsScreen
from screens.acquisitions.shelves import ShelfScreen
from screens.acquisitions.unsettled import UnsettledScreen
from screens.app import Asiento
from tests.support import ROOT, put, screen_text, type_text, until
from workstation.acquisitions import funds, limits, ordering, parties
from workstation.holdings.copies import find_copies
from workstation.record.copies import Copy, copies
from workstation.store import records
from workstation.store.acquisitions import orders
from workstation.store.catalogue import Catalogue
from workstation.store.documents import directory


async def fill(pilot, opens, *values):
    """Key a form's first fields, one value each, and save it."""
    await until(pilot, opens)
    for value in values:
        await type_text(pilot, value)
        await pilot.press("tab")
    await pilot.press("ctrl+s")


async def go(pilot, line, title):
    await until(pilot, "Find a copy")
    await pilot.press("home", *["down"] * line, "enter")
    await until(pilot, title)


async def test_a_year_of_one_branch(catalogue):
    def figures(year=None):
        fund = funds.statement(catalogue, "CEN", year)
        return fund.spent, fund.committed, fund.available, fund.returned

    async with Asiento(catalogue, AcquisitionsScreen()).run_test(size=(80, 24)) as pilot:
        await go(pilot, 1, "There is no branch yet")
        await pilot.press("n")
        await fill(pilot, "Address", "CEN", "Central")
        await until(pilot, "Funds of")
        await pilot.press("g")
        await fill(pilot, "Amount", "1000.00")
        await until(pilot, "1,000.00")
        await pilot.press("escape")
        await go(pilot, 2, "There is no supplier yet")
        await pilot.press("n")
        await fill(pilot, "Days to deliver", "LIB", "Librería")
        await until(pilot, lambda: directory.suppliers(catalogue) and "Payments" in screen_text(pilot.app))
        await pilot.press("escape")

        await go(pilot, 0, "Nothing is on order")
        await pilot.press("n")
        await fill(pilot, "Unit cost", "Los de [abajo]", "", "", "", "CEN", "LIB", "3", "120.00")
        await until(pilot, "0/3")
        assert figures() == (0, 36_000, 64_000, 0)
        await pilot.press("r")
        await fill(pilot, "Barcode", "2", "125.50", "A-10")
        await until(pilot, "Publisher")
        assert "Los de [abajo]" in screen_text(pilot.app)
        assert figures() == (25_100, 12_000, 62_900, 0)
        assert [copy.inventory for copy in copies(records.get(catalogue, 1).record) if not copy.status] == [
            "1",
            "2",
        ]
        await pilot.press("escape")

        await until(pilot, "2/3")
        await pilot.press("n")
        await fill(pilot, "Unit cost", "Atlas del mundo", "", "", "", "CEN", "LIB", "1", "700.00")
        await until(pilot, "629.00")
        assert "Atlas del mundo" in screen_text(pilot.app) and len(orders.with_status(catalogue)) == 1
        await pilot.press("escape", "y")
        await until(pilot, "2/3")
        await pilot.press("escape")

        await go(pilot, 1, "Funds of")
        await pilot.press("c")
        await until(pilot, "629.00 returns")
        await pilot.press("y")
        await until(pilot, f"Funds of {date.today().year + 1}")
    assert figures(date.today().year) == (25_100, 12_000, 0, 62_900)
    assert figures() == (0, 12_000, 0, 0)


async def test_ordering_a_work_that_is_held_asks_first(catalogue):
    put(catalogue, "245 14 $a Los de abajo.\n852 ## $b SUR $p 41")
    parties.save_branch(catalogue, directory.Branch("CEN", "Central"))
    parties.save_supplier(catalogue, directory.Supplier("LIB", "Librería"))
    funds.grant(catalogue, "CEN", 10_000)
    async with Asiento(catalogue, OrdersScreen()).run_test(size=(80, 24)) as pilot:
        await pilot.press("n")
        await fill(pilot, "Unit cost", "Los de abajo", "", "", "", "", "LIB", "1", "50")
        await until(pilot, "Copies held: SUR 41")
        assert orders.with_status(catalogue) == []
        await pilot.press("down", "enter")
        await until(pilot, "0/1")
    assert (orders.get(catalogue, 1).record, records.count(catalogue)) == (1, 1)


async def test_a_copy_is_added_from_its_record_and_a_taken_number_keeps_the_form(catalogue):
    put(catalogue, "245 00 $a Tala.\n852 ## $h 861 MIS $p 7")
    async with Asiento(catalogue, CopiesScreen(1)).run_test(size=(80, 24)) as pilot:
        await until(pilot, "861 MIS")
        await pilot.press("n")
        await fill(pilot, "Held as", "7")
        await until(pilot, "Inventory number 7 is on two copies")
        await pilot.press("shift+tab", "end", "0", "ctrl+s")
        await until(pilot, "Form held")
    assert copies(records.get(catalogue, 1).record)[1] == Copy("70", call_number="861 MIS")


async def test_scans_arrive_whole_outlast_the_screen_and_are_compared(catalogue):
    put(catalogue, "245 00 $a Tala [1938].\n852 ## $p 1", "245 00 $a Mensagem.\n852 ## $p 2")
    async with Asiento(catalogue, ShelfScreen()).run_test(size=(80, 24)) as pilot:
        await pilot.press("1", "enter", "9", "9", "enter")
        await until(pilot, "Not in the catalogue")
    async with Asiento(catalogue, ShelfScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Tala [1938]")
        await pilot.press("ctrl+s")
        await fill(pilot, "From")
        await until(pilot, "Not on the shelf (1)")
        assert "Mensagem" in screen_text(pilot.app)


@pytest.mark.file_only
async def test_repeated_barcodes_and_unknown_statuses_are_settled_on_screen(catalogue_path):
    frozen = ROOT / "tests" / "workstation" / "holdings" / "format-1-copies.asiento.xz"
    catalogue_path.write_bytes(lzma.decompress(frozen.read_bytes()))
    with Catalogue.open(catalogue_path) as catalogue:
        async with Asiento(catalogue, UnsettledScreen()).run_test(size=(80, 24)) as pilot:
            await until(pilot, "more than one copy: 1 (390)")
            await pilot.press("enter")
            for barcode in ("391", "392"):
                await until(pilot, "Barcode 390 is already")
                await pilot.press("enter")
                await fill(pilot, "Held as", "", "", "", barcode)
                await until(pilot, lambda barcode=barcode: find_copies(catalogue, barcode))
            await until(pilot, "not 'banana'")
            await pilot.press("enter")
            await fill(pilot, "Held as", "", "", "", "", "", "lost")
            await until(pilot, "No copy needs settling")
        assert [known.copy.inventory for known in find_copies(catalogue, "391")] == ["001"]


async def test_labels_are_printed_for_the_marked_copies(catalogue):
    put(catalogue, "245 00 $a Tala.\n" + "".join(f"852 ## $h 861 $p A{n}\n" for n in (1, 2, 3)))
    async with Asiento(catalogue, CopiesScreen(1, 2)).run_test(size=(80, 24)) as pilot:
        await until(pilot, "A3")
        await pilot.press("space", "home", "space", "l")
        await until(pilot, "A1, A3")
        await pilot.press("down", "enter")
        await until(
            pilot, lambda: "Inv. A3" in screen_text(pilot.app) and "Sheet" not in screen_text(pilot.app)
        )
        assert "Inv. A1" in screen_text(pilot.app) and "A2" not in screen_text(pilot.app)


async def test_suggestions_become_one_order_that_is_approved_paid_and_received(catalogue):
    parties.save_branch(catalogue, parties.Branch("CEN", "Central"))
    parties.save_supplier(catalogue, parties.Supplier("LIB", "Librería", discount=1000))
    funds.grant(catalogue, "CEN", 100_000)
    limits.change(catalogue, "500", "50%")
    for title in ("Tala", "Lagar"):
        ordering.suggest(catalogue, orders.Order(title=title))
    async with Asiento(catalogue, OrdersScreen()).run_test(size=(80, 24)) as pilot:
        await until(pilot, "Tala")
        await pilot.press("ctrl+a", "enter")
        await fill(pilot, "Unit cost", "", "", "", "", "CEN", "LIB", "", "300")
        await fill(pilot, "Another title for order 1", *[""] * 7, "400")
        await until(pilot, "370.00 left of 1,000.00")
        await pilot.press("p")
        await until(pilot, "for 630.00? Titles: 2")
        await pilot.press("y", "m", "i")
        await fill(pilot, "Invoice for 2 titles", "F-1")
        await until(pilot, lambda: funds.statement(catalogue, "CEN").spent == 63_000)
        await until(pilot, "(with 1) Lagar")
        await pilot.press("m", "r")
        await fill(pilot, "Delivery of 2 titles")
        await until(pilot, "Publisher")
        await pilot.press("escape")
        await until(pilot, "Catalogue the next title")
        await pilot.press("n")
        await until(pilot, "Nothing is on order")

        await pilot.press("o")
        await fill(pilot, "Volumes a year", "Letras mexicanas", "", "LIB", "2", "", "50")
        await until(pilot, "0 of 2 expected")
        await pilot.press("r")
        await fill(pilot, "Volume received", "Confabulario")
        await until(pilot, "Publisher")
        await pilot.press("escape")
        await until(pilot, "1 of 2 expected")
        await pilot.press("w")
        await fill(pilot, "Renew: Letras", "3")
        await until(pilot, "0 of 3 expected")
    fund = funds.statement(catalogue, "CEN")
    assert (fund.spent, fund.committed) == (67_500, 13_500)
