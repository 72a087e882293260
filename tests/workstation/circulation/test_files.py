from datetime import datetime

import openpyxl
import pytest

from tests.lending_support import on, work
from tests.support import put
from workstation.circulation import accounts, readers, sheets
from workstation.circulation.lending import lend

SCHOOL = """Alumnos 2026;;;;;
Nº de carné;Apellido paterno;Apellido materno;Nombre(s);Tipo;Correo electrónico;Vence;Turno
0071;Muñoz;Peña;José;Alumno;jose@example.org;30/06/2027;M
0072;Núñez;;Ana;ALUMNO;;01/02/2027;V
0073;Mal;;Correo;Alumno;sin arroba;;
0072;Otra;;Persona;Alumno;;;
"""


@pytest.fixture
def saved(tmp_path):
    def save(text, encoding="utf-8"):
        (path := tmp_path / "sheet.csv").write_bytes(text.encode(encoding))
        return path

    return save


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_readers_come_from_a_sheet_as_a_school_saves_it(catalogue, asiento, saved, encoding):
    assert asiento("reader", "import", saved(SCHOOL, encoding), "--dry-run", "--json").json["added"] == 2
    assert readers.count(catalogue) == 0
    result = asiento("reader", "import", saved(SCHOOL, encoding))
    assert [(one.card, one.name, one.category, one.expires) for one in readers.find(catalogue)] == [
        ("0071", "Muñoz Peña, José", "Alumno", "2027-06-30"),
        ("0072", "Núñez, Ana", "Alumno", "2027-02-01"),
    ]
    assert result.status == 1 and "not an e-mail" in result.out and "Row 4 has the same card" in result.out
    assert "New categories: Alumno. Left out: Turno." in result.err


def test_importing_again_updates_even_where_a_workbook_dropped_the_zeros(catalogue, asiento, saved, tmp_path):
    asiento("reader", "import", saved(SCHOOL))
    book = openpyxl.Workbook()
    book.active.append(["Card", "Name", "E-mail", "Expires"])
    book.active.append([71, "Muñoz Peña, José", None, datetime(2028, 3, 4)])
    book.save(tmp_path / "again.xlsx")
    outcomes = [
        asiento("reader", "import", tmp_path / "again.xlsx", "--json").json["rows"][0]["outcome"]
        for _ in "ab"
    ]
    again = readers.reader(catalogue, "0071")
    assert (outcomes, again.email, again.expires) == (
        ["updated", "unchanged"],
        "jose@example.org",
        "2028-03-04",
    )


def test_what_is_ambiguous_is_asked(catalogue, asiento, saved):
    sheet = saved("Folio,Name,Expires\n1,Ana,03/04/2027\n")
    assert "--column" in asiento("reader", "import", sheet).err
    assert "day or the month" in asiento("reader", "import", sheet, "--column", "folio=card").err
    asiento("reader", "import", sheet, "--column", "folio=card", "--dates", "mdy")
    assert readers.reader(catalogue, "1").expires == "2027-03-04"


@pytest.mark.parametrize(
    "typed",
    [
        "2026-03-17",
        "17/3/26",
        "17.03.2026",
        "17-mar-26",
        "17 de marzo de 2026",
        "March 17, 2026",
        "46098",
        "20260317",
        "2026-03-17 00:00:00",
    ],
)
def test_dates_as_people_type_them(typed):
    assert sheets.date_in(typed, "dmy") == "2026-03-17"


def test_offline_work_is_posted_by_its_dates_and_only_once(library, asiento, saved):
    lend(library, "R2", "103", on("03-02"))
    readers.suspend(library, "R3", "2026-12-31")
    noted = saved(
        "Fecha;Carné;Ejemplar\n23/03/2026;;102\n02/03/2026;T1;102\n05/03/2026;R3;103\n"
        "06/03/2026;S1;101\n06/03/2026;;101\n06/03/2026;S1;101\n09/03/2026;XX;104\n09/03/2026;S1;999\n31/02/2026;S1;104\n"
    )

    def post(*options):
        return [row["outcome"] for row in asiento("loan", "post", noted, "--json", *options).json["rows"]]

    posted = ["returned", "lent", "lent", "lent", "returned", "lent", *["refused"] * 3]
    assert (post("--dry-run"), len(accounts.loans_out(library))) == (posted, 1)
    assert (post(), post()) == (posted, ["skipped"] * 6 + ["refused"] * 3)
    out = [(one.item.code, one.reader.card, one.loan.due) for one in accounts.loans_out(library)]
    assert (out, accounts.account(library, "T1").owes) == (
        [("103", "R3", "2026-03-19"), ("101", "S1", "2026-03-20")],
        200,
    )
    assert "Suspended until" in asiento("loan", "log").out


def test_a_bare_list_with_spaces_and_thousands_marks_is_posted(library, asiento, saved):
    put(library, work("Aura", ("1000", "CEN")))
    assert asiento("loan", "post", saved("2026-03-02, S1, 1.000\n2026-03-02, T1, 101.0\n")).status == 0
    assert [one.item.code for one in accounts.loans_out(library)] == ["1000", "101"]
