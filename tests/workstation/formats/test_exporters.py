"""Made-up files in the shape that each known program exports."""

import csv
import io
import random
from contextlib import suppress
from pathlib import Path

import pytest

from tests.workstation.formats.samples import read
from tests.workstation.formats.test_mutation import ROUNDS, mutated
from workstation.errors import AsientoError
from workstation.formats.mapping.roles import ROLES, marc_place
from workstation.formats.source import Layout
from workstation.formats.tables.exporters import exporters
from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.marc import Record

EXPORTS = Path(__file__).with_name("exports")
ARTICLE = "773 0# $7 nnas $t Valley Water $g Vol. 12, no. 3, p. 41-58"
POZOS, PRADO, MILLER = "Los pozos del valle", "Prado, Elena", "Miller, Ruth"

# The exporter; each record's title, authors and year; lines that the records have; text that they lack.
EXPECTED = {
    "koha-items.csv": (
        "Koha",
        [(POZOS, [PRADO], 2019), ("Sal de la costa", ["Vega, Ana"], 2020)],
        [],
        ["490", "590"],
    ),
    "koha-report.csv": (
        "Koha",
        [(POZOS, ["Prado Ruiz, Elena Ruth"], 2019)],
        ["020 ## $a 0306406152"],
        ["590"],
    ),
    "koha-profile.csv": ("Koha", [(POZOS, [PRADO], 2019)], [], ["952"]),
    "slims-no-headings.csv": (
        "SLiMS",
        [('Los "pozos" del valle', [PRADO, MILLER], 2019), ("Revista del valle", [], 2020)],
        ["082 04 $a 628", "650 #4 $a Pozos", "022 ## $a 0378-5955"],
        ["<", "NONE", "590"],
    ),
    "slims-items.csv": ("SLiMS", [(POZOS, [], None)], [], ["0000"]),
    "pmb-basket.csv": (
        "PMB",
        [
            (f"{POZOS} : una historia", [PRADO, MILLER, "Amigos del Agua"], 2019),
            ("Revista del valle", [], None),
        ],
        ["700 1# $a Miller, Ruth, $e traducteur", "490 0# $a Aguas ; $v 4", "650 #4 $a Pozos"],
        ["Temas", "590"],
    ),
    "openbiblio.csv": ("OpenBiblio", [(f"{POZOS} : una historia", [PRADO], None)], [], ["NULL", "35", "590"]),
    "librarything.tsv": (
        "LibraryThing",
        [("Village wells", [PRADO, MILLER, "Vega, Ana"], 2019), ("Salt", ["Vega, Ana"], 2020)],
        [
            "260 ## $b Harbor Press, $c 2019.",
            "700 1# $a Miller, Ruth, $e translator",
            "650 #4 $a Wells $x Mexico",
        ],
        ["490", "520", "too much", "Ana Vega"],
    ),
    "goodreads.csv": (
        "Goodreads",
        [("Village wells", ["Prado Ruiz, Elena", MILLER, "Homer"], 2019), ("Salt", ["Vega, Ana"], 2020)],
        ["020 ## $a 9780306406157", "490 0# $a Waters ; $v 4"],
        ["too much", "2021"],
    ),
    "libib.csv": (
        "Libib",
        [("Village wells", [PRADO, MILLER], 2019), ("Salt", ["Vega, Ana"], 2020)],
        ["020 ## $a 9780306406157", "024 3# $a 3333973137123", "300 ## $a 120 p."],
        ["95 p.", "$a Study"],
    ),
    "bookwyrm.csv": (
        "BookWyrm",
        [("Village wells", [PRADO, MILLER], None)],
        ["035 ## $a (OCoLC)1234"],
        ["590"],
    ),
    "calibre.csv": (
        "Calibre",
        [("The wells", [PRADO, MILLER], 2019), ("Salt", [], None)],
        ["020 ## $a 9780306406157", "490 0# $a Waters ; $v 4", "520 ## $a On water."],
        ["590", "0101-"],
    ),
    "zotero.csv": (
        "Zotero",
        [
            ("Los pozos", [PRADO], 2004),
            ("Nitrates", [MILLER, "Valley Water Trust"], 2019),
            ("La sal", ["Vega, Ana"], 2020),
        ],
        [
            "773 0# $7 nnam $a Vega, Ana $t Historia del valle $g p. 41-58 $z 9780306406157",
            "650 #4 $a Agua, usos",
        ],
        ["590"],
    ),
    "scopus.csv": (
        "Scopus",
        [("Nitrates", ["Prado, E.", "de la Cruz, M.J.", "Baker, J.W."], 2019), ("Wells", [], 2004)],
        [f"{ARTICLE} $x 0378-5955", "773 0# $7 nnam $a Vega A. $t The valley $g p. 1-9"],
        ["111", "available", "590"],
    ),
    "embase.csv": (
        "Embase",
        [("Nitrates", ["Prado, E.", "Miller, R.T."], 2019)],
        [ARTICLE, "650 #4 $a cholera (diagnosis, therapy)", "650 #4 $a 2,4 dinitrophenol"],
        ["590"],
    ),
    "embase-by-row.csv": (
        "Embase",
        [("Nitrates", ["Prado, E.", "Miller, R.T."], 2019), ("Salt", [], 2020)],
        [ARTICLE],
        ["590"],
    ),
    "ieee.csv": (
        "IEEE Xplore",
        [("Sensors for wells", ["Prado, E.", "Miller, R. T."], 2019)],
        ["773 0# $7 nnam $t 2019 Conference on Water $g p. 41-58 $z 9780306406157"],
        ["590"],
    ),
    "pubmed-2019.csv": (
        "PubMed",
        [("Nitrates", ["Prado, E", "Miller, RT"], 2019)],
        [ARTICLE, "024 7# $a 10.5555/vw.1 $2 doi"],
        ["590"],
    ),
    "web-of-science.tsv": ("Web of Science", [("Nitrates", [PRADO, MILLER], 2019)], [ARTICLE], ["590"]),
    "pubmed.csv": (
        "PubMed",
        [("Nitrates", ["Prado, E", "de la Cruz, MJ", "Baker, JW", "Valley Study Group"], 2019)],
        [ARTICLE, "001 7"],
        ["590"],
    ),
}


