"""`asiento import` and `asiento export`."""

import subprocess
import sys

import pytest
from tinydb import TinyDB

from tests.support import ROOT, put, shared
from tests.workstation.formats.samples import CASES, CLEAN
from workstation.intake import saving
from workstation.store import dump, records, verification
from workstation.store.address import local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.store.documents.servers import Server, put_server
from workstation.store.indexes import all_indexes

BOOKS = CASES / "clean.mrc"


def test_import_then_export_gives_the_same_bytes(asiento, tmp_path):
    result = asiento("import", BOOKS)
    assert (result.status, result.out) == (0, "Read 3: accepted 3, held 0, skipped 0, unreadable 0.\n")
    assert "Format: MARC 21" in result.err
    assert asiento("export", "--format", "marc", "-o", tmp_path / "out").status == 0
    assert (tmp_path / "out").read_bytes() == CLEAN
    assert asiento("export", "--format", "marc").out == CLEAN.decode()


def test_export_takes_a_query_and_a_format_from_the_name(asiento, tmp_path):
    asiento("import", BOOKS)
    assert asiento("export", "rulfo", "-o", tmp_path / "out.ris", "--json").json["written"] == 1
    assert "TI  - El llano en llamas" in (tmp_path / "out.ris").read_text(encoding="utf-8")
    assert asiento("export", "-o", tmp_path / "out").status == 2


def test_an_export_that_loses_something_exits_1(asiento, catalogue, tmp_path):
    put(catalogue, "245 00 $a Largo\n500 ## $a " + "x" * 10_000)
    result = asiento("export", "-o", tmp_path / "out.mrc")
    assert result.status == 1
    assert "Record 1 (Largo): Left out. Field 500" in result.err


def test_the_same_sheet_again_is_skipped_and_the_same_books_are_held(asiento):
    sheet = CASES / "spanish-excel-semicolons.csv"
    result = asiento("import", sheet, sheet, BOOKS, "--json")
    assert [result.status, *(result.json[key] for key in ("accepted", "skipped", "held"))] == [1, 3, 3, 3]


@pytest.mark.file_only
def test_a_dry_run_counts_and_leaves_nothing(asiento, tmp_path):
    result = asiento("import", CASES / "last-record-cut-short.mrc", BOOKS, "--dry-run", "--json")
    assert [result.json[key] for key in ("accepted", "skipped", "unreadable")] == [3, 3, 1]
    assert not list(tmp_path.iterdir())


def test_unreadable_bytes_go_to_a_rejects_file_that_never_replaces_another(asiento, catalogue_path):
    folder = local_stand_in(catalogue_path).parent
    path = CASES / "last-record-cut-short.mrc"
    assert "record 4, byte 802: The record is cut short" in asiento("import", path).err
    second = asiento("import", path, "--json").json["files"][0]["rejects"]
    assert second == str(folder / "last-record-cut-short.rejects-2.mrc")
    assert (folder / "last-record-cut-short.rejects.mrc").read_bytes() == path.read_bytes()[len(CLEAN) :]


@pytest.mark.file_only
def test_a_file_that_cannot_be_read_stops_everything_before_it_starts(asiento, catalogue_path, tmp_path):
    result = asiento("import", BOOKS, tmp_path / "absent.mrc")
    assert (result.status, result.out, catalogue_path.exists()) == (2, "", False)
    assert "absent.mrc" in result.err
    assert asiento("import", BOOKS, "--duplicates", "merge").status == 2


def test_authority_records_are_sent_to_their_own_command(asiento):
    result = asiento("import", shared("data", "authorities", "lc-100.mrc"))
    assert result.status == 2
    assert "authority import" in result.err


def test_columns_are_named_on_the_command_line(asiento, tmp_path):
    (tmp_path / "a.csv").write_text("Ficciones;1944\n")
    asiento("import", tmp_path / "a.csv", "--header-row", "0", "--column", "1=title", "--column", "2=año")
    assert asiento("search", "--json").json["records"][0]["year"] == 1944


def test_standard_input(catalogue_path):
    program = "from screens.main import main; main()"
    arguments = [sys.executable, "-c", program, "--catalogue", str(catalogue_path), "import", "-"]
    done = subprocess.run(arguments, input=CLEAN, capture_output=True, cwd=ROOT)
    assert b"accepted 3" in done.stdout


def whole_library(asiento, catalogue, tmp_path):
    asiento("import", BOOKS, CASES / "windows-bom.ris")
    (tmp_path / "terms.mrk").write_text("=LDR  00000nz  a2200000n  4500\n=150  \\\\$aNovela colombiana\n")
    asiento("authority", "import", tmp_path / "terms.mrk")
    saving.delete(catalogue, records.get(catalogue, 2))
    put(catalogue, "245 00 $a Con ejemplar\n852 ## $p 77")
    put_server(catalogue, Server("Vecina", "https://example.org/sru"))
    assert asiento("export", "--format", "tinydb", "-o", tmp_path / "dump.json").status == 0
    return tmp_path / "dump.json"


def everything(catalogue):
    return {name: list(rows) for name, rows in dump.tables(catalogue)}, list(records.every(catalogue))


def test_a_dump_opens_in_plain_tinydb_and_brings_the_whole_library_back(asiento, catalogue, tmp_path):
    path = whole_library(asiento, catalogue, tmp_path)
    with TinyDB(path) as plain:
        assert [document["number"] for document in plain.table("records")] == [1, 3, 4]
        assert (len(plain.table("authorities")), len(plain.table("held"))) == (1, 3)
        plain.storage.write(plain.storage.read())
    assert asiento("--catalogue", tmp_path / "new", "import", path, "--json").json["accepted"] == 3
    with Catalogue.open(tmp_path / "new") as new:
        assert everything(new) == everything(catalogue)
        assert not verification.verify(new).problems
        assert new.value("SELECT count(*) FROM authority_words('colombiana')") == 1


def test_a_changed_dump_or_a_catalogue_in_use_takes_only_the_records(asiento, catalogue, tmp_path):
    path = whole_library(asiento, catalogue, tmp_path)
    result = asiento("import", path, "--json")
    assert (result.json["skipped"], "Only the records" in result.err) == (3, True)
    path.write_text(path.read_text().replace("Con ejemplar", "Cambiado"))
    result = asiento("--catalogue", tmp_path / "new", "import", path, "--json")
    assert (result.json["accepted"], "Only the records" in result.err) == (3, True)


def test_no_index_is_dumped(catalogue):
    put(catalogue, "100 1# $a Paz\n245 10 $a Uno\n520 ## $a Un <tema>\n650 #4 $a Tema\n852 ## $p 1")
    before = everything(catalogue)
    with catalogue.transaction():
        for index in all_indexes().values():
            index.remove(catalogue, [(1, index.keys(records.get(catalogue, 1).record))])
    assert everything(catalogue) == before
