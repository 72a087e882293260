"""Made-up files with the habits of real exports and of inventories kept by hand."""

import pytest

from tests.workstation.formats.samples import read
from workstation.formats.files import read_file
from workstation.intake.files import FileImport
from workstation.record import summary
from workstation.record.copies import copies

TITLES = ["Los pozos del valle", "Sal de la costa", "Historia del viento", "Cartas a un molino"]


def imported(catalogue, tmp_path, headings, codes):
    rows = "".join(f"{title};{row}\n" for title, row in zip(TITLES, codes, strict=True))
    outcome = read(tmp_path, f"Título;{headings}\n{rows}")
    (job := FileImport(read_file(tmp_path / "given"))).run(catalogue)
    return job, [(copy.inventory, copy.barcode) for record in outcome.records for copy in copies(record)]


def test_numbers_and_barcodes_from_overlapping_sequences_hold_nothing(catalogue, tmp_path):
    job, codes = imported(catalogue, tmp_path, "Inventario;Código de barras", ["1;3", "2;2", "3;5", "5;"])
    assert (job.tally.accepted, job.tally.held, job.repairs["inventory-marked"]) == (4, 0, 2)
    assert codes == [("1", "3"), ("2", "2"), ("3-INV", "5"), ("5-INV", "")]


@pytest.mark.parametrize("none", ["s/n", "S/N", "s.n.", "sin número", "0", "0000", "?"])
def test_ways_of_saying_no_code_are_not_repeated_codes(catalogue, tmp_path, none):
    rows = [f"{none};{none}", f"{none};71", f"8;{none}", "9;72"]
    job, codes = imported(catalogue, tmp_path, "Inventario;Código de barras", rows)
    assert job.tally.accepted == 4
    assert codes == [("", ""), ("", "71"), ("8", ""), ("9", "72")]


def test_one_zero_is_a_number_and_a_repeated_number_is_still_held(catalogue, tmp_path):
    job, codes = imported(catalogue, tmp_path, "Inventario", "0112")
    assert (job.tally.held, codes[0]) == (1, ("0", ""))


@pytest.mark.parametrize(
    ("cell", "lines"),
    [
        ("Dra. Elena Prado, Ph.D.", ["100 1# $a Prado, Elena"]),
        ("Prado, Lic. Elena", ["100 1# $a Prado, Elena"]),
        ("Prado, M.D.", ["100 1# $a Prado, M.D."]),
        ("De la Vega, M.D.", ["100 1# $a De la Vega, M.D."]),
        ("Ing, Ruth", ["100 1# $a Ing, Ruth"]),
        ("Hospital Dr. Prado", ["110 2# $a Hospital Dr. Prado"]),
        ("Elena Prado [OSB]", ["100 1# $a Prado, Elena, $c [OSB]"]),
        ("Miller,Albert,Jr.", ["100 1# $a Miller, Albert, $c Jr."]),
        ("J. de la Vega", ["100 1# $a Vega, J. de la"]),
        ("Chile. Fuerza Aérea", ["110 2# $a Chile. Fuerza Aérea"]),
        ("Elena PRADO MILLER", ["100 1# $a PRADO MILLER, Elena"]),
        ("PRADO Ruth", ["100 1# $a PRADO, Ruth"]),
        ("Ivanov Yu.A., Miller Th.", ["100 1# $a Ivanov, Yu.A.", "700 1# $a Miller, Th."]),
        ("Prado E., Bank M., Sukino", ["100 1# $a Prado, E.", "700 1# $a Bank, M.", "700 0# $a Sukino"]),
        ("VV.AA.", []),
        ("S/A", []),
    ],
)
def test_names(tmp_path, cell, lines):
    assert [
        line for line in read(tmp_path, f"Título\tAutor\nPozos\t{cell}\n").lines if line[0] in "17"
    ] == lines


def test_slims_writes_backslashes(tmp_path):
    cells = [r"Los \"pozos\", hoy", "Text", *[""] * 10, r"Uno\r\ndos", "", "", r"<O\'Neil, Ruth>", "", "<71>"]
    rows = (",".join(f'"{cell}"' for cell in row) for row in (cells, ["Sal", *cells[1:-1], "<72>"]))
    record, _other = read(tmp_path, "\n".join(rows)).records
    assert summary.title(record) == 'Los "pozos", hoy'
    assert (record.value("100", "a"), record.value("520", "a")) == ("O'Neil, Ruth", "Uno dos")


