"""Long work beside other people's saves."""

import sqlite3
from contextlib import closing

import pytest

from tests.reliability import work
from tests.support import put
from workstation.errors import AsientoError
from workstation.formats.reading import Read
from workstation.intake import saving
from workstation.intake.importing import import_records
from workstation.language import M_
from workstation.listings.output import write_listing
from workstation.listings.products.indexes import index
from workstation.listings.selection import selection
from workstation.search.selection import select
from workstation.store import dump, rebuilding, records, reindexing
from workstation.store.address import Server
from workstation.store.catalogue import Catalogue
from workstation.store.sqlite import link
from workstation.upkeep import backups, soundness

HELD = 260


@pytest.fixture
def colleague(catalogue, monkeypatch):
    put(catalogue, *(work.book(n, n) for n in range(1, HELD + 1)))
    for module in (reindexing, rebuilding):
        monkeypatch.setattr(module, "BATCH", 60)
    with Catalogue.open(catalogue.path, operator="luis") as opened:
        yield opened


@pytest.mark.parametrize("kind", ["title", "inventory", "kwic"])
def test_a_listing_is_of_the_moment_when_its_records_were_counted(catalogue, colleague, tmp_path, kind):
    write_listing(index(kind, selection(catalogue)), tmp_path / "calm.txt", catalogue=catalogue)
    listing = index(kind, selection(catalogue))

    def delete_the_last(_done=0, _total=0):
        saving.delete(colleague, records.get(colleague, records.count(colleague)))

    delete_the_last()
    write_listing(listing, tmp_path / "busy.txt", catalogue=catalogue, progress=delete_the_last)
    assert records.count(catalogue) < HELD - 1
    assert (tmp_path / "busy.txt").read_text() == (tmp_path / "calm.txt").read_text()


def test_saves_and_whole_searches_go_on_during_a_rebuild(catalogue, colleague):
    steps = []

    def meanwhile(_done, _total):
        if (step := len(steps)) < 6:
            with colleague.transaction(patience=0):
                put(colleague, *(work.book(f"new-{step}-{n}") for n in range(40)))
                saving.delete(colleague, records.get(colleague, 1 + step))
                edited = records.get(colleague, HELD - step)
                assert saving.save(colleague, work.book(f"edited-{step}"), editing=edited).saved
        assert len(select(colleague, "subject=tema")) == records.count(colleague)
        assert not [table for table, _rows in dump.tables(colleague) if "staged" in table]
        steps.append(step)

    schema = "SELECT type, name, tbl_name FROM sqlite_master WHERE name NOT GLOB 'sqlite_*' ORDER BY name"
    if is_served := isinstance(catalogue.path, Server):
        schema = "SELECT indexdef FROM pg_indexes WHERE schemaname LIKE 'asiento%' ORDER BY 1"
    before = catalogue.rows(schema)
    soundness.repair(catalogue, meanwhile)
    put(colleague, work.book("afterwards"))
    assert len(steps) > 6 and soundness.verify(colleague).problems == ()
    soundness.repair(catalogue)
    assert catalogue.rows(schema) == before
    assert is_served or catalogue.value("SELECT v FROM words_config WHERE k = 'automerge'") == 8


@pytest.mark.parametrize("rival", ["rebuild", "restore", "escape"])
def test_a_rebuild_that_is_overtaken_or_cancelled_changes_nothing(catalogue, colleague, tmp_path, rival):
    def meanwhile(done, _total):
        if done == 60:
            backups.backup(colleague, tmp_path / "midway")
        elif rival == "rebuild":
            soundness.repair(colleague)
        elif rival == "restore":
            backups.restore(colleague.path, tmp_path / "midway")
        else:
            raise AsientoError("overtaken by Esc")

    with pytest.raises(AsientoError, match="overtaken"):
        soundness.repair(catalogue, meanwhile)
    assert soundness.verify(catalogue).problems == ()


def test_a_replacing_import_lets_saves_in_every_few_records(catalogue, colleague):
    again = (Read(work.book(n).without("650"), M_("row {number}", number=n)) for n in range(1, 121))
    tallies = []
    import_records(catalogue, again, source="file", duplicates="replace", committed=tallies.append)
    assert [len(tally.replaced) for tally in tallies] == [50, 100, 120]


@pytest.mark.file_only
def test_the_log_is_copied_back_only_under_the_write_lock(catalogue, monkeypatch):
    """SQLite's WAL-reset bug needs a commit at the instant when a checkpoint begins."""
    locked, connect = [], sqlite3.connect

    def on_statement(sql):
        if "wal_checkpoint" in sql:
            with closing(connect(catalogue.path, timeout=0)) as writer:
                try:
                    writer.execute("BEGIN IMMEDIATE")
                    locked.append(False)
                except sqlite3.OperationalError:
                    locked.append(True)

    def watched(*arguments, **options):
        (connection := connect(*arguments, **options)).set_trace_callback(on_statement)
        return connection

    monkeypatch.setattr(sqlite3, "connect", watched)
    monkeypatch.setattr(link, "LONGEST_LOG", 1 << 20)
    with Catalogue.open(catalogue.path) as busy:
        for n in range(40):
            put(busy, work.book(n))
        assert busy.value("PRAGMA wal_autocheckpoint") == 0
    assert 1 < len(locked) < 20 and all(locked)
    assert catalogue.path.with_name(f"{catalogue.path.name}-wal").stat().st_size < 2 << 20
