"""A copy keeps its identity, and its codes name it alone, on every road into the catalogue."""

import random
import re
from contextlib import suppress
from dataclasses import replace

import pytest

from tests.support import ROOT, put
from workstation import api
from workstation.acquisitions import ordering, receiving, subscriptions
from workstation.acquisitions.ordering import Order
from workstation.errors import AsientoError
from workstation.formats.reading import Read
from workstation.holdings import copies as held
from workstation.holdings import verification
from workstation.holdings.numbers import next_inventory
from workstation.intake import importing, merging, queue, rewriting, saving
from workstation.language import M_
from workstation.matching.merge_plan import propose
from workstation.record.copies import Copy, copies
from workstation.record.marc import Field, Record
from workstation.store import changes, records, register

TALA = "100 1# $a Mistral, Gabriela.\n245 10 $a Tala.\n260 ## $c 1938.\n"
RAYUELA = "245 00 $a Rayuela.\n"
FIXED = "008 260105s1938    ag            000 p spa d\n"


def load(catalogue, *texts, **options):
    reads = [Read(Record.from_lines(text), M_("Menu")) for text in texts]
    return importing.import_records(catalogue, reads, source="file", **options)


def identities(catalogue, number):
    return {known.copy.inventory: known.id for known in held.copies_of(catalogue, number)}


def edit(catalogue, number, old, new):
    opened = records.get(catalogue, number)
    return api.save(catalogue, Record.from_lines(str(opened.record).replace(old, new)), editing=opened)


def merge(catalogue, survivor, other):
    left, right = records.get(catalogue, survivor), records.get(catalogue, other)
    return merging.merge(catalogue, left, right, propose(left.record, right.record).record())


def order(catalogue, **given):
    return ordering.place(catalogue, Order(branch="CEN", supplier="LIB", unit_cost=100, **given))


def statuses(catalogue, number):
    return [(copy.inventory, copy.status) for copy in copies(records.get(catalogue, number).record)]


def test_only_holdings_stores_a_version():
    writers = {
        path.relative_to(ROOT).as_posix()
        for package in ("workstation", "screens")
        for path in (ROOT / package).rglob("*.py")
        if re.search(r"\brecords\.(add|revise)\(", path.read_text())
    }
    assert writers == {"workstation/holdings/writing.py"}


def test_identity_lasts_through_edit_renumbering_merge_replace_restore_and_undo(catalogue):
    put(catalogue, TALA + "852 ## $p 1\n852 ## $p 2 $x barcode: B2", RAYUELA + "852 ## $p 3")
    assert edit(catalogue, 1, "$p 1", "$p 10").saved
    held.change_copy(catalogue, held.require_copy(catalogue, "b2"), Copy("20", barcode="B20"))
    assert identities(catalogue, 1) == {"10": 1, "20": 2}
    merged = merge(catalogue, 1, 2)
    assert identities(catalogue, 1) == {"10": 1, "20": 2, "3": 3}
    rewriting.undo(catalogue, merged)
    assert identities(catalogue, 2) == {"3": 3}
    replaced = load(catalogue, TALA + "852 ## $b SUR $p 20\n852 ## $p 4", duplicates="replace").change
    assert identities(catalogue, 1) == {"10": 1, "20": 2, "4": 4}
    assert held.require_copy(catalogue, "B20").copy.branch == "SUR"
    rewriting.undo(catalogue, replaced)
    saving.delete(catalogue, records.get(catalogue, 1))
    saving.restore(catalogue, records.history(catalogue, 1)[0])
    assert identities(catalogue, 1) == {"10": 1, "20": 2}
    assert list(verification.disagreeing(catalogue)) == []


def test_a_copy_that_returns_is_the_same_and_another_book_under_its_number_is_not(catalogue):
    rewriting.undo(catalogue, load(catalogue, TALA + "852 ## $p 1\n852 ## $p 2").change)
    load(catalogue, TALA + "852 ## $p 1", RAYUELA + "852 ## $p 2")
    assert (identities(catalogue, 2), identities(catalogue, 3)) == ({"1": 1}, {"2": 3})
    held.remove_copy(catalogue, held.require_copy(catalogue, "1"))
    assert [known.id for known in held.add_copies(catalogue, 2, [Copy("1")])] == [1]


def test_copies_without_codes_are_told_apart(catalogue):
    put(catalogue, TALA + "852 ## $b CEN\n" * 3)
    held.remove_copy(catalogue, held.require_copy(catalogue, "id:1"))
    held.change_copy(catalogue, held.require_copy(catalogue, "id:2"), Copy(branch="SUR"))
    assert [(k.id, k.copy.branch) for k in held.copies_of(catalogue, 1)] == [(2, "SUR"), (3, "CEN")]


