"""`kill -9` at random moments. ASIENTO_KILLS says how many times for each kind of work."""

import os
import random
import time

import pytest

from tests.reliability import work
from tests.support import put
from workstation import api
from workstation.circulation import accounts, policies, readers
from workstation.intake import rewriting
from workstation.record import summary
from workstation.record.copies import copies
from workstation.store import migrations, records
from workstation.store.address import Server
from workstation.store.authority import authorities
from workstation.store.catalogue import Catalogue
from workstation.upkeep import backups, soundness

HELD = 600

pytestmark = pytest.mark.parametrize("seed", range(int(os.environ.get("ASIENTO_KILLS", "1"))))


@pytest.fixture
def killed(catalogue_path, start, seed):
    """Kills a job and gives the reopened, verified catalogue with what the job had acknowledged."""
    with Catalogue.open(catalogue_path) as catalogue:
        put(catalogue, *(work.book(n, n) for n in range(1, HELD + 1)))
    reopened = []

    def killing(job, after_acknowledged, within):
        chance = random.Random(f"{job}{seed}")
        process = start(job)
        lines = [process.stdout.readline() for _ in range(chance.randint(*after_acknowledged))]
        time.sleep(chance.uniform(0, within))
        process.kill()
        assert process.wait() in (0, -9)
        reopened.append(catalogue := api.Catalogue.open(catalogue_path))
        assert soundness.verify(catalogue).problems == ()
        return catalogue, [int(line) for line in [*lines, *process.stdout]]

    yield killing
    for catalogue in reopened:
        catalogue.close()


def test_every_acknowledged_save_is_there(killed):
    catalogue, saved = killed("save", (1, 10), 0.05)
    found = [summary.control_number(stored.record) for stored in records.several(catalogue, saved)]
    assert found == [f"keyed-{n}" for n in range(len(saved))]


def test_an_interrupted_import_runs_again_without_doubles(killed):
    catalogue, accepted = killed("import_", (0, 12), 0.05)
    assert records.count(catalogue) >= HELD + max(accepted, default=0)
    assert work.import_file(catalogue).held == 0
    names = [summary.control_number(stored.record) for stored in records.every(catalogue)]
    assert len(names) == len(set(names)) == HELD + work.IMPORTED


def test_a_merge_never_loses_a_copy(killed):
    catalogue, gone = killed("merge", (1, 10), 0.05)
    assert list(records.several(catalogue, gone)) == []
    inventory = [int(copy.inventory) for stored in records.every(catalogue) for copy in copies(stored.record)]
    assert sorted(inventory) == list(range(1, HELD + 1))


def test_a_global_change_reaches_every_record_or_none(killed):
    catalogue, rounds = killed("change", (0, 1), 0.5)
    (notes,) = {len(stored.record.all("500")) for stored in records.every(catalogue)}
    assert notes - len(rounds) in (0, 1)


@pytest.mark.parametrize("job", ["change_in_batches", "correct"])
def test_work_in_batches_is_finished_on_opening_and_undone_as_one(killed, job):
    catalogue, written = killed(job, (1, 3), 0.05)
    assert [len(stored.record.all("500")) for stored in records.every(catalogue)] == [1] * HELD
    assert catalogue.notices or max(written) > HELD / 2
    assert rewriting.undo(catalogue, 1).restored == HELD


def test_an_undoing_reaches_every_record_or_none(killed):
    catalogue, _written = killed("undo", (1, 4), 0.05)
    assert len({len(stored.record.all("500")) for stored in records.every(catalogue)}) == 1


@pytest.mark.parametrize("job", ["load_headings", "undo_headings"])
def test_long_work_on_headings_is_never_left_half_done(killed, job):
    catalogue, _turns = killed(job, (1, 3), 0.01)
    finished = job == "load_headings" and not catalogue.notices
    assert authorities.count(catalogue) == (work.HEADINGS if finished else 0)


def test_a_loan_or_a_return_is_whole_with_its_fine_or_not_made(killed, catalogue_path):
    with Catalogue.open(catalogue_path) as catalogue:
        policies.set_policy(catalogue, "any", "any", days=14, fine=25)
        policies.keep_settings(catalogue, policies.Settings(history_days=36500))
        readers.add_reader(catalogue, readers.Reader(0, "A", "Ana"))
    catalogue, steps = killed("lend", (1, 20), 0.02)
    made, account = len(accounts.history(catalogue, "A")), accounts.account(catalogue, "A")
    returned = made - len(account.loans)
    assert made + returned - steps[-1] in (0, 1)
    assert account.owes == 25 * returned


def test_a_restore_is_whole_or_not_begun_and_what_it_replaced_is_kept(killed, tmp_path):
    catalogue, begun = killed("restore", (1, 2), 0.3)
    kept = list(tmp_path.rglob("*.replaced.*.bak"))
    finished = {begun[-1] - 1, len(kept)}
    assert finished <= {begun[-1] - 1, begun[-1]}
    assert records.count(catalogue) in {HELD + (n + 1) % 2 for n in finished}
    assert (backups.last_restore(catalogue) is None) <= (begun[-1] == 1)


def test_a_killed_rebuild_leaves_the_indexes_whole_and_can_be_run_again(killed):
    catalogue, _done = killed("rebuild", (1, 13), 0.05)
    soundness.repair(catalogue)
    assert soundness.verify(catalogue).problems == ()
    left = "SELECT name FROM sqlite_master WHERE name GLOB 'staged*' OR name GLOB 'retired*'"
    if isinstance(catalogue.path, Server):
        left = "SELECT nspname FROM pg_namespace WHERE nspname = 'asiento_staged'"
    assert catalogue.rows(left) == []


def test_a_migration_is_whole_or_done_again(killed, monkeypatch):
    monkeypatch.setattr(migrations, "MIGRATIONS", [*migrations.MIGRATIONS, work.LATER])
    catalogue, _done = killed("migrate", (0, 0), 0.15)
    assert (records.count(catalogue), catalogue.rows("SELECT * FROM later")) == (HELD, [])
