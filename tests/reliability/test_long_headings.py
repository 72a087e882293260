"""Long work on the authority file beside other people's saves. Here every step has a turn of its own."""

from itertools import count

import pytest

from tests.authority_support import establish
from tests.reliability import work
from tests.support import put
from workstation.authority.queue import as_authority, waiting
from workstation.errors import AsientoError
from workstation.intake import headings, rewriting, saving, turns
from workstation.intake.authority_files import import_authorities
from workstation.record.authority import Authority
from workstation.record.marc import Field
from workstation.store import changes, plans, records
from workstation.store.authority import authorities
from workstation.store.catalogue import Catalogue
from workstation.upkeep import backups, soundness

MANY = 12
NOTE = Field.from_line("680 ## $i Nota.")


@pytest.fixture
def colleague(catalogue, monkeypatch):
    monkeypatch.setattr(turns, "TURN_SECONDS", 0)
    put(
        catalogue, *(work.book(n).adding(Field.from_line(f"650 #4 $a Agua $x Río {n}.")) for n in range(MANY))
    )
    with Catalogue.open(catalogue.path, operator="luis") as opened:
        yield opened


def between_turns(catalogue, act, at=None):
    turn = count(1)
    catalogue.give_way = lambda: act() if at in (None, next(turn)) else None


def state(catalogue):
    return list(authorities.every(catalogue)), [s.record for s in records.several(catalogue, range(MANY + 1))]


def load(catalogue):
    return import_authorities(catalogue, work.heading_list(catalogue, MANY))


def queued(catalogue):
    return [as_authority(catalogue, entry) for entry in waiting(catalogue)]


def rename(catalogue):
    old = authorities.get(catalogue, 1)
    fields = (Field.from_line("150 ## $a Aguas") if f.tag == "150" else f for f in old.record.fields)
    headings.save_heading(catalogue, old.with_fields(fields), old)


JOBS = {
    "import": load,
    "establish": lambda catalogue: headings.establish(catalogue, queued(catalogue)),
    "reject": lambda catalogue: headings.reject(catalogue, queued(catalogue), remove=True),
    "rename": rename,
    "merge": lambda c: headings.merge_headings(c, [authorities.get(c, 1)], authorities.get(c, MANY + 1)),
}


@pytest.fixture(params=JOBS)
def job(request, catalogue, colleague):
    if request.param in ("rename", "merge"):
        load(catalogue)
        establish(catalogue, "Hidrología")
    return JOBS[request.param]


def test_saves_go_in_between_and_it_is_undone_as_one_in_the_same_way(catalogue, colleague, job):
    before, saved = state(catalogue), []

    def save():
        with colleague.transaction(patience=0):
            saved.append(saving.save(colleague, work.book(f"keyed-{len(saved)}")).saved)

    between_turns(catalogue, save)
    job(catalogue)
    during = len(saved)
    assert during >= MANY - 1 and state(catalogue) != before
    rewriting.undo(catalogue, changes.recent(catalogue)[0].id)
    assert len(saved) - during >= MANY - 1 and all(saved)
    assert state(catalogue) == before and soundness.verify(catalogue).problems == ()


def interrupt():
    raise KeyboardInterrupt


def test_work_that_is_stopped_is_taken_back(catalogue, job):
    before = state(catalogue)
    between_turns(catalogue, interrupt, at=5)
    with pytest.raises(KeyboardInterrupt):
        job(catalogue)
    assert state(catalogue) == before and catalogue.rows("SELECT * FROM plans") == []


def test_work_whose_process_died_is_taken_back_aloud(catalogue, colleague, job, tmp_path):
    before = state(catalogue)
    between_turns(catalogue, lambda: backups.backup(colleague, tmp_path / "midway"), at=5)
    job(catalogue)
    with Catalogue.open(tmp_path / "midway") as left:
        plans.abandon(left, changes.recent(left)[0].id)
        (told,) = rewriting.finish_abandoned(left)
        assert "is now undone" in told and state(left) == before


def test_an_undoing_that_is_stopped_goes_on_to_its_end(catalogue, colleague):
    change = load(catalogue).change
    between_turns(catalogue, interrupt, at=5)
    rewriting.undo(catalogue, change)
    assert authorities.count(catalogue) == 0


def test_a_heading_edited_during_an_undoing_is_kept(catalogue, colleague):
    change, first = load(catalogue).change, authorities.get(catalogue, 1)
    noted = Authority(first.record.adding(NOTE), 1)
    between_turns(catalogue, lambda: headings.save_heading(colleague, noted, first), at=2)
    rewriting.undo(catalogue, change)
    assert list(authorities.every(catalogue)) == [noted]


def test_a_restore_stops_the_work_and_none_of_it_lands_in_the_backup(catalogue, colleague, tmp_path):
    backups.backup(catalogue, tmp_path / "before")
    between_turns(catalogue, lambda: backups.restore(colleague.path, tmp_path / "before"), at=5)
    with pytest.raises(AsientoError, match="overtaken by a restore"):
        load(catalogue)
    assert authorities.count(catalogue) == 0
