import pytest

from tests.support import put
from tests.workstation.search.library import book
from workstation.search import narrowing
from workstation.search.consultation import Request, consult
from workstation.search.related import related
from workstation.search.selection import select
from workstation.store import records
from workstation.store.documents import directory

SET = "300 ## $a 3 v."
RULFO = "100 1# $a Rulfo, Juan"


@pytest.mark.parametrize(
    ("whole", "part", "stranger"),
    [
        (book("Actas"), book("Ponencia", "773 0# $t Actas $w 1"), book("Actas")),
        (
            book("Actas", "001 a7", "003 UY"),
            book("Ponencia", "773 0# $w (UY)a7"),
            book("Actas", "001 a8", "003 UY"),
        ),
        (
            book("CRS reports", "035 ## $a (OCoLC)ocm00012"),
            book("Report", "773 08 $t CRS reports (Library) $w (OCoLC)12"),
            book("CRS reports", "035 ## $a (OCoLC)13"),
        ),
        (
            book("Antología", "020 ## $a 9780307474728 (rústica)"),
            book("Cuento", "773 0# $t Antología $z 0-307-47472-0"),
            book("Antología"),
        ),
        (
            book("Cuentos : $b selección", RULFO),
            book("Luvina", "773 0# $a Rulfo, Juan. $t Cuentos."),
            book("Cuentos", "100 1# $a Quiroga, Horacio"),
        ),
        (
            book("Historia general", SET),
            book("La colonia", "490 1# $a Historia general ; $v 2"),
            book("Historia general"),
        ),
        (
            book("Obras", RULFO, SET),
            book("Pedro Páramo", "800 1# $a Rulfo, Juan. $t Obras ; $v 2"),
            book("Obras", "100 1# $a Paz, Octavio", SET),
        ),
        (book("Obras", RULFO, SET), book("Obras. $n Tomo 2", RULFO), book("Obras", "100 1# $a Paz, O.", SET)),
        (book("Obras", RULFO, SET), book("Obras : $b tomo 2", RULFO), book("Obras : $b novela", RULFO)),
        (book("Obras", RULFO, SET), book("Obras, Vol. II", RULFO), book("Obras", RULFO)),
        (book("Trilogía", "774 0# $t Primera $w x1"), book("Primera", "001 x1"), book("Primera", "001 x2")),
    ],
)
def test_a_whole_and_its_part_lead_to_each_other(catalogue, whole, part, stranger):
    put(catalogue, whole, part, stranger)
    leads = {
        number: [list(related(catalogue, records.get(catalogue, number), way)) for way in ("whole", "part")]
        for number in (1, 2, 3)
    }
    assert leads == {1: [[], [2]], 2: [[1], []], 3: [[], []]}


def test_a_control_number_is_not_taken_for_a_record_number(catalogue):
    put(catalogue, book("Poemas"), book("Actas", "001 1"), book("Ponencia", "773 0# $t Actas $w 1"))
    assert list(related(catalogue, records.get(catalogue, 3), "whole")) == [2]
    assert list(related(catalogue, records.get(catalogue, 1), "part")) == []


def test_they_are_shown_and_offered(catalogue, asiento):
    put(catalogue, book("Actas"), *(book(f"Ponencia {n}", "773 0# $t Actas $w 1") for n in range(7)))
    assert "Part of    Actas (record 1)" in asiento("show", 2).out
    assert all(text in asiento("show", 1).out for text in ("Ponencia 0 (record 2)", "and 2 more"))
    (parts,) = narrowing.relatives(catalogue, records.get(catalogue, 1))
    assert list(consult(catalogue, Request(limits=(parts.condition,))).numbers(None)) == list(range(2, 9))


def test_readers_see_and_type_the_name_of_a_branch(catalogue, asiento):
    directory.put(catalogue, directory.Branch("N1", "Biblioteca Norte"))
    put(catalogue, book("Uno", "852 ## $b N1 $p 1"), book("Dos", "852 ## $b Sur $p 2"))
    assert "1, Biblioteca Norte" in asiento("show", 1).out
    assert "[1, Biblioteca Norte]" in asiento("search", "uno").out
    assert asiento("show", 1, "--json").json["copies"][0]["branch"] == "N1"
    offers = narrowing.narrowings(catalogue, consult(catalogue, Request()), "branch")
    assert [offer.text for offer in offers] == ["Biblioteca Norte", "Sur"]
    assert (
        list(select(catalogue, "branch = biblioteca norte")) == list(select(catalogue, "branch = n1")) == [1]
    )
