"""Work for a process that will be killed, or that runs beside others: `python -m tests.reliability.work`.

Each job prints a line when it starts and after everything that the catalogue acknowledged.
"""

import hashlib
import sys
import time
from contextlib import suppress
from itertools import count

from workstation.authority.global_change import GlobalChange
from workstation.circulation import fines, lending, reserving, returning
from workstation.circulation.acts import Occasion, RefusedError
from workstation.formats.files import read_file
from workstation.formats.reading import Read
from workstation.holdings.numbers import next_inventory
from workstation.intake import importing, merging, rewriting, saving, turns
from workstation.intake.authority_files import import_authorities
from workstation.intake.correction.job import Correction
from workstation.intake.global_changes import apply_change
from workstation.language import M_
from workstation.record.marc import Field, Record
from workstation.store import changes, migrations, rebuilding, records, reindexing
from workstation.store.address import local_stand_in
from workstation.store.catalogue import Catalogue
from workstation.upkeep import backups

IMPORTED = 900
HEADINGS = 600
SAVES_EACH = 6


def book(name, inventory=""):
    """A record like no other."""
    letters = (
        hashlib.sha256(str(name).encode()).hexdigest().translate(str.maketrans("0123456789", "ghijklmnop"))
    )
    copy = f"852 ## $p {inventory}" if inventory else ""
    return Record.from_lines(
        f"""001 {name}
        008 260105s1990    mx            000 0 spa d
        100 1# $a {letters[:8].title()}, Ana.
        245 10 $a {letters[8:16].title()} {letters[16:24]} {letters[24:32]}.
        650 #4 $a Tema {letters[32]}.
        {copy}"""
    )


def load(catalogue, names, report=None):
    items = (Read(book(name), M_("row {number}", number=1)) for name in names)
    return importing.import_records(catalogue, items, source="file", committed=report)


def import_file(catalogue, report=None):
    return load(catalogue, (f"imported-{n}" for n in range(IMPORTED)), report)


def add_a_table(catalogue):
    catalogue.execute("CREATE TABLE later (x TEXT)")
    return []


LATER = migrations.Migration(len(migrations.MIGRATIONS) + 1, (add_a_table,))


def acknowledge(what):
    print(what, flush=True)


def save(catalogue):
    for n in count():
        acknowledge(saving.save(catalogue, book(f"keyed-{n}", 10_000 + n)).saved.number)


def import_(catalogue):
    importing.BATCH = 50
    import_file(catalogue, lambda tally: acknowledge(tally.accepted))


def merge(catalogue):
    numbers = list(records.numbers(catalogue))
    for pair in zip(numbers[::2], numbers[1::2], strict=True):
        kept, gone = records.several(catalogue, pair)
        merging.merge(catalogue, kept, gone, kept.record.adding(*gone.record.all("852")))
        acknowledge(gone.number)


def change(catalogue):
    for n in count(1):
        apply_change(
            catalogue, list(records.numbers(catalogue)), GlobalChange("add", "500", new=f"Round {n}.")
        )
        acknowledge(n)


def undo(catalogue):
    """Undo a change that was made before the first acknowledgement."""
    done = apply_change(catalogue, list(records.numbers(catalogue)), GlobalChange("add", "500", new="Note."))
    acknowledge(done.change)
    rewriting.undo(catalogue, done.change, when_written(catalogue, after=done.change))


def correct(catalogue):
    sheet = local_stand_in(catalogue.path).with_name("notes.csv")
    sheet.write_text("Record,Notes\n" + "".join(f"{n},Note {n}.\n" for n in records.numbers(catalogue)))
    Correction(read_file(sheet)).apply(catalogue, when_written(catalogue))


def change_in_batches(catalogue):
    note = GlobalChange("add", "500", new="Note.")
    apply_change(catalogue, list(records.numbers(catalogue)), note, when_written(catalogue))


