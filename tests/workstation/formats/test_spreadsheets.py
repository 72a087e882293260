import csv
import io
from datetime import datetime

import pytest
from openpyxl import Workbook, load_workbook

from tests.workstation.formats.samples import BOOKS, read, written
from workstation.errors import AsientoError
from workstation.formats.mapping.names import names_in
from workstation.formats.mapping.roles import role_of_heading, role_title
from workstation.formats.source import Layout
from workstation.formats.tables.sheets import read_rows
from workstation.formats.tables.writing import EXPORTED_ROLES
from workstation.language import set_language
from workstation.record import summary
from workstation.record.copies import Copy, copies
from workstation.record.marc import Record


def workbook(**sheets):
    book = Workbook()
    book.remove(book.active)
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(buffer := io.BytesIO())
    return buffer.getvalue()


@pytest.mark.parametrize("separator", ",;\t|")
@pytest.mark.parametrize("headings", ["Title Author(s) Year", "TITULO autores AÑO", "Título Autoria Ano"])
def test_any_separator_and_language(tmp_path, separator, headings):
    text = io.StringIO()
    rows = [["Libros, folletos; 2020"], [], headings.split(), ['Uno, dos; "tres"', "Paz, Octavio", "1950"]]
    csv.writer(text, delimiter=separator).writerows(rows)
    (record,) = read(tmp_path, text.getvalue()).records
    found = summary.title(record), summary.authors(record), summary.year(record)
    assert found == ('Uno, dos; "tres"', ["Paz, Octavio"], 1950)


@pytest.mark.parametrize(
    ("cell", "names"),
    [
        ("Gabriel García Márquez", ["García Márquez, Gabriel"]),
        ("Jorge Luis Borges y Adolfo Bioy Casares", ["Borges, Jorge Luis", "Bioy Casares, Adolfo"]),
        ("José Ortega y Gasset", ["Ortega y Gasset, José"]),
        ("Ortega y Gasset, José", ["Ortega y Gasset, José"]),
        ("Miguel de Cervantes Saavedra", ["Cervantes Saavedra, Miguel de"]),
        ("Machado de Assis", ["Assis, Machado de"]),
        ("Carlos Drummond de Andrade", ["Andrade, Carlos Drummond de"]),
        ("João Cabral de Melo Neto", ["Melo Neto, João Cabral de"]),
        ("Edgar Allan Poe", ["Poe, Edgar Allan"]),
        ("Ursula K. Le Guin; Martin Luther King Jr.", ["Le Guin, Ursula K.", "King, Martin Luther, Jr."]),
        ("J.R.R. Tolkien & Xiaoyang Sean Wang", ["Tolkien, J.R.R.", "Wang, Xiaoyang Sean"]),
        ("Juan Rulfo, Octavio Paz", ["Rulfo, Juan", "Paz, Octavio"]),
        ("Alonso Pérez, Juan Manuel", ["Alonso Pérez, Juan Manuel"]),
        ("Smith JA, Jones B, et al.", ["Smith, JA", "Jones, B"]),
        ("Smith, J., Jones, A. B.", ["Smith, J.", "Jones, A. B."]),
        ("cohen,c.b. and reshotko,e.", ["cohen, c.b.", "reshotko, e."]),
        ("Rulfo, Juan, 1917-1986 / Homero", ["Rulfo, Juan, 1917-1986", "Homero"]),
        ("Ministerio de Educación y Cultura", ["Ministerio de Educación y Cultura"]),
        ("GARCIA MARQUEZ GABRIEL; Rulfo Juan", ["GARCIA MARQUEZ, GABRIEL", "Rulfo, Juan"]),
        ("George Lucas", ["Lucas, George"]),
        ("Brian Herbert, Kevin J. Anderson", ["Herbert, Brian", "Anderson, Kevin J."]),
        ("Prado E., Miller R.T.", ["Prado, E.", "Miller, R.T."]),
        ("Vega A, de la Cruz MJ, Baker JW.", ["Vega, A", "de la Cruz, MJ", "Baker, JW"]),
        ("Baker J.W., Jr., van Dijk P.-J.", ["Baker, J.W., Jr.", "van Dijk, P.-J."]),
        ("Vega A, Baker JW, Valley Water Study Group", ["Vega, A", "Baker, JW", "Valley Water Study Group"]),
        ("E. Prado, R. T. Miller, and A. Vega", ["Prado, E.", "Miller, R. T.", "Vega, A."]),
        ("Prado, E., & Miller, R. T.", ["Prado, E.", "Miller, R. T."]),
        ("Pérez G., Ana M.", ["Pérez G., Ana M."]),
        ("Cervantes Saavedra, Miguel de", ["Cervantes Saavedra, Miguel de"]),
        ("Poe, Edgar Allan", ["Poe, Edgar Allan"]),
        ("King, Martin Luther, Jr.", ["King, Martin Luther, Jr."]),
        ("Museo del Valle (Lima; Perú); Paz, Octavio", ["Museo del Valle (Lima; Perú)", "Paz, Octavio"]),
        ("<Wulandari, Sari><Hartono, Budi>", ["Wulandari, Sari", "Hartono, Budi"]),
        ("Anónimo", []),
    ],
)
def test_names(cell, names):
    assert [str(named.name) for named in names_in(cell)] == names


