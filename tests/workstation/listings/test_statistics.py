import csv
import io
import json
from datetime import date

import pytest

from tests.support import put
from workstation.record.marc import Record
from workstation.store import records, reviews
from workstation.store.catalogue import Catalogue
from workstation.store.reviews import RevisionError


def work(year, language, title, *more):
    return "\n".join([f"008 000000s{year}{'':24}{language} d", f"245 00 $a {title}", *more])


@pytest.fixture(autouse=True)
def collection(catalogue, catalogue_path):
    put(
        catalogue,
        work(1990, "spa", "Educación de niños y más niños", "100 1# $a Paz, Ana.", "650 #4 $a Niños."),
        work(1990, "spa", "Niños sin escuela", "700 1# $a Paz, Ana.", "650 #0 $a Niños.", "650 #4 $a Niños"),
        work("uuuu", "   ", "Anónimo", "100 1# $a =SUM(A1)"),
    )
    with Catalogue.open(catalogue_path, operator="luis") as his:
        keyed = [work(2001, "eng", "The original sin", "502 ## $a Thesis"), work(2001, "spa", "La educación")]
        records.add(his, [records.entry_of(Record.from_lines(lines)) for lines in keyed], "keyed")
    first, second = reviews.work(catalogue, "", "")
    reviews.mark_revised(catalogue, second)
    for retrieval in (True, False, False):
        reviews.add_error(catalogue, first, RevisionError(1, "245", retrieval))


def pairs(rows):
    return [tuple(row.values())[-2:] for row in rows]


def test_the_collection_is_counted(asiento):
    counted = asiento("statistics", "--json").json
    assert counted["records"] == 5
    assert pairs(counted["years"]) == [(2001, 2), (1990, 2), (None, 1)]
    assert pairs(counted["types"]) == [("Book", 4), ("Thesis", 1)]
    assert pairs(counted["languages"]) == [("Spanish", 3), (None, 1), ("English", 1)]
    assert pairs(counted["authors"]) == [("Paz, Ana", 2), ("=SUM(A1)", 1)]
    assert pairs(counted["descriptors"]) == [("Niños", 2)]


def test_title_words_keep_their_accents_and_follow_the_language_of_the_record(asiento):
    assert pairs(asiento("statistics", "--json").json["words"]) == [
        ("educación", 2), ("niños", 2), ("anónimo", 1), ("escuela", 1), ("original", 1), ("sin", 1),
    ]  # fmt: skip


def test_work_is_counted_by_operator_and_period(asiento):
    year = str(date.today().year)
    counted = asiento("statistics", "--json", "--period", "year", "--from", year, "--to", year).json
    assert counted["entries"] == [
        {"operator": "ana", "period": year, "keyed": 0, "edited": 0, "imported": 3},
        {"operator": "luis", "period": year, "keyed": 2, "edited": 0, "imported": 0},
    ]
    assert [tuple(row.values()) for row in counted["errors"]] == [("luis", year, 2, 3, 1.5, 0.5)]
    earlier = asiento("statistics", "--json", "--to", "1999-12").json
    assert earlier["entries"] == earlier["errors"] == []


def test_a_query_narrows_every_tally(asiento):
    counted = asiento("statistics", "title = educación", "--json", "--top", "1").json
    assert pairs(counted["years"]) == [(2001, 1), (1990, 1)]
    assert pairs(counted["authors"]) == [("Paz, Ana", 1)]
    assert pairs(counted["words"]) == [("educación", 2)]
    assert [row["keyed"] for row in counted["entries"]] == [0, 1]
    assert [(row["revised"], row["errors"]) for row in counted["errors"]] == [(1, 0)]


def test_csv_holds_no_formula(asiento, tmp_path):
    printed = asiento("statistics", "--csv", "--only", "authors").out
    assert list(csv.reader(io.StringIO(printed))) == [
        ["tally", "name", "records"], ["authors", "Paz, Ana", "2"], ["authors", "'=SUM(A1)", "1"],
    ]  # fmt: skip


def test_the_ending_of_the_file_chooses_the_format(asiento, tmp_path, pdf_text):
    for ending in ("csv", "json", "pdf"):
        assert asiento("statistics", "-o", tmp_path / f"s.{ending}").status == 0
    with (tmp_path / "s.csv").open(encoding="utf-8-sig") as stream:
        assert [row["name"] for row in csv.DictReader(stream) if row["tally"] == "descriptors"] == ["Niños"]
    assert json.loads((tmp_path / "s.json").read_text())["records"] == 5
    assert "Total 2 3 1.50 0.50" in pdf_text(tmp_path / "s.pdf")


def test_bars_are_in_proportion(asiento):
    book, thesis = (
        line.count("█") for line in asiento("statistics", "--only", "types").out.split("\n") if "█" in line
    )
    assert book // 4 == thesis > 0
