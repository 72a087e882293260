"""Esc and Ctrl+C in the stretches of a long job that have no figures to report."""

from itertools import count

import pytest

from tests.reliability import work
from tests.support import put
from workstation import progress
from workstation.listings.output import write_listing
from workstation.serials.papers import journals_held
from workstation.store import records, time_limit
from workstation.store.sqlite import link
from workstation.upkeep import backups, soundness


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
