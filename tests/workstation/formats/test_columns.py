"""Columns judged by their values, names by their column, and rows that are copies of one title."""

import pytest

from tests.workstation.formats.samples import read
from workstation.formats.files import read_file
from workstation.intake.files import first_items
from workstation.record import summary
from workstation.record.copies import copies


def sheet(tmp_path, heading, *cells):
    return read(tmp_path, f"Title\t{heading}\n" + "".join(f"Work {n}\t{c}\n" for n, c in enumerate(cells)))


@pytest.mark.parametrize(
    ("heading", "cells", "line"),
    [
        ("publication_year", ["2019"], "260 ## $c 2019."),
        ("datePublished", ["2019-03-05"], "260 ## $c 2019."),
        ("yr_pub", ["2019"], "260 ## $c 2019."),
        ("Col C", ["2019", "1987", "2003"], "260 ## $c 2019."),
        ("Fecha de ingreso", ["2019", "1987", "2003"], "590 ## $a Fecha de ingreso: 2019"),
        ("Col C", ["1901", "1902", "1903"], "590 ## $a Col C: 1901"),
        ("Ref", ["978-0-306-40615-7"], "020 ## $a 9780306406157"),
        ("Barcode", ["9780306406157"], "020 ## $a 9780306406157"),
        ("identifiers", ["isbn:9780306406157"], "020 ## $a 9780306406157"),
        ("Ref", ["0378-5955"], "022 ## $a 0378-5955"),
        ("Ref", ["10.5555/vw.1"], "024 7# $a 10.5555/vw.1 $2 doi"),
        ("Ref", ["https://a.example/1"], "856 4# $u https://a.example/1"),
        ("Cover", ["https://a.example/1"], "590 ## $a Cover: https://a.example/1"),
        ("Autor (código)", ["111; 222"], "590 ## $a Autor (código): 111; 222"),
        ("Editor", ["Ediciones del Valle"], "260 ## $b Ediciones del Valle."),
        ("Descripción", ["120 p. ; 21 cm"], "300 ## $a 120 p. ; 21 cm"),
        ("Donado por", ["Prado, Elena"], "590 ## $a Donado por: Prado, Elena"),
        ("Tomo", ["2"], "245 00 $a Work 0. $n Vol. 2."),
        ("Keywords", ["Water, drinking", "salt; wells"], "650 #4 $a Water, drinking"),
    ],
)
def test_a_column_is_judged_by_its_values(tmp_path, heading, cells, line):
    assert line in sheet(tmp_path, heading, *cells).lines


def test_the_year_is_preferred_to_a_date_before_it(tmp_path):
    (record,) = read(tmp_path, "Fecha,Título,Año\n2021-01-19,Obra,1967\n").records
    assert summary.year(record) == 1967


@pytest.mark.parametrize(
    ("others", "authors", "doubted"),
    [
        (["Octavio Paz", "Juan Rulfo"], ["Prado, Elena", "Miller, Ruth"], False),
        (["Paz, Octavio", "Rulfo, Juan"], ["Elena Prado, Ruth Miller"], False),
        (["Paz, Octavio", "Juan Rulfo"], ["Prado, Elena", "Miller, Ruth"], True),
        ([], ["Prado, Elena", "Miller, Ruth"], True),
    ],
)
def test_a_column_settles_what_a_cell_cannot(tmp_path, others, authors, doubted):
    # The rows that tell come long after the one in doubt.
    outcome = sheet(tmp_path, "Author", "Elena Prado, Ruth Miller", *["Homer"] * 300, *others)
    assert summary.authors(outcome.records[0]) == authors
    assert ("names-unclear" in outcome.repairs) == doubted


def test_conjunctions_with_nothing_between_them(tmp_path):
    (record,) = sheet(tmp_path, "Author", "Octavio Paz and , and Juan Rulfo").records
    assert summary.authors(record) == ["Paz, Octavio", "Rulfo, Juan"]


def test_a_column_of_surnames_first_without_commas(tmp_path):
    outcome = sheet(tmp_path, "Autor", "King Stephen", "Paz Octavio", "García Márquez Gabriel")
    assert [summary.authors(record) for record in outcome.records] == [
        ["King, Stephen"], ["Paz, Octavio"], ["García Márquez, Gabriel"],
    ]  # fmt: skip


def test_rows_of_one_title_are_its_copies_wherever_they_stand(tmp_path):
    outcome = read(
        tmp_path,
        "N°;Título;Año;Inventario;Estado;Precio\n"
        "1;Aura;1962;10;Bueno;5\n2;Aura;1994;11;;\n3;Ficciones;1944;12;;\n4;AURA;1962;13;Baja;7\n",
    )
    held = [[(copy.inventory, copy.status) for copy in copies(record)] for record in outcome.records]
    assert held == [[("10", ""), ("13", "withdrawn")], [("11", "")], [("12", "")]]
    assert {"590 ## $a Precio: 5", "590 ## $a Precio: 7", "852 ## $p 10 $x Estado: Bueno"} <= set(
        outcome.lines
    )


def test_records_with_their_own_numbers_stay_apart(tmp_path):
    assert read(tmp_path, "Control number,Title,Barcode\n1,Aura,A\n2,Aura,B\n").titles == ["Aura", "Aura"]


@pytest.mark.parametrize(("heading", "count"), [("Ejemplares", 3), ("Ejemplar", 0)])
def test_a_count_of_copies(tmp_path, heading, count):
    assert len(copies(sheet(tmp_path, heading, "3").records[0])) == count


def test_a_class_number_is_not_repeated_in_the_call_number(tmp_path):
    outcome = read(tmp_path, "Title,Call number,Dewey,Barcode\nWells,628 PRA,628,A; B\n")
    assert [copy.call_number for copy in copies(outcome.records[0])] == ["628 PRA", "628 PRA"]
    assert "082 04 $a 628" in outcome.lines


def test_a_preview_looks_less_far_ahead_than_the_import(tmp_path):
    rows = "".join(f"Work {number % 2500},B{number}\n" for number in range(2501))
    (tmp_path / "long").write_text(f"Title,Barcode\n{rows}")
    reading = read_file(tmp_path / "long")
    assert len(copies(first_items(reading)[0].record)) == 1
    assert len(copies(next(iter(reading)).record)) == 2
    assert sum(str(said).startswith("Columns") for said in reading.assumptions) == 1