def test_a_web_page_in_an_abstract_is_text_but_a_title_may_name_a_tag(tmp_path):
    html = "<div><p class='x'>Uno <a href='http://example.org'>dos</a></p><ul><li>tres</li></ul></div>"
    (record,) = read(tmp_path, f"title\tabstract\nAll about <div>\t{html}\n").records
    assert (summary.title(record), record.value("520", "a")) == ("All about <div>", "Uno dos tres")


@pytest.mark.parametrize("stray", [b"Cort\xe2azar", b"Cort\xe1zar"])
def test_a_word_in_marc8_or_windows_among_utf8(tmp_path, stray):
    (record,) = read(tmp_path, "Título\tMateria\nAño\t".encode() + stray + b"\n").records
    assert record.value("650", "a") == "Cortázar"


def test_ovid_references_are_no_issue_and_its_pages_no_pages(tmp_path):
    given = "TY  - JOUR\nT1  - Wells\nSO  - Valley Water\nVO  - 3\nSP  - No\nEP  - Specified\nAB  - NA\n"
    (record,) = read(tmp_path, given + "M1  - Prado, E (1999). Salt of the coast. Lima.\nER  -\n").records
    assert str(record.first("773")) == "773 0# $7 nnas $t Valley Water $g Vol. 3"
    assert not record.first("520")


def test_two_isbns_parted_by_a_space(tmp_path):
    (record,) = read(tmp_path, "TY  - BOOK\nTI  - Wells\nSN  - 0-306-40615-2 9780306406157\nER  -\n").records
    assert [field.get("a") for field in record.all("020")] == ["0306406152", "9780306406157"]


def test_proceedings_given_as_a_series_are_the_host(tmp_path):
    given = "%0 Conference Proceedings\n%T Wells\n%A Prado, Elena\n%Y Miller, Ruth\n%S Water 2019\n%P 41-58\n"
    (record,) = read(tmp_path, given).records
    assert str(record.first("773")) == "773 0# $7 nnam $a Miller, Ruth $t Water 2019 $g p. 41-58"


def test_bibtex_without_a_key_with_a_stray_comma_and_with_scopus_keywords(tmp_path):
    outcome = read(
        tmp_path, "@book{\n title={Wells}}\n@book{k, title={Salt}, , author_keywords={sea; sun}}\n"
    )
    assert outcome.titles == ["Wells", "Salt"]
    assert [field.get("a") for field in outcome.records[1].all("650")] == ["sea", "sun"]


def test_an_aleph_item_and_its_holding_are_one_copy(tmp_path):
    lines = ["24500 L $$aWells", "8524  L $$bMAIN$$h551 PRA", "8524  L $$bEAST$$hR 551"]
    lines += ["Z30-1 L $$1MAIN$$571", "Z30-1 L $$1MAIN$$3551 PRA b$$572"]
    (record,) = read(tmp_path, "".join(f"000000002 {line}\n" for line in lines)).records
    assert [(copy.branch, copy.call_number, copy.barcode) for copy in copies(record)] == [
        ("MAIN", "551 PRA", "71"),
        ("EAST", "R 551", ""),
        ("MAIN", "551 PRA b", "72"),
    ]


@pytest.mark.parametrize(
    ("creators", "second"),
    [
        ("Ruth Miller, Ada Lund (Translator)", "700 1# $a Lund, Ada, $e Translator"),
        ("Ruth Miller (Author), Ada Lund (Foreword, Editor)", "700 1# $a Lund, Ada, $e Foreword, Editor"),
        ("Ruth Miller, Valley Publishing", "710 2# $a Valley Publishing"),
    ],
)
def test_a_role_or_a_body_does_not_make_one_name_of_a_list(tmp_path, creators, second):
    outcome = read(tmp_path, f"title\tcreators\tean_isbn13\nWells\t{creators}\t\n")
    assert [line for line in outcome.lines if line[0] in "17"] == ["100 1# $a Miller, Ruth", second]


@pytest.mark.parametrize(
    "pasted",
    [
        "000 \t00000nam a2200000 a 4500\n100 \t1_ |a Prado, Elena\n245 \t10 |a Wells\n650 \t_4 |a Salt\n",
        "FMT\tBK\nLDR\t00000nam a2200000 a 4500\n"
        "1001\t|a Prado, Elena\n24510\t|a Wells\n650 4\t|a Salt\nSYS\t7\n",
    ],
)
def test_marc_copied_from_the_table_of_a_web_page(tmp_path, pasted):
    assert read(tmp_path, pasted).lines[:3] == ["100 1# $a Prado, Elena", "245 10 $a Wells", "650 #4 $a Salt"]
