import pytest

from workstation.formats.reading import Read, Unreadable
from workstation.intake import importing, rewriting, saving
from workstation.language import M_
from workstation.record.copies import copies
from workstation.record.marc import Field, Record
from workstation.store import changes, held, records, verification

HERE = M_("row {number}", number=1)
PARAMO = "100 1# $a Rulfo, Juan.\n245 10 $a Pedro Páramo.\n260 ## $c 1955.\n852 ## $p 1"
DOUBLE = "100 1# $a Rulfo, J.\n245 10 $a PEDRO PARAMO.\n260 ## $c 1955.\n852 ## $p 2"
FAULTY = "245 99 $a Mensagem. $! x"
UNTITLED = "100 1# $a Nadie."
SAME_NUMBER = "245 00 $a Rayuela.\n852 ## $p 1"
MIXED = (PARAMO, PARAMO, DOUBLE, FAULTY, UNTITLED, SAME_NUMBER)


def load(catalogue, *texts, **options):
    items = [Read(Record.from_lines(text), HERE) if text else Unreadable(HERE, HERE, b"x") for text in texts]
    tally = importing.import_records(catalogue, items, source="file", **options)
    assert tally.read == len(texts) == tally.accepted + tally.held + tally.skipped + tally.unreadable
    return tally


def counts(tally):
    return tally.accepted, tally.held, tally.skipped


@pytest.mark.parametrize("batch", [1, 400])
@pytest.mark.parametrize(
    ("policy", "expected", "stored"),
    [("hold", (2, 3, 1), 2), ("skip", (2, 2, 2), 2), ("keep", (3, 2, 1), 3), ("replace", (3, 2, 1), 2)],
)
def test_each_policy_and_a_second_run_adds_nothing(catalogue, monkeypatch, batch, policy, expected, stored):
    monkeypatch.setattr(importing, "BATCH", batch)
    assert counts(load(catalogue, *MIXED, None, duplicates=policy)) == expected
    again = load(catalogue, *MIXED, duplicates=policy)
    assert (counts(again), again.change, records.count(catalogue)) == ((0, 0, 6), None, stored)
    assert verification.verify(catalogue).problems == ()


def test_only_three_things_hold_a_record_and_faults_are_recorded(catalogue):
    load(catalogue, *MIXED)
    assert [(h.reason, h.match) for h in held.waiting(catalogue)] == [
        ("duplicate", 1),
        ("title", None),
        ("inventory", 1),
    ]
    assert "error" in {
        finding.severity for finding in records.findings(catalogue, 2, 1) if finding.tag == "245"
    }


def test_a_replacement_keeps_the_copies_and_can_be_undone_and_run_again(catalogue):
    load(catalogue, PARAMO)
    change = load(catalogue, DOUBLE, duplicates="replace").change
    record = records.get(catalogue, 1).record
    assert (record.value("100", "a"), {copy.inventory for copy in copies(record)}) == (
        "Rulfo, J.",
        {"1", "2"},
    )
    rewriting.undo(catalogue, change)
    assert records.get(catalogue, 1).record == Record.from_lines(PARAMO)
    assert counts(load(catalogue, DOUBLE, duplicates="replace")) == (1, 0, 0)


def test_importing_again_with_keep_lets_the_held_duplicates_in(catalogue):
    load(catalogue, *MIXED)
    assert counts(load(catalogue, *MIXED, duplicates="keep")) == (1, 0, 5)
    assert [waiting.reason for waiting in held.waiting(catalogue)] == ["title", "inventory"]


def test_a_dry_run_counts_the_same_and_writes_nothing(catalogue):
    rehearsed = load(catalogue, *MIXED, dry_run=True)
    assert (records.count(catalogue), held.count(catalogue), changes.recent(catalogue)) == (0, 0, [])
    assert counts(rehearsed) == counts(load(catalogue, *MIXED))


def test_undoing_an_import_spares_what_was_edited_since(catalogue):
    change = load(catalogue, *MIXED).change
    opened = records.get(catalogue, 1)
    assert saving.save(
        catalogue, opened.record.adding(Field.from_line("500 ## $a Nota.")), editing=opened
    ).saved
    assert rewriting.undo(catalogue, change).left == (1,)
    assert (list(records.numbers(catalogue)), held.count(catalogue)) == ([1], 0)
    assert counts(load(catalogue, FAULTY)) == (1, 0, 0)