def heading_list(catalogue, count=HEADINGS):
    """Subdivisions of one topic, whose renaming reaches them all."""
    path = local_stand_in(catalogue.path).with_name("headings.csv")
    path.write_text("heading\nAgua\n" + "".join(f"Agua -- Cuenca {n}\n" for n in range(1, count)))
    return path


def load_headings(catalogue):
    turns.TURN_SECONDS, catalogue.give_way = 0.01, lambda: acknowledge(0)
    import_authorities(catalogue, heading_list(catalogue))


def undo_headings(catalogue):
    change = import_authorities(catalogue, heading_list(catalogue)).change
    turns.TURN_SECONDS, catalogue.give_way = 0.01, lambda: acknowledge(0)
    rewriting.undo(catalogue, change)


def when_written(catalogue, after=0):
    """Acknowledges each batch, once the next change has begun."""
    return lambda *_: [acknowledge(done.records) for done in changes.recent(catalogue) if done.id > after]


def lend(catalogue):
    """Lend copy after copy, and take each back a day late."""
    for n in count(1):
        lending.lend(catalogue, "A", str(n), Occasion("2026-03-02"))
        acknowledge(2 * n - 1)
        returning.take_back(catalogue, str(n), Occasion("2026-03-17"))
        acknowledge(2 * n)


def race_for_a_copy(catalogue):
    while not local_stand_in(catalogue.path).with_name("go").exists():
        time.sleep(0.002)
    try:
        acknowledge(lending.lend(catalogue, catalogue.operator, "1").reader.card)
    except lending.StillOutError:
        acknowledge("refused")


def race_to_reserve_and_pay(catalogue):
    while not local_stand_in(catalogue.path).with_name("go").exists():
        time.sleep(0.002)
    steps = {
        "own": lambda: reserving.reserve(catalogue, catalogue.operator, 1).position,
        "shared": lambda: reserving.reserve(catalogue, "ALL", 2).position,
        "paid": lambda: fines.enter(catalogue, "ALL", "payment", 100)[0],
        "lent": lambda: lending.lend(catalogue, catalogue.operator, "999", uncatalogued=True).item.code,
    }
    for name, step in steps.items():
        with suppress(RefusedError):
            acknowledge(f"{name} {step()}")


def migrate(catalogue):
    migrations.MIGRATIONS.append(LATER)
    migrations.bring_up_to_date(catalogue)
    acknowledge(LATER.version)


def restore(catalogue):
    """Go back and forth between the catalogue as it is and a copy with one record more."""
    copies = [local_stand_in(catalogue.path).with_name(name) for name in ("even", "odd")]
    backups.backup(catalogue, copies[0])
    saving.save(catalogue, book("odd"))
    backups.backup(catalogue, copies[1])
    for n in count(1):
        acknowledge(n)
        backups.restore(catalogue.path, copies[(n + 1) % 2])


def rebuild(catalogue):
    reindexing.BATCH = 50
    for n in count(1):
        rebuilding.rebuild(catalogue, lambda _done, _total, n=n: acknowledge(n))


def key_and_edit(catalogue):
    """Key records under the proposed inventory number, and add a note to record 1 after each."""
    for n in range(SAVES_EACH):
        name, proposed = f"{catalogue.operator}-{n}", next_inventory(catalogue)
        assert saving.save(catalogue, book(name, proposed), proposed_inventory=proposed).saved
        while True:
            opened = records.get(catalogue, 1)
            noted = opened.record.adding(Field.data("500", "  ", [("a", name)]))
            try:
                assert saving.save(catalogue, noted, editing=opened).saved
                break
            except saving.ConflictError:
                continue


def import_for_ever(catalogue):
    load(catalogue, (f"imported-{n}" for n in count()), lambda tally: acknowledge(tally.accepted))


if __name__ == "__main__":
    job, path, operator = sys.argv[1:]
    with Catalogue.open(path, operator=operator) as opened:
        acknowledge(0)
        globals()[job](opened)
