import subprocess
import sys

from tests.reliability import work
from tests.support import PROGRAM, put
from workstation.record.copies import copies
from workstation.store import records, verification
from workstation.store.catalogue import Catalogue


def test_eight_people_key_and_edit_during_an_import_and_a_print_run(catalogue, start):
    put(catalogue, *(work.book(n) for n in range(2500)))
    # Nobody reads this run's output yet, so it stays halfway through its snapshot.
    command = [sys.executable, *PROGRAM, "--catalogue", str(catalogue.path), "index", "title"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as printing:
        printing.stdout.read(1)
        # This import never ends, so a save that waited for it would never be made.
        importing = start("import_for_ever")
        importing.stdout.readline()
        people = [start("key_and_edit", f"clerk{n}", wait=False) for n in range(8)]
        assert [person.wait() for person in people] == [0] * 8
        assert importing.poll() is None and printing.poll() is None
        importing.kill()
        importing.wait()
        printing.stdout.read()
    assert printing.returncode == 0

    expected = sorted(f"clerk{n}-{saved}" for n in range(8) for saved in range(work.SAVES_EACH))
    assert sorted(note.get("a") for note in records.get(catalogue, 1).record.all("500")) == expected
    inventory = [copy.inventory for stored in records.every(catalogue) for copy in copies(stored.record)]
    assert len(inventory) == len(set(inventory)) == len(expected)
    assert verification.verify(catalogue).problems == ()


def test_a_backup_made_while_another_terminal_saves_is_sound(catalogue, start, asiento, tmp_path):
    saving = start("save")
    saved = [int(saving.stdout.readline()) for _ in range(5)]
    assert asiento("backup", tmp_path / "copy").status == 0
    assert saving.poll() is None
    with Catalogue.open(tmp_path / "copy") as copy:
        assert verification.verify(copy).problems == ()
        assert len(list(records.several(copy, saved))) == 5
