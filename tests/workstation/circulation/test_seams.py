"""Loans and reservations, while cataloguers work on the same records."""

from dataclasses import replace

import pytest

from tests.lending_support import on
from tests.reliability.work import book
from workstation.circulation import accounts, notices
from workstation.circulation.acts import RefusedError, undo
from workstation.circulation.lending import lend
from workstation.circulation.reserving import cancel, reserve
from workstation.circulation.returning import take_back
from workstation.errors import AsientoError
from workstation.formats.reading import Read
from workstation.holdings import copies, shelves
from workstation.intake import batches, importing, merging, rewriting, saving
from workstation.language import M_
from workstation.store import changes, records
from workstation.upkeep import soundness


def test_a_lent_copy_and_a_reserved_record_stay(library):
    lend(library, "S1", "101")
    reserve(library, "R2", 2)
    for leave, reason in (
        (lambda: copies.remove_copy(library, copies.require_copy(library, "101")), "101 is on loan"),
        (lambda: saving.delete(library, records.get(library, 1)), "101 is on loan"),
        (lambda: saving.delete(library, records.get(library, 2)), "reserved"),
    ):
        with pytest.raises(AsientoError, match=reason):
            leave()
    take_back(library, "101")
    saving.delete(library, records.get(library, 1))
    assert accounts.history(library, "S1")[0].item.code == "101"


def mark(library, code, status):
    known = copies.require_copy(library, code)
    copies.change_copy(library, known, replace(known.copy, status=status))


def test_a_travelling_copy_stays_until_it_arrives_or_is_given_up(library):
    lend(library, "S1", "101", on("03-02"))
    take_back(library, "101", on("03-03", "SUR"))
    with pytest.raises(AsientoError, match="101 is in transit"):
        saving.delete(library, records.get(library, 1))
    mark(library, "101", "lost")
    assert accounts.in_transit(library) == []
    saving.delete(library, records.get(library, 1))


@pytest.mark.parametrize("status", ["lost", "missing", "withdrawn"])
def test_a_reader_whose_copy_goes_from_the_pickup_shelf_gets_the_next(library, status):
    lend(library, "S1", "103", on("03-02"))
    lend(library, "T1", "104", on("03-02"))
    for card in ("R2", "R3"):
        reserve(library, card, 3, on("03-02"))
    take_back(library, "103", on("03-03"))
    notices.record_printed(library, notices.due(library, "2026-03-03"))
    mark(library, "103", status)
    assert not accounts.account(library, "R2").reservations[0].ready
    assert take_back(library, "104", on("03-04")).routed.reserved_for.card == "R2"
    assert [one.reader.card for one in notices.due(library, "2026-03-04")] == ["R2"]


def test_whoever_receives_a_reserved_work_is_told(library, asiento):
    asiento("branch", "add", "CEN", "Centro")
    asiento("supplier", "add", "Porrúa")
    asiento("order", "place", "--title", "Aura", "--supplier", "Porrúa", "--way", "gift", "--branch", "CEN")
    reserve(library, "R2", 4)
    assert "Readers waiting for “Aura”: 1." in asiento("order", "receive", "1", "--barcode", "N1").err
    assert take_back(library, "N1").routed.reserved_for.card == "R2"


@pytest.mark.parametrize("batch", [2, 100])
def test_an_import_is_not_undone_while_a_copy_of_it_is_lent(library, monkeypatch, batch):
    monkeypatch.setattr(batches, "BATCH", batch)
    rows = (Read(book(n, 500 + n), M_("row {number}", number=n)) for n in range(6))
    importing.import_records(library, rows, source="file")
    lend(library, "S1", "504")
    with pytest.raises(AsientoError, match="504 is on loan"):
        rewriting.undo(library, changes.recent(library)[0].id)
    assert records.count(library) == 9


def test_a_merge_and_its_undoing_carry_loans_and_reservations(library):
    lend(library, "S1", "102", on("03-02"))
    lend(library, "S1", "101", on("03-02"))
    for card, number, day in (("R2", 2, "03-03"), ("R3", 1, "03-04"), ("R3", 2, "03-05")):
        reserve(library, card, number, on(day))

    def standing():
        queue = [
            (one.reader.card, one.reservation.number, one.position) for one in accounts.reserved(library)
        ]
        return accounts.account(library, "S1").loans[0].item.number, sorted(queue)

    kept, gone = records.several(library, [1, 2])
    change = merging.merge(library, kept, gone, kept.record.adding(*gone.record.all("852")))
    assert standing() == (1, [("R2", 1, 1), ("R3", 1, 2)])
    rewriting.undo(library, change)
    assert standing() == (2, [("R2", 2, 1), ("R3", 1, 1)])
    assert soundness.verify(library).problems == ()


def test_the_shelf_check_counts_lent_copies_and_notices_one_on_the_shelf(library):
    for copy in ("101", "102"):
        lend(library, "S1", copy)
    report = shelves.check_shelves(library, ["102"], "CEN")
    found = {
        fault: [item.copy.inventory for item in items] for fault, items in report.faults.items() if items
    }
    assert (report.lent, found) == (1, {"missing": ["103"], "unexpected": ["102"]})


def test_a_correction_that_drops_a_lent_copy_is_refused_alone(library, asiento, tmp_path):
    asiento("loan", "out", "S1", "101")
    asiento("export", "--format", "mrk", "--for-correction", "-o", file := tmp_path / "all.mrk")
    file.write_text(file.read_text().replace("$p101", "").replace("Ficciones", "Artificios"))
    for applying in ([], ["--apply"]):
        result = asiento("correct", file, *applying, "--json")
        assert (result.json["corrected"], result.json["refused"]) == (1, 1)
    assert "Artificios" in asiento("show", 3).out


def merge_away(library):
    kept, gone = records.several(library, [1, 3])
    merging.merge(library, kept, gone, kept.record.adding(*gone.record.all("852")))


@pytest.mark.parametrize(
    ("copy", "meanwhile"),
    [
        ("", lambda library: saving.delete(library, records.get(library, 3))),
        ("", merge_away),
        ("103", lambda library: copies.remove_copy(library, copies.require_copy(library, "103"))),
    ],
    ids=["deleted", "merged", "copy removed"],
)
def test_a_cancelled_reservation_does_not_come_back_for_what_is_gone(library, copy, meanwhile):
    reserve(library, "R2", 3, copy=copy)
    _routed, trail = cancel(library, "R2", 3)
    meanwhile(library)
    with pytest.raises(RefusedError, match="no longer be undone"):
        undo(library, trail)
    assert accounts.reserved(library) == []