def test_restoring_a_version_leaves_copies_and_orders_alone(library, asiento):
    placed = order(library, title="Los de abajo", copies=2)
    receiving.receive(library, placed.number, count=1, date="2999-01-02")
    assert edit(library, 1, "Los de abajo", "Los de arriba").saved
    assert asiento("history", 1, "--restore", 1).status == 0
    assert records.get(library, 1).record.value("245", "a").startswith("Los de abajo")
    assert statuses(library, 1) == [("", "on order"), ("1", "")]
    assert receiving.receive(library, placed.number).copies[0].inventory == "2"
    shown = asiento("copy", "show", 1, "--json").json
    assert (shown["received"], shown["order"], shown["material"]) == ("2999-01-02", placed.number, "book")


@pytest.mark.parametrize("deleted_first", [False, True])
def test_restoring_does_not_bring_back_a_cancelled_order(library, deleted_first):
    put(library, TALA + "852 ## $p 1")
    placed = order(library, record=1)
    if deleted_first:
        saving.delete(library, records.get(library, 1))
    ordering.cancel(library, placed.number)
    saving.restore(library, records.history(library, 1)[1])
    assert statuses(library, 1) == [("1", "")]


@pytest.mark.parametrize(
    ("since", "awaited"),
    [
        (receiving.receive, []),
        (ordering.cancel, []),
        (lambda library, number: receiving.receive(library, number, count=1), [1]),
        (lambda _library, _number: None, [2]),
    ],
)
def test_undoing_a_merge_shows_an_order_only_while_it_is_open(library, since, awaited):
    put(library, TALA + "852 ## $p 1", RAYUELA + "852 ## $p 2")
    placed = order(library, record=2, copies=2)
    merge(library, 1, 2)
    since(library, placed.number)
    assert not rewriting.undo(library, changes.recent(library)[0].id, around_edits=True).left
    assert [number for number in (1, 2) if ("", "on order") in statuses(library, number)] == awaited
    assert ("2", "") in statuses(library, 2)


def test_undoing_an_import_keeps_a_record_that_has_since_been_subscribed_to(library):
    rows = [Read(Record.from_lines(text), M_("row {number}", number=1)) for text in (TALA, RAYUELA)]
    change = importing.import_records(library, rows, source="file").change
    subscriptions.subscribe(library, 2, supplier="LIB", branch="CEN", unit_cost=100)
    assert rewriting.undo(library, change).left == (2,)
    assert list(records.numbers(library)) == [2]


def test_a_record_merged_away_comes_back_without_the_copies_and_orders_it_gave(library):
    put(library, TALA + "852 ## $p 1", RAYUELA + "852 ## $p 2")
    placed = order(library, record=2)
    merge(library, 1, 2)
    saving.restore(library, records.history(library, 2)[0])
    assert receiving.receive(library, placed.number).stored.number == 1
    assert (statuses(library, 1), statuses(library, 2)) == ([("1", ""), ("2", ""), ("3", "")], [])


def test_deleting_names_the_open_orders(library):
    put(library, TALA)
    assert "order" not in saving.deletion_question(library, records.get(library, 1))
    order(library, record=1, copies=3)
    assert "1 (CEN ×3)" in saving.deletion_question(library, records.get(library, 1))


@pytest.mark.parametrize(
    "free",
    [
        lambda catalogue: held.remove_copy(catalogue, held.require_copy(catalogue, "009")),
        lambda catalogue: held.change_copy(catalogue, held.require_copy(catalogue, "009"), Copy("X")),
        lambda catalogue: saving.delete(catalogue, records.get(catalogue, 2)),
        lambda catalogue: rewriting.undo(catalogue, 1),
    ],
)
def test_a_number_that_was_freed_is_not_proposed_again(catalogue, free):
    put(catalogue, TALA + "852 ## $p 007")
    load(catalogue, RAYUELA + "852 ## $p 008\n852 ## $p 009")
    free(catalogue)
    assert next_inventory(catalogue) == "010"
    keyed = Record.from_lines(FIXED + "245 00 $a Mensagem.\n852 ## $p 009")
    assert api.save(catalogue, keyed, proposed_inventory="009").saved.record.value("852", "p") == "010"


def test_a_mistyped_number_once_corrected_does_not_move_the_sequence(catalogue):
    put(catalogue, TALA + "852 ## $p 7 $x barcode: 9\n852 ## $p 88888")
    held.change_copy(catalogue, held.require_copy(catalogue, "88888"), Copy("8"))
    assert next_inventory(catalogue) == "10"


FAULTS = [
    ("852 ## $p 5 $x barcode: b 1", "barcode", "barcode-repeated"),
    ("852 ## $p 5 $x barcode: Z\n852 ## $p 6 $x barcode: Z", "barcode", "barcode-repeated"),
    ("852 ## $p 5 $x barcode: 1", "barcode", "barcode-repeated"),
    ("852 ## $p B1", "inventory", "inventory-repeated"),
    ("952 ## $a CEN $i 44 $p B1", "inventory", "inventory-repeated"),
    ("852 ## $p 5 $x status: banana", "status", "status-unknown"),
]