@pytest.mark.parametrize(
    "year",
    ["c1967", "[1967?]", "1967.0", "1.967", "30/05/1967", "1967-05-30", "19670530", "１９６７", 1967.0, 24622,
     "1.967E+03", datetime(1967, 5, 30)],
)  # fmt: skip
def test_years(tmp_path, year):
    (record,) = read(tmp_path, workbook(a=[["Título", "Año"], ["Obra", year]])).records
    assert record.value("008")[6:11] == "s1967"


@pytest.mark.parametrize(
    ("cell", "isbns", "repair"),
    [
        ("9788437604947.0", ["9788437604947"], None),
        ("9.788437604947E+12", ["9788437604947"], None),
        ("ISBN 978-84-376-0494-7 (rústica); 0-85170-577-4", ["9788437604947", "0851705774"], None),
        ("851705774", ["0851705774"], "isbn-zeros-restored"),
        ("9,78844E+12", [], "isbn-digits-lost"),
        ("9788440000000", [], "isbn-digits-lost"),
        ("9788437604948", [], "isbn-set-aside"),
    ],
)
def test_isbns(tmp_path, cell, isbns, repair):
    outcome = read(tmp_path, f"title\tisbn\nObra\t{cell}\n")
    assert [field.get("a") for field in outcome.records[0].all("020") if field.get("a")] == isbns
    assert outcome.repairs == {repair} - {None}
    assert isbns or cell in " ".join(outcome.lines)


def test_a_full_row(tmp_path):
    outcome = read(
        tmp_path,
        "id;Título;Apellido;Nombre;Idioma;Temas;Inventario;Signatura;Estante;Notas\n"
        '7.0;"The <i>tree</i> &amp; I";Paz;Octavio;inglés;"México -- Historia; Arte";"1; 2";863 P;B4;#N/A\n'
        "Total;;;;;;2\n",
    )
    assert outcome.lines[:1] + outcome.lines[2:7] == [
        "001 7",
        "100 1# $a Paz, Octavio",
        "245 14 $a The tree & I",
        "590 ## $a Estante: B4",
        "650 #4 $a México $x Historia",
        "650 #4 $a Arte",
    ]
    (record,) = outcome.records
    assert copies(record) == [Copy("1", call_number="863 P"), Copy("2", call_number="863 P")]
    assert summary.language_code(record) == "eng"
    assert "(590): Estante" in outcome.assumed


def test_a_citation_row_becomes_an_article(tmp_path):
    outcome = read(tmp_path, "title,authors,venue,abstract\nJoins,Ann Gr&#252;n; Bo Li,VLDB,On joins.\n")
    assert summary.document_type(outcome.records[0]) == "article"
    assert {"100 1# $a Grün, Ann", "773 0# $7 nnas $t VLDB", "520 ## $a On joins."} <= set(outcome.lines)


def test_headings_that_are_marc_tags(tmp_path):
    outcome = read(
        tmp_path,
        "001\t100\t245 $a$b\t260a\t260$c\t650\t856 40 $u\n"
        "007\tRulfo, Juan\tEl llano : cuentos\tMéxico\t1953\tA; B--C\thttp://a.example/1 http://a.example/2\n",
    )
    assert outcome.lines[:1] + outcome.lines[2:] == [
        "001 007",
        "100 1# $a Rulfo, Juan",
        "245 13 $a El llano : $b cuentos",
        "260 ## $a México $c 1953",
        "650 #4 $a A",
        "650 #4 $a B $x C",
        "856 40 $u http://a.example/1",
        "856 40 $u http://a.example/2",
    ]
    assert outcome.records[0].value("008")[7:11] == "1953"


