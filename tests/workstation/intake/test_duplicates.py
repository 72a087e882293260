"""Finding, merging and ruling out duplicates, held records and history, through their commands."""

import random
from string import ascii_lowercase

import pytest

from tests.support import put
from workstation.errors import AsientoError
from workstation.formats.reading import Read
from workstation.intake import duplicates, merging, queue, saving
from workstation.intake.duplicates import find_matches, likely_pairs
from workstation.intake.importing import import_records
from workstation.language import M_
from workstation.matching.scoring import judge
from workstation.record.copies import copies
from workstation.record.marc import Field, Record
from workstation.store import held, records

PARAMO = "100 1# $a Rulfo, Juan.\n245 10 $a Pedro Páramo.\n264 #1 $c 1955.\n852 ## $p 1"
AGAIN = (
    "100 1# $a Rulfo, J.\n245 10 $a PEDRO PARAMO : $b novela\n264 #1 $c 1955.\n300 ## $a 156 p.\n852 ## $p 2"
)
UNTITLED = "100 1# $a Paz, Octavio.\n650 99 $a Miscoded"
CLASHING = "245 00 $a Los de abajo\n852 ## $p 1"


def load(catalogue, *texts):
    reads = [Read(Record.from_lines(text), M_("row {number}", number=1)) for text in texts]
    return import_records(catalogue, reads, source="old.mrc")


def inventory(catalogue, number):
    return [copy.inventory for copy in copies(records.get(catalogue, number).record)]


@pytest.fixture
def queued(catalogue):
    """Record 1 is in; a duplicate, a record without title and a repeated inventory number wait as 1, 2, 3."""
    assert load(catalogue, PARAMO, AGAIN, UNTITLED, CLASHING).held == 3


def test_pairs_are_printed_with_records_as_search_prints_them(catalogue, asiento):
    put(catalogue, PARAMO, "245 00 $a Los de abajo", AGAIN)
    result = asiento("duplicates", "--json")
    (pair,) = result.json["pairs"]
    assert result.status == 0
    assert list(pair) == ["a", "b", "score", "verdict", "reasons"]
    assert pair["a"] == asiento("search", "--json").json["records"][0]
    assert (pair["b"]["number"], pair["verdict"]) == (3, "duplicate")
    assert "same year" in pair["reasons"]
    assert "Pedro Páramo" in asiento("duplicates").out
    assert asiento("duplicates", "--verdict", "possible", "--json").json == {"pairs": []}


def test_not_a_duplicate_is_remembered_until_taken_back(catalogue, asiento):
    put(catalogue, PARAMO, AGAIN)
    assert asiento("duplicates", "--distinct", 2, 1).status == 0
    assert likely_pairs(catalogue) == []
    assert find_matches(catalogue, Record.from_lines(PARAMO), number=1) == []
    asiento("duplicates", "--reconsider", 1, 2)
    assert len(likely_pairs(catalogue)) == 1
    assert asiento("duplicates", "--distinct", 1, 9).status == 2


def test_an_old_record_is_found_behind_hundreds_with_its_title(catalogue):
    def report(body, year):
        return f"110 2# $a {body}\n245 10 $a Informe anual\n264 #1 $c {year}"

    bodies = ("Banco Central", "Cruz Roja", "Hospital de Clínicas", "Museo Nacional")
    put(catalogue, *(report(body, year) for year in range(1930, 2020) for body in bodies))
    again = report("CRUZ ROJA", 1930)
    assert [(m.number, m.verdict) for m in find_matches(catalogue, Record.from_lines(again))] == [
        (2, "duplicate")
    ]
    assert load(catalogue, again, report("Cruz Roja", 2021)).held == 1
    assert likely_pairs(catalogue) == []
    assert find_matches(catalogue, Record.from_lines("245 00 $a Informe anual"))


def test_the_index_is_the_same_before_and_after_its_recent_keys_are_moved(catalogue, asiento, monkeypatch):
    monkeypatch.setattr("workstation.store.indexes.matching._MOST_RECENT_KEYS", 5)
    put(catalogue, PARAMO, "245 00 $a Los de abajo")
    put(catalogue, AGAIN)
    assert {match.number for match in find_matches(catalogue, Record.from_lines(PARAMO))} == {1, 3}
    saving.delete(catalogue, records.get(catalogue, 2))
    assert asiento("verify").status == 0


