"""Long changes go in batches: others save meanwhile, and nothing is left half done."""

import pytest

from tests.support import put
from workstation import api
from workstation.authority.global_change import GlobalChange
from workstation.errors import AsientoError
from workstation.holdings.copies import add_copies
from workstation.intake import batches, headings, rewriting, saving
from workstation.intake.global_changes import apply_change
from workstation.record.authority import Authority
from workstation.record.copies import Copy
from workstation.record.marc import Record
from workstation.store import changes, plans, records
from workstation.store.catalogue import Catalogue
from workstation.upkeep.soundness import verify

NUMBERS = range(1, 11)
RESPELL = GlobalChange("replace-text", "500", "Vieja", "Nueva")


class Cancelled(Exception):
    pass


@pytest.fixture(autouse=True)
def stocked(catalogue, monkeypatch):
    monkeypatch.setattr(batches, "BATCH", 3)
    put(catalogue, *(f"245 00 $a Obra {n}.\n500 ## $a Vieja.\n650 #4 $a Papas." for n in NUMBERS))


@pytest.fixture
def colleague(catalogue_path):
    with Catalogue.open(catalogue_path, operator="luis") as opened:
        yield opened


def notes(catalogue):
    return [stored.record.value("500", "a") for stored in records.every(catalogue)]


def edit(catalogue, number, old, new):
    opened = records.get(catalogue, number)
    with catalogue.transaction(patience=0):
        assert api.save(
            catalogue, Record.from_lines(str(opened.record).replace(old, new)), editing=opened
        ).saved


def halfway(catalogue, action):
    """A watcher that acts once, when some batches are written and some are not."""
    acted = []

    def watch(_done, _total):
        if not acted and len({stored.version for stored in records.every(catalogue)}) > 1:
            acted.append(True)
            action()

    return watch


def cancel():
    raise Cancelled


def test_others_save_between_batches_and_their_edits_are_kept_through_the_change_and_its_undoing(
    catalogue, colleague
):
    def work():
        edit(colleague, 1, "Obra 1", "Hecha")
        edit(colleague, 9, "Obra 9", "Pendiente")
        edit(colleague, 10, "Vieja", "Suya")

    done = apply_change(catalogue, NUMBERS, RESPELL, halfway(colleague, work))
    assert (done.records, done.left, notes(catalogue)) == (9, (10,), ["Nueva."] * 9 + ["Suya."])
    assert "meanwhile: 1 (10)" in str(done)
    add_copies(colleague, 2, [Copy()])
    assert rewriting.undo(catalogue, done.change) == rewriting.Undone(9, ())
    assert notes(catalogue) == ["Vieja."] * 9 + ["Suya."]
    first, second, ninth = (stored.record for stored in records.several(catalogue, [1, 2, 9]))
    assert (first.value("245", "a"), second.value("852", "p"), ninth.value("245", "a")) == (
        "Hecha.", "1", "Pendiente.",
    )  # fmt: skip
    assert verify(catalogue).problems == ()


def test_a_change_can_be_undone_around_later_edits(catalogue, colleague, asiento):
    apply_change(catalogue, NUMBERS, RESPELL)
    edit(colleague, 1, "Obra 1", "Suya")
    edit(colleague, 2, "Nueva", "Suya")
    assert "--around-edits" in asiento("undo", 1).err
    assert "is kept: 2" in asiento("undo", 1, "--around-edits").err
    assert notes(catalogue) == ["Vieja.", "Suya.", *["Vieja."] * 8]
    assert records.get(catalogue, 1).record.value("245", "a") == "Suya."


def test_a_record_deleted_meanwhile_stays_deleted(catalogue, colleague):
    watch = halfway(colleague, lambda: saving.delete(colleague, records.get(colleague, 8)))
    assert apply_change(catalogue, NUMBERS, RESPELL, watch).left == (8,)
    assert records.find(catalogue, 8) is None


def test_a_refusal_in_the_last_batch_changes_nothing(catalogue):
    with pytest.raises(AsientoError, match="because of record 10"):
        rewriting.change_records(
            catalogue,
            lambda _progress: [
                (s, s.record.without("245" if s.number == 10 else "500")) for s in records.every(catalogue)
            ],
            lambda: pytest.fail("it was begun"),
        )
    assert (notes(catalogue), catalogue.rows("SELECT * FROM planned")) == (["Vieja."] * 10, [])


def test_cancelling_takes_back_what_was_written(catalogue):
    with pytest.raises(Cancelled):
        apply_change(catalogue, NUMBERS, RESPELL, halfway(catalogue, cancel))
    assert notes(catalogue) == ["Vieja."] * 10
    assert changes.get(catalogue, 1).undone_by and catalogue.rows("SELECT * FROM plans") == []


def test_an_undoing_that_has_begun_is_not_stopped(catalogue):
    change = apply_change(catalogue, NUMBERS, RESPELL).change
    rewriting.undo(catalogue, change, halfway(catalogue, cancel))
    assert notes(catalogue) == ["Vieja."] * 10


def test_a_change_under_way_is_neither_undone_nor_taken_over(catalogue, colleague):
    def meddle():
        assert rewriting.finish_abandoned(colleague) == []
        with pytest.raises(AsientoError, match="still under way"):
            rewriting.undo(colleague, 1)

    assert apply_change(catalogue, NUMBERS, RESPELL, halfway(colleague, meddle)).records == 10


@pytest.mark.parametrize("door", ["command", "api"])
def test_a_change_that_failed_halfway_is_finished_and_told_of_at_the_next_opening(catalogue, asiento, door):
    def fail():
        raise AsientoError("The disk is full.")

    with pytest.raises(AsientoError, match="Change 1 is half done"):
        apply_change(catalogue, NUMBERS, RESPELL, halfway(catalogue, fail))
    assert set(notes(catalogue)) == {"Vieja.", "Nueva."}
    if door == "command":
        told = asiento("show", 1).err
    else:
        with api.Catalogue.open(catalogue.path) as opened:
            (told,) = opened.notices
    assert "had been interrupted, and is now finished" in told
    assert (notes(catalogue), plans.abandoned(catalogue)) == (["Nueva."] * 10, [])
    assert rewriting.undo(catalogue, 1).restored == 10


def test_a_rename_goes_in_batches_and_reaches_records_keyed_while_it_was_worked_out(catalogue, colleague):
    def heading(text):
        return Record.from_lines(f"LDR 00000nz  a2200000n  4500\n150 ## $a {text}")

    old = headings.save_heading(catalogue, Authority(heading("Papas"))).authority
    seen = set()

    def watch(_done, _total):
        if not seen:
            put(colleague, "245 00 $a Tardía.\n650 #4 $a Papas.")
        with colleague.transaction(patience=0):
            seen.add(sum("Patatas" in str(stored.record) for stored in records.every(colleague)))

    done = headings.save_heading(catalogue, Authority(heading("Patatas"), old.id), old, progress=watch)
    assert (done.records, done.authority.text, seen) == (11, "Patatas", {0, 3, 6, 9})
    assert rewriting.undo(catalogue, done.change).restored == 11
