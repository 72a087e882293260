"""What is printed as held, and labels for single copies."""

import pytest

from tests.support import put
from workstation.acquisitions import ordering, receiving
from workstation.acquisitions.ordering import Order


@pytest.fixture
def stocked(library):
    put(
        library,
        "245 00 $a Tala.\n852 ## $h 861 $p A11\n852 ## $h 999 $p A22 $x status: lost\n852 ## $h 861 $p A33",
        "245 00 $a Mensagem.\n852 ## $h 869 $p A44 $x status: withdrawn",
    )
    wanted = Order(title="Rayuela", branch="CEN", supplier="LIB", unit_cost=100, copies=2, date="2020-01-01")
    ordering.place(library, wanted)
    return library


@pytest.mark.parametrize(
    "command", ["print cards", "print labels pocket", "print bulletin --since 2020", "index shelf"]
)
def test_only_what_is_held_gets_a_card_a_label_or_a_place_among_the_new(stocked, asiento, command):
    printed = asiento(*command.split()).out
    assert "Tala" in printed
    assert [absent for absent in ("Rayuela", "Mensagem", "A22", "999") if absent in printed] == []


@pytest.mark.parametrize("kind", ["title", "author", "date", "descriptor"])
def test_an_index_gives_the_copies_held_and_says_why_a_work_has_none(stocked, asiento, kind):
    printed = " ".join(asiento("index", kind).out.split())
    assert "Inv. A11, A33" in printed and "Withdrawn" in printed and "On order" in printed
    assert [absent for absent in ("A22", "A44", "869") if absent in printed] == []


def test_labels_for_chosen_copies_and_for_those_received_since_a_day(stocked, asiento):
    printed = asiento("print", "labels", "pocket", "--copy", "a33").out
    assert "A33" in printed and "A11" not in printed
    assert "on order" in asiento("print", "labels", "pocket", "--copy", "id:5").err
    receiving.receive(stocked, 1, count=1, date="2998-01-01")
    receiving.receive(stocked, 1, date="2999-01-01")
    printed = asiento("print", "labels", "pocket", "--received-since", "2999").out
    assert printed.count("Inv.") == 1 and "Inv. 2" in printed
    assert "Rayuela" in asiento("print", "bulletin", "--since", "2998").out
    assert asiento("print", "labels", "spine", "--copy", "nothing").status == 2