def test_an_unclosed_quotation_mark_does_not_swallow_rows(tmp_path):
    outcome = read(tmp_path, 'title,year\n"Uno,1950\nDos,1951\n"Tres\ny medio",1952\n"El" cuarto,1953\n')
    assert outcome.titles == ['"Uno', "Dos", "Tres y medio", '"El" cuarto']
    assert outcome.repairs == {"quotes-unbalanced"}


def test_a_list_of_bare_titles_keeps_its_commas(tmp_path):
    assert read(tmp_path, "Título\nUno, dos\nTres, cuatro\n").titles == ["Uno, dos", "Tres, cuatro"]


def test_unknown_headings_are_refused_until_they_are_named(tmp_path):
    content = "Qué;Quién\nFicciones;Borges\n"
    with pytest.raises(AsientoError, match="Row 1 has: Qué, Quién"):
        read(tmp_path, content)
    assert read(tmp_path, content, layout=Layout({"que": "title"})).titles == ["Ficciones"]
    assert read(tmp_path, content, layout=Layout({"2": "245$a"}, header_row=0)).titles == ["Quién", "Borges"]


@pytest.mark.parametrize(
    "content", ["Libros\nQué;Quién\nFicciones;Borges\n", "Libro;Ficciones;1944\nLibro;Aura;1962\n"]
)
def test_a_sheet_s_name_or_a_row_of_data_is_not_taken_for_headings(tmp_path, content):
    with pytest.raises(AsientoError, match="no heading names the title"):
        read(tmp_path, content)


def test_every_sheet_with_titles_is_read_and_the_others_named(tmp_path):
    data = workbook(Portada=[["Hola"]], Libros=[["Title"], ["Uno"]], Tesis=[["Año", "Título"], [1990, "Dos"]])
    outcome = read(tmp_path, data)
    assert outcome.titles == ["Uno", "Dos"]
    assert str(outcome.items[1].position) == "sheet Tesis, row 2"
    assert "Portada" in outcome.assumed


@pytest.mark.parametrize("title", ["=1+1", "+34 poemas", "-40 grados", "@casa", "'=x"])
def test_cells_never_become_formulas(tmp_path, title):
    record = Record.from_lines(f"245 00 $a {title}")
    data, _report = written(tmp_path, [record], "csv")
    assert list(csv.reader(io.StringIO(data.decode())))[1][2] == f"'{title}"
    assert read(tmp_path, data).titles == [title]
    data, _report = written(tmp_path, [record], "xlsx")
    cell = load_workbook(io.BytesIO(data)).active["C2"]
    assert (cell.data_type, cell.value) == ("s", title)


@pytest.mark.parametrize("language", ["en", "es"])
def test_our_own_headings_are_understood(language):
    set_language(language)
    assert [role_of_heading(role_title(role)) for role in EXPORTED_ROLES] == list(EXPORTED_ROLES)


def test_what_a_table_or_a_code_page_cannot_hold_is_reported(tmp_path):
    record = Record.from_lines("040 ## $a X\n245 00 $a Wałęsa")
    data, report = written(tmp_path, [*BOOKS, record], "csv", "cp1252")
    assert b"Wa?esa" in data
    assert report.altered == 1
    assert "Record 4 (Wałęsa): Windows-1252 lacks ł (U+0142), ę (U+0119)." in report.report()
    assert "fields 040" in report.report()[-1]


def test_rows_of_any_sheet(tmp_path):
    (tmp_path / "a").write_bytes("Cárdenas, Lázaro\r\n\r\nPaz, Octavio\r\n".encode("cp1252"))
    assert list(read_rows(tmp_path / "a")) == [(1, ["Cárdenas, Lázaro"]), (3, ["Paz, Octavio"])]
    (tmp_path / "b").write_bytes(workbook(a=[["x", 2]]))
    assert list(read_rows(tmp_path / "b")) == [(1, ["x", "2"])]