@pytest.mark.parametrize(("lines", "reason", "code"), FAULTS)
def test_no_road_lets_in_a_repeated_code_or_an_unknown_status(catalogue, lines, reason, code):
    put(catalogue, TALA + "852 ## $p 1 $x barcode: B1", "245 00 $a Mensagem.")
    outcome = api.save(catalogue, Record.from_lines(FIXED + RAYUELA + lines))
    assert [finding.code for finding in outcome.review.errors] == [code]
    assert load(catalogue, RAYUELA + lines).held == 1
    (waiting,) = queue.every(catalogue)
    assert waiting.reason == reason
    other = records.get(catalogue, 2)
    enlarged = other.record.adding(*Record.from_lines(lines).fields)
    for road in (
        lambda: queue.accept(catalogue, waiting.id),
        lambda: queue.merge_held(catalogue, waiting.id, other, enlarged),
        lambda: rewriting.rewrite(
            catalogue, [(other, enlarged)], changes.begin(catalogue, "global", M_("Menu"))
        ),
    ):
        with pytest.raises(AsientoError, match=re.escape(str(waiting.message))):
            road()
    assert [stored.version for stored in records.every(catalogue)] == [1, 1]
    assert queue.fix(catalogue, waiting.id, **{reason: ["lost"]}).saved
    assert verification.unsettled(catalogue) == []


def test_two_records_of_one_file_cannot_share_a_barcode_and_renumbering_drops_it(catalogue):
    tally = load(catalogue, TALA + "852 ## $p 1 $x barcode: B", RAYUELA + "852 ## $p 2 $x barcode: B")
    assert (tally.accepted, tally.held) == (1, 1)
    assert copies(records.get(catalogue, queue.accept(catalogue, 1, renumber=True)).record) == [Copy("2")]


def test_a_copy_changed_meanwhile_is_not_overwritten(catalogue):
    put(catalogue, TALA + "852 ## $p 1")
    opened = held.require_copy(catalogue, "1")
    held.change_copy(catalogue, opened, replace(opened.copy, status="lost"))
    with pytest.raises(AsientoError, match="Somebody changed"):
        held.change_copy(catalogue, opened, replace(opened.copy, barcode="B"))
    assert str(records.get(catalogue, 1).record.first("852")) == "852 ## $p 1 $x status: lost"


def test_adding_a_copy_to_thousands_reads_each_a_few_times_and_writes_one(catalogue, monkeypatch):
    from workstation.record import copies as lines

    put(catalogue, TALA + "".join(f"852 ## $p {number}\n" for number in range(1, 3001)))
    read, written, made, store = [], [], lines.Copy, register.put
    monkeypatch.setattr(lines, "Copy", lambda *parts: read.append(1) or made(*parts))
    monkeypatch.setattr(register, "put", lambda at, rows: written.extend(rows) or store(at, rows))
    assert held.add_copies(catalogue, 1, [Copy()])[0].copy.inventory == "3001"
    assert 3000 < len(read) < 3000 * 20 and len(written) == 1


def test_verify_finds_a_register_that_disagrees_and_repair_keeps_identities(catalogue, asiento):
    put(catalogue, TALA + "852 ## $p 1\n852 ## $p 2")
    catalogue.execute("UPDATE register SET gone = 1 WHERE id = 2")
    result = asiento("verify")
    assert result.status == 1 and "register of copies" in result.out
    assert asiento("verify", "--repair").status == 0
    assert identities(catalogue, 1) == {"1": 1, "2": 2}


def test_random_work_never_repeats_a_proposal_or_loses_the_register(catalogue):
    dice, proposed = random.Random(13), []
    load(
        catalogue, *(f"245 00 $a {title}.\n852 ## $p A{title}" for title in ("Uno", "Dos", "Tres", "Cuatro"))
    )

    def some():
        return dice.randint(1, 4)

    def copy():
        return held.require_copy(catalogue, f"id:{dice.randint(1, 4 + len(proposed))}")

    def add():
        new = Copy(barcode=dice.choice(["", "B1", "B2", "B3"]))
        proposed.extend(known.copy.inventory for known in held.add_copies(catalogue, some(), [new]))

    def note():
        opened = records.get(catalogue, some())
        api.save(catalogue, opened.record.adding(Field.from_line("500 ## $a Nota.")), editing=opened)

    steps = [
        add, add, add, note,
        lambda: held.remove_copy(catalogue, copy()),
        lambda: merge(catalogue, some(), some()),
        lambda: saving.delete(catalogue, records.get(catalogue, some())),
        *[lambda: saving.restore(catalogue, dice.choice(records.history(catalogue, some())))] * 3,
        lambda: rewriting.undo(catalogue, changes.recent(catalogue)[0].id),
    ]  # fmt: skip
    first_seen = {}
    for _step in range(250):
        with suppress(AsientoError):
            dice.choice(steps)()
        assert list(verification.disagreeing(catalogue)) == verification.unsettled(catalogue) == []
        for known in register.of_records(catalogue, [1, 2, 3, 4]):
            assert first_seen.setdefault(known.copy.inventory, known.id) == known.id
    assert len(set(proposed)) == len(proposed) > 20