def test_a_merge_moves_the_copies_and_can_be_undone(catalogue, asiento):
    put(catalogue, PARAMO, AGAIN)
    assert "156 p." in asiento("merge", 1, 2, "--dry-run").out
    assert records.count(catalogue) == 2
    assert asiento("merge", 1, 2, "--take", "245").status == 0
    assert inventory(catalogue, 1) == ["1", "2"]
    assert records.get(catalogue, 1).record.value("245", "b") == "novela"
    assert records.survivor(catalogue, 2).number == 1
    assert asiento("undo", 1).status == 0
    assert [s.record for s in records.every(catalogue)] == [Record.from_lines(r) for r in (PARAMO, AGAIN)]
    assert asiento("undo", 1).status == 2
    assert asiento("verify").status == 0


def test_a_survivor_that_gains_nothing_still_inherits_number_and_rulings(catalogue, asiento):
    bare = PARAMO.rpartition("\n")[0]
    put(catalogue, PARAMO, bare, AGAIN)
    asiento("duplicates", "--distinct", 2, 3)
    asiento("merge", 1, 2)
    assert records.survivor(catalogue, 2).number == 1
    assert likely_pairs(catalogue) == []


@pytest.mark.parametrize("arguments", [(1, 1), (1, 7), (1, 2, "--take", "999")])
def test_a_merge_that_cannot_be_done_changes_nothing(catalogue, asiento, arguments):
    put(catalogue, PARAMO, AGAIN)
    assert asiento("merge", *arguments).status == 2
    assert [stored.version for stored in records.every(catalogue)] == [1, 1]


def test_a_merge_does_not_overwrite_an_edit_made_meanwhile(catalogue):
    first, second = records.several(catalogue, put(catalogue, PARAMO, AGAIN))
    edited = second.record.adding(Field.from_line("852 ## $p 3"))
    records.revise(catalogue, [(2, records.entry_of(edited))], "edited")
    with pytest.raises(saving.ConflictError):
        merging.merge(catalogue, first, second, first.record)
    assert inventory(catalogue, 2) == ["2", "3"]


def test_the_queue_says_why_each_record_waits(queued, asiento):
    listed = asiento("queue", "--json").json["held"]
    assert [(one["reason"], one["match"]) for one in listed] == [
        ("duplicate", 1),
        ("title", None),
        ("inventory", 1),
    ]
    assert "old.mrc" in asiento("queue", "list").out
    assert "Pedro Páramo" in asiento("queue", "show", 1).out


def test_accepting_all_lets_in_only_what_can_stand(queued, catalogue, asiento):
    result = asiento("queue", "accept", "--all")
    assert result.status == 1
    assert "no title" in result.err and "already belongs to record 1" in result.err
    assert (records.count(catalogue), held.count(catalogue)) == (2, 2)
    assert likely_pairs(catalogue) == []
    assert asiento("queue", "accept", 3, "--renumber").status == 0
    assert inventory(catalogue, 3) == ["3"]


def test_a_fix_is_not_blocked_by_the_faults_the_record_came_with(queued, catalogue, asiento):
    assert asiento("queue", "fix", 2).status == 1
    assert asiento("queue", "fix", 2, "--title", "El laberinto de la soledad").status == 0
    assert records.get(catalogue, 2).record.value("245", "a") == "El laberinto de la soledad"
    assert asiento("queue", "fix", 3, "--inventory", "1").status == 1
    assert asiento("queue", "fix", 3, "--inventory", "A-7").status == 0
    assert inventory(catalogue, 3) == ["A-7"]


def test_a_fix_that_leaves_a_duplicate_needs_a_ruling(queued, asiento):
    result = asiento("queue", "fix", 1)
    assert (result.status, "--distinct 1" in result.err) == (1, True)
    assert asiento("queue", "fix", 1, "--distinct", 1).status == 0


