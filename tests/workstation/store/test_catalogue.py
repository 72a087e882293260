import sqlite3
from contextlib import closing

import pytest

from tests.support import put
from workstation.errors import AsientoError
from workstation.store import documents, migrations, records
from workstation.store.address import local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.store.indexes import headings
from workstation.store.sqlite.location import location_warning

LATEST = migrations.MIGRATIONS[-1].version


def add_a_table(catalogue):
    catalogue.execute("CREATE TABLE later (x TEXT)")
    yield "Look at record 1."


def fail(_catalogue):
    raise AsientoError("no")


ADDS_A_TABLE = migrations.Migration(LATEST + 1, (add_a_table,))
FAILS = migrations.Migration(LATEST + 2, (fail,))


@pytest.mark.file_only
def test_a_newer_catalogue_is_refused_untouched(catalogue, asiento):
    catalogue.execute(f"PRAGMA user_version = {LATEST + 1}")
    catalogue.close()
    before = catalogue.path.read_bytes()
    result = asiento("branch", "add", "CEN")
    assert (result.status, catalogue.path.read_bytes()) == (2, before)
    assert "newer Asiento" in result.err


def test_a_migration_runs_once_after_a_backup(catalogue, monkeypatch):
    put(catalogue, "245 00 $a Tala.")
    monkeypatch.setattr(migrations, "MIGRATIONS", [*migrations.MIGRATIONS, ADDS_A_TABLE])
    for notices in (1, 0):
        with Catalogue.open(catalogue.path) as opened:
            assert opened.notices.count("Look at record 1.") == notices
            assert (migrations.format_version(opened), records.count(opened)) == (LATEST + 1, 1)
    (copy,) = local_stand_in(catalogue.path).parent.glob("*.bak")
    monkeypatch.undo()
    with Catalogue.open(copy) as kept:
        assert (migrations.format_version(kept), records.count(kept)) == (LATEST, 1)


def test_a_failed_migration_leaves_the_old_version(catalogue, monkeypatch):
    monkeypatch.setattr(migrations, "MIGRATIONS", [*migrations.MIGRATIONS, ADDS_A_TABLE, FAILS])
    with pytest.raises(AsientoError):
        Catalogue.open(catalogue.path)
    assert migrations.format_version(catalogue) == LATEST
    assert "later" not in catalogue.engine.tables()


@pytest.mark.parametrize("kind", ["spreadsheet", "database"])
@pytest.mark.file_only
def test_a_file_that_is_not_a_catalogue_is_named_and_left_alone(catalogue_path, asiento, kind):
    if kind == "database":
        with closing(sqlite3.connect(catalogue_path)) as other:
            other.execute("CREATE TABLE loans (x)")
    else:
        catalogue_path.write_text("título;autor\n" * 100)
    before = catalogue_path.read_bytes()
    result = asiento("branch", "add", "CEN")
    assert (result.status, catalogue_path.read_bytes()) == (2, before)
    assert f"{catalogue_path} is not an Asiento catalogue" in result.err


@pytest.mark.file_only
def test_reading_does_not_create_a_catalogue(catalogue_path, asiento):
    assert asiento("verify").status == 2
    assert not catalogue_path.exists()


def test_a_read_only_catalogue_cannot_be_written(catalogue):
    with Catalogue.open(catalogue.path, read_only=True) as public:
        with pytest.raises(AsientoError, match="consultation only"):
            put(public, "245 00 $a Tala.")
        with pytest.raises(AsientoError, match=r"read-only|only be consulted"):
            public.execute("DELETE FROM records")


def test_documents_share_the_records_transaction(catalogue):
    with pytest.raises(KeyError), documents.editing(catalogue, "notes") as database:
        database.insert({"text": "a"})
        put(catalogue, "245 00 $a Tala.")
        raise KeyError
    assert (documents.reading(catalogue, "notes").all(), records.count(catalogue)) == ([], 0)


def test_a_number_is_never_given_again(catalogue):
    (number,) = put(catalogue, "245 00 $a Tala.")
    records.revise(catalogue, [(number, None)], "deleted")
    assert put(catalogue, "245 00 $a Mensagem.") == [number + 1]
    assert [stored.number for stored in records.deleted(catalogue)] == [number]


def test_heading_counts_follow_the_records(catalogue):
    put(
        catalogue,
        *(f"100 1# $a {name}\n245 10 $a T" for name in ("Paz, Octavio.", "PAZ, Octavio", "Páez, Ana")),
    )
    assert headings.complete(catalogue, "author", "pa") == [("Paz, Octavio", 2), ("Páez, Ana", 1)]
    records.revise(catalogue, [(1, None), (3, None)], "deleted")
    assert headings.complete(catalogue, "author", "pa") == [("Paz, Octavio", 1)]


def test_a_network_share_is_warned_of(tmp_path):
    mounts = tmp_path / "mounts"
    mounts.write_text(f"/dev/sda / ext4 rw 0 0\n//server/x {tmp_path}/my\\040share cifs rw 0 0\n")
    assert "SSH" in location_warning(tmp_path / "my share" / "library", mounts)
    assert location_warning(tmp_path / "library", mounts) is None


def test_completion_finds_a_much_used_heading_behind_many_rare_ones(catalogue, monkeypatch):
    monkeypatch.setattr(headings, "_COMPLETION_WINDOW", 5)
    names = [f"Paa{letter}" for letter in "abcdefg"] + ["Paz"] * 9
    put(catalogue, *(f"100 1# $a {name}\n245 10 $a T" for name in names))
    assert headings.complete(catalogue, "author", "pa", limit=1) == [("Paz", 9)]
