"""A second look for duplicates or misspelt headings reads what changed, and finds what a first look would."""

import random

import pytest

from tests.support import put
from workstation.authority import corrector
from workstation.intake import duplicates
from workstation.record.marc import Record
from workstation.store import records, sweeps
from workstation.upkeep import backups

TITLES = ["Annual report", "Historia de las ideas en el siglo XX", "El llano en llamas", "Pedro Páramo"]
NAMES = ["Rulfo, Juan", "Rulfo, J.", "Paz, Octavio", "Castellanos, Rosario"]
SUBJECTS = ["Testamentos", "Testametos", "Educación", "Educacion", "Agricultura", "Agricultra"]


def book(chance):
    return Record.from_lines(
        f"100 1# $a {chance.choice(NAMES)}\n245 10 $a {chance.choice(TITLES)}\n"
        f"260 ## $c {chance.randint(1950, 1954)}\n650 #4 $a {chance.choice(SUBJECTS)}"
    )


def both(catalogue):
    return duplicates.likely_pairs(catalogue), corrector.examine(catalogue)


def afresh(catalogue, monkeypatch, folder):
    with monkeypatch.context() as patched:
        patched.setenv("XDG_CACHE_HOME", str(folder))
        return both(catalogue)


def revise(catalogue, number, record):
    with catalogue.transaction():
        records.revise(catalogue, [(number, record and records.entry_of(record))], "edited")


class Stop(Exception):
    pass


def stop_after(reports):
    left = iter(range(reports))

    def progress(done, total):
        if total and next(left, None) is None:
            raise Stop

    return progress


def test_any_history_gives_what_a_first_look_gives(catalogue, asiento, monkeypatch, tmp_path):
    monkeypatch.setattr(sweeps, "_BATCH", 20)
    chance = random.Random(1)
    put(catalogue, *(book(chance) for _ in range(150)))
    for turn in range(8):
        for _ in range(chance.randint(1, 6)):
            number = chance.choice(list(records.numbers(catalogue)))
            revise(catalogue, number, chance.choice([None, book(chance)]))
        put(catalogue, *(book(chance) for _ in range(chance.randint(1, 8))))
        if turn in (2, 5):
            assert asiento("authority", "add", SUBJECTS[0 if turn == 2 else 4]).status == 0
        if turn % 3 == 0:
            for job in (duplicates.likely_pairs, corrector.examine):
                with pytest.raises(Stop):
                    job(catalogue, stop_after(turn == 0))
            continue
        pairs, report = both(catalogue)
        assert (pairs, report) == afresh(catalogue, monkeypatch, tmp_path / f"cache{turn}")
    assert pairs and {entry.verdict.text for entry in report.corrected} == {"Testamentos", "Agricultura"}


def test_records_that_have_not_changed_are_not_read_again(catalogue, asiento, monkeypatch):
    put(catalogue, *(book(random.Random(seed)) for seed in range(30)))
    asiento("authority", "add", "Testamentos")
    pairs, _report = both(catalogue)
    judged, read = [], []
    judge, checked = duplicates.judge, corrector._checked
    monkeypatch.setattr(duplicates, "judge", lambda a, b: judged.append(a.title) or judge(a, b))
    monkeypatch.setattr(corrector, "_checked", lambda record: read.append(record) or checked(record))
    put(catalogue, *["100 1# $a Azuela, Mariano\n245 10 $a Los de abajo"] * 2)
    again, _report = both(catalogue)
    assert [(pair.a, pair.b) for pair in again if pair not in pairs] == [(31, 32)]
    assert (judged, len(read)) == (["los de abajo"], 2)


def test_a_restore_is_noticed(catalogue, tmp_path):
    put(catalogue, "245 00 $a Los de abajo")
    backups.backup(catalogue, tmp_path / "copy.asiento")
    put(catalogue, "245 00 $a Los de abajo")
    assert len(duplicates.likely_pairs(catalogue)) == 1
    backups.restore(catalogue.path, tmp_path / "copy.asiento")
    put(catalogue, "245 00 $a Pedro Páramo")
    assert duplicates.likely_pairs(catalogue) == []