def test_undoing_a_merge_or_a_discard_puts_the_record_back_in_the_queue(queued, catalogue, asiento):
    assert asiento("queue", "merge", 1).status == 0
    assert asiento("queue", "discard", "--all").status == 0
    assert (inventory(catalogue, 1), held.count(catalogue)) == (["1", "2"], 0)
    assert load(catalogue, PARAMO, AGAIN, UNTITLED, CLASHING).skipped == 4
    assert [asiento("undo", change).status for change in (2, 3)] == [0, 0]
    assert (inventory(catalogue, 1), held.count(catalogue)) == (["1"], 3)


def test_two_people_cannot_settle_one_held_record(queued, catalogue):
    survivor = records.get(catalogue, 1)
    queue.discard(catalogue, [1])
    with pytest.raises(AsientoError, match="No record 1 waits"):
        queue.merge_held(catalogue, 1, survivor, survivor.record)
    assert records.get(catalogue, 1).version == 1


def test_undoing_an_import_takes_what_was_accepted_later_but_not_what_was_edited(queued, catalogue, asiento):
    asiento("queue", "accept", 1)
    edited = Record.from_lines(PARAMO + "\n500 ## $a Signed.")
    records.revise(catalogue, [(1, records.entry_of(edited))], "edited")
    result = asiento("undo", 1)
    assert (result.status, "is kept: 1" in result.err) == (1, True)
    assert (list(records.numbers(catalogue)), held.count(catalogue)) == ([1], 0)
    assert [(c["kind"], c["undone_by"]) for c in asiento("history", "--json").json["changes"]] == [
        ("undo", None),
        ("import", 2),
    ]


def test_history_shows_who_changed_what_and_restores_it(catalogue, asiento):
    put(catalogue, PARAMO)
    records.revise(
        catalogue, [(1, records.entry_of(Record.from_lines(PARAMO.replace("1955", "1959"))))], "edited"
    )
    saving.delete(catalogue, records.get(catalogue, 1))
    _, edit, deletion = asiento("history", 1, "--json").json["versions"]
    assert (edit["operator"], edit["removed"], edit["added"]) == (
        "ana",
        ["264 #1 $c 1955."],
        ["264 #1 $c 1959."],
    )
    assert deletion["deleted"]
    assert "+ 264 #1 $c 1959." in asiento("history", 1).out
    assert "Pedro Páramo" in asiento("history", "--deleted").out
    assert [asiento("history", 1, "--restore", version).status for version in (0, 3, 9, 1)] == [2, 2, 2, 0]
    assert records.get(catalogue, 1).record == Record.from_lines(PARAMO)


def test_merging_unrelated_works_warns_and_still_merges(catalogue, asiento):
    put(catalogue, PARAMO, AGAIN, "100 1# $a Azuela, Mariano.\n245 10 $a Los de abajo")
    assert "do not look" not in asiento("merge", 1, 2).err
    merged = asiento("merge", 1, 3)
    assert "same publication: different titles, different authors" in merged.err
    assert (merged.status, records.count(catalogue)) == (0, 1)


def test_a_title_that_many_authors_chose_pairs_only_the_same_author(catalogue, monkeypatch):
    chance = random.Random(1)
    names = ["".join(chance.choices(ascii_lowercase, k=12)).title() for _each in range(500)]
    title = "245 10 $a Introducción al estudio del derecho mexicano\n264 #1 $c 1990."
    put(catalogue, *(f"100 1# $a {name}, Francisco.\n{title}" for name in (*names, names[7])))
    judged = []
    monkeypatch.setattr(duplicates, "judge", lambda a, b: judged.append(a) or judge(a, b))
    assert [(pair.a, pair.b, pair.verdict) for pair in likely_pairs(catalogue)] == [(8, 501, "duplicate")]
    assert len(judged) == 1


def test_titles_with_other_numbers_in_them_get_the_warning_too():
    one, other = (Record.from_lines(f"245 00 $a {t}") for t in ("Censo de 1950", "Cargas en edificios, 2"))
    assert "different titles" in merging.warning(one, other)


def test_a_short_surname_is_not_taken_for_initials(catalogue):
    title = "245 10 $a Introducción al estudio del derecho mexicano\n264 #1 $c 1990."
    load(catalogue, *(f"100 1# $a {name}\n{title}" for name in ("Cano Gil, Zoe", "Cano González, Zoe")))
    assert held.count(catalogue) == 0
