"""Esc and Ctrl+C in the stretches of a long job that have no figures to report."""

import gc
from contextlib import suppress
from itertools import count

import pytest

from tests.reliability import work
from tests.support import put
from workstation import progress
from workstation.formats.files import read_file
from workstation.intake.files import FileImport
from workstation.listings.output import write_listing
from workstation.serials.papers import journals_held
from workstation.store import records, time_limit, verification
from workstation.store.catalogue import Catalogue
from workstation.store.sqlite import copying, link
from workstation.store.sqlite.engine import SqliteEngine
from workstation.upkeep import backups, soundness, transferring


class EscError(Exception):
    pass


def esc(done, total):
    raise EscError


@pytest.fixture(autouse=True)
def attentive(monkeypatch):
    monkeypatch.setattr(progress, "QUIET_SECONDS", 0)
    monkeypatch.setattr(link, "_STEPS_BETWEEN_LOOKS", 500)


def test_esc_is_heard_before_there_is_any_progress(catalogue, tmp_path):
    with pytest.raises(EscError):
        soundness.verify(catalogue, esc)
    with pytest.raises(EscError):
        write_listing(journals_held(catalogue), tmp_path / "held.txt", catalogue=catalogue, progress=esc)
    assert not list(tmp_path.glob("*held*"))
    assert soundness.verify(catalogue).problems == ()


def test_the_last_figures_are_repeated_while_a_reading_goes_on(catalogue):
    told = []
    with progress.heeding(lambda *figures: told.append(figures)) as report:
        report(3, 7)
        records.count(catalogue)
    assert len(told) > 1 and set(told) == {(3, 7)}


def test_a_restore_that_is_cancelled_replaces_nothing(catalogue, tmp_path, monkeypatch):
    backups.backup(catalogue, backup := tmp_path / "copy.asiento")
    put(catalogue, work.book(1))
    for quiet in (0, 3600):
        monkeypatch.setattr(progress, "QUIET_SECONDS", quiet)
        with pytest.raises(EscError):
            backups.restore(catalogue.path, backup, esc)
        assert records.count(catalogue) == 1


@pytest.mark.file_only
@pytest.mark.parametrize("job", ["verify", "backup"])
def test_ctrl_c_within_a_statement_is_never_taken_for_damage(catalogue, tmp_path, monkeypatch, job):
    def signalled():
        """As Python raises it: in the first of our functions that SQLite calls."""
        if next(looks) == when:
            raise KeyboardInterrupt

    put(catalogue, *map(work.book, range(20)))
    monkeypatch.setattr(time_limit, "is_up", signalled)
    for when in count():  # noqa: B007
        looks = count()
        catalogue.engine.connection.set_progress_handler(signalled, 500)
        try:
            if job == "verify":
                assert catalogue.engine.damage() == []
            else:
                backups.backup(catalogue, tmp_path / "copy.asiento")
        except KeyboardInterrupt:
            continue
        break
    assert when > 3


def ctrl_c(*_arguments):
    raise KeyboardInterrupt


def test_esc_leaves_no_statement_half_read(catalogue):
    """It would hold the thread at an old moment of a file, and keep a restore waiting on a server."""
    ended = []

    def reading():
        try:
            yield from catalogue.stream("SELECT number FROM records")
        finally:
            ended.append(True)

    def job():
        next(rows := reading())
        pressed.append(True)
        return records.count(catalogue), rows

    put(catalogue, work.book(1), work.book(2))
    pressed = []
    gc.disable()
    try:
        with suppress(EscError), progress.heeding(lambda *figures: pressed and esc(*figures)):
            job()
        assert pressed and ended
    finally:
        gc.enable()


@pytest.mark.parametrize("is_new", [True, False])
def test_a_transfer_that_is_cancelled_as_it_is_checked_leaves_no_library(
    catalogue, tmp_path, monkeypatch, is_new
):
    put(catalogue, work.book(1))
    target = tmp_path / "moved.asiento"
    if not is_new:
        Catalogue.open(target).close()

    def verify(copy, _progress):
        next(half_read := copy.stream("SELECT value FROM listed(?)", (range(500),)))
        esc(half_read, 0)

    with monkeypatch.context() as checking, pytest.raises(EscError):
        checking.setattr(verification, "verify", verify)
        transferring.transfer(catalogue, target)
    assert [path.name for path in tmp_path.glob("moved*")] == ([] if is_new else [target.name])
    assert "was copied" in transferring.transfer(catalogue, target)


def test_esc_is_heard_while_a_backup_is_copied_to_be_checked(catalogue, tmp_path, monkeypatch):
    def copy_to(engine, target):
        pressed.append(True)
        copying.copy_pages(engine.path, target)
        pytest.fail("It was copied to its end.")

    backups.backup(catalogue, backup := tmp_path / "copy.asiento")
    pressed = []
    monkeypatch.setattr(SqliteEngine, "copy_to", copy_to)
    monkeypatch.setattr(link, "_STEPS_BETWEEN_LOOKS", 10**9)
    with pytest.raises(EscError):
        backups.restore(catalogue.path, backup, lambda *figures: pressed and esc(*figures))


def test_ctrl_c_that_comes_too_late_does_not_hide_a_restore(catalogue, tmp_path, monkeypatch):
    backups.backup(catalogue, backup := tmp_path / "copy.asiento")
    put(catalogue, work.book(1))
    replace_with = type(catalogue.engine).replace_with
    monkeypatch.setattr(type(catalogue.engine), "replace_with", lambda *given: ctrl_c(replace_with(*given)))
    said = ""
    with suppress(KeyboardInterrupt):
        said = backups.restore(catalogue.path, backup)
    assert said.startswith("Restored from") and "was kept as" in said
    assert records.count(catalogue) == 0


@pytest.mark.file_only
def test_ctrl_c_in_time_leaves_no_copy_that_claims_to_be_replaced(catalogue, tmp_path, monkeypatch):
    backups.backup(catalogue, backup := tmp_path / "copy.asiento")
    put(catalogue, work.book(1))
    monkeypatch.setattr("workstation.store.lineage.carry_over", ctrl_c)
    with pytest.raises(KeyboardInterrupt):
        backups.restore(catalogue.path, backup)
    assert records.count(catalogue) == 1 and not list(catalogue.path.parent.glob("*replaced*"))


def test_a_dry_run_that_is_stopped_claims_to_have_loaded_nothing(catalogue, asiento, tmp_path, monkeypatch):
    (sheet := tmp_path / "books.csv").write_text("Title\nAura\n")
    monkeypatch.setattr(FileImport, "run", ctrl_c)
    stopped = asiento("import", sheet, "--dry-run")
    assert (stopped.status, stopped.err.strip()) == (2, "This was a dry run. Nothing was changed.")


def test_esc_is_heard_while_the_catalogue_is_copied_for_a_dry_run(catalogue, tmp_path, monkeypatch):
    (sheet := tmp_path / "books.csv").write_text("Title\nAura\n")
    monkeypatch.setattr(FileImport, "run", lambda *_given: pytest.fail("It was copied to its end."))
    with pytest.raises(EscError):
        FileImport(read_file(sheet)).rehearse(catalogue, "hold", esc)