def exported(tmp_path, name, **options):
    return read(tmp_path, (EXPORTS / name).read_bytes(), **options)


@pytest.mark.parametrize("name", EXPECTED)
def test_an_export_is_recognised_and_read(tmp_path, name):
    exporter, records, has, lacks = EXPECTED[name]
    outcome = exported(tmp_path, name)
    assert f"Recognised as an export from {exporter}." in outcome.assumed
    assert "Not understood" not in outcome.assumed
    assert [(summary.title(r), summary.authors(r), summary.year(r)) for r in outcome.records] == records
    assert [line for line in has if line not in outcome.lines] == []
    assert [text for text in lacks if text in " ".join(outcome.lines)] == []


def test_every_exporter_has_a_sample_and_names_real_roles():
    assert {exporter.title for exporter in exporters()} == {expected[0] for expected in EXPECTED.values()}
    roles = {rule.role for exporter in exporters() for rule in exporter.rules.values()}
    assert [role for role in roles if role not in ROLES and not marc_place(role)] == []


@pytest.mark.parametrize(
    ("name", "held"),
    [
        ("koha-items.csv", ["101 B001 Centro 628 PRA", "102 B002 Norte 628 PRA ej.2 lost"]),
        ("koha-report.csv", ["B001 CEN 628 PRA", "B002 CEN 628 PRA withdrawn", "CEN 628 PRA on order"]),
        ("koha-profile.csv", ["B001 CEN 628 PRA", "B002 NOR 628 PRA 2"]),
        ("slims-no-headings.csv", ["B001 628 PRA p", "B002 628 PRA p"]),
        ("slims-items.csv", ["101 B001 Centro 628 PRA p missing", "102 B002 Centro 628 PRA p"]),
        ("pmb-basket.csv", ["B001 Centro 628 PRA", "B002 Centro 628 PRA lost"]),
        ("openbiblio.csv", ["B001 628 PRA", "B002 628 PRA lost"]),
        ("librarything.tsv", ["628 PRA", "628 PRA"]),
        ("libib.csv", ["", ""]),
    ],
)
def test_copies_come_across(tmp_path, name, held):
    found = copies(exported(tmp_path, name).records[0])
    said = [(c.inventory, c.barcode, c.branch, c.call_number, c.status) for c in found]
    assert [" ".join(filter(None, parts)) for parts in said] == held


def test_what_is_left_out_is_named_and_can_be_asked_for(tmp_path):
    assert "Left out: My Rating, Date Added" in exported(tmp_path, "goodreads.csv").assumed
    layout = Layout({"Private Notes": "note", "Author": "ignore"})
    outcome = exported(tmp_path, "goodreads.csv", layout=layout)
    assert {"500 ## $a Cost too much", "100 1# $a Ruiz, Elena Prado"} <= set(outcome.lines)


def test_an_export_saved_again_by_a_spreadsheet_is_still_known(tmp_path):
    rows = list(csv.reader(io.StringIO((EXPORTS / "scopus.csv").read_text(encoding="utf-8"))))
    rows = [[*map(str.upper, rows[0]), "Inventario"], [*rows[1], "9"]]
    csv.writer(text := io.StringIO(), delimiter=";").writerows([["Búsqueda de enero"], *rows])
    (record,) = read(tmp_path, text.getvalue().encode("cp1252")).records
    assert (len(summary.authors(record)), copies(record)[0].inventory) == (3, "9")


@pytest.mark.parametrize(
    "content", ["Title,Found in\nWells,Emtree search\n", "Title,Item number,Copyright date\nWells,4,2019\n"]
)
def test_a_sheet_of_one_s_own_is_not_taken_for_an_export(tmp_path, content):
    outcome = read(tmp_path, content)
    assert (outcome.titles, "Recognised" in outcome.assumed) == (["Wells"], False)


def test_a_caption_or_a_code_fence_is_no_record(tmp_path):
    content = (EXPORTS / "slims-no-headings.csv").read_text(encoding="utf-8")
    outcome = read(tmp_path, f"```csv\nBiblioteca del Valle\n{content}```\n")
    assert outcome.lines == exported(tmp_path, "slims-no-headings.csv").lines


@pytest.mark.parametrize("name", [*EXPECTED, "pubmed.nbib", "endnote.enw"])
def test_an_injured_export_is_read_or_refused(tmp_path, name):
    chance = random.Random(name)
    for _round in range(ROUNDS // 4):
        data = (EXPORTS / name).read_bytes()
        for _injury in range(6):
            data = mutated(data, chance)
        with suppress(AsientoError):
            assert all(Record.unpack(record.pack()) == record for record in read(tmp_path, data).records)
