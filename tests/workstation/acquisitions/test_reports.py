import subprocess
from dataclasses import replace

import pytest

from tests.support import judge
from workstation.acquisitions import funds, ordering, receiving
from workstation.store.acquisitions.orders import Order


@pytest.fixture(autouse=True)
def ordered(library):
    funds.grant(library, "SUR", 50_000)
    order = Order(title="Los de <b>abajo</b>", branch="CEN", supplier="LIB", copies=3, unit_cost=12_000)
    ordering.place(library, replace(order, date="2020-01-01"))
    ordering.place(library, replace(order, title="Balún-Canán", branch="SUR", copies=2, unit_cost=5_000))
    receiving.receive(library, 1, count=2, unit_cost=12_550, invoice="A-10")
    receiving.receive(library, 2, count=1, invoice="A-11")


def words(result):
    assert result.status == 0, result.err
    return " ".join(result.out.split())


def test_payments_have_subtotals_by_branch(asiento):
    text = words(asiento("supplier", "payments"))
    assert "Librería [del] Centro" in text
    assert "Subtotal, CEN 2 251.00" in text and "Subtotal, SUR 1 50.00" in text and "Total 3 301.00" in text
    assert "nothing to list" in words(asiento("supplier", "payments", "--to", "2019-01-01"))


def test_statements_show_figures_and_movements(asiento):
    text = words(asiento("fund", "statement"))
    assert "CEN 1,000.00 0.00 251.00 120.00 629.00 0.00" in text
    assert "Price difference 1 A-10 11.00" in text


def test_only_late_orders_are_listed_and_claimed(asiento):
    for text in (words(asiento("order", "late")), words(asiento("order", "letter", "--reminder"))):
        assert "Los de <b>abajo</b>" in text and "2020-01-16" in text and "Balún" not in text


def test_new_acquisitions_are_by_branch(asiento):
    text = words(asiento("order", "arrivals"))
    assert (
        text.index("Biblioteca Central")
        < text.index("abajo")
        < text.index("Biblioteca Sur")
        < text.index("Balún")
    )


def test_each_order_letter_has_its_page(asiento, tmp_path):
    asiento("--lang", "es", "order", "letter", 1, 2, "-o", tmp_path / "cartas.pdf")
    text = subprocess.check_output([judge("pdftotext"), tmp_path / "cartas.pdf", "-"], text=True)
    first, second, _end = text.split("\f")
    assert "Estimado proveedor" in first and "360.00" in first and "Balún-Canán" in second
