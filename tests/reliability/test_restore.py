"""A restore under terminals that have the catalogue open."""

import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.reliability import work
from tests.support import put
from tests.workstation.store.test_released import thaw
from workstation import api
from workstation.holdings.numbers import next_inventory
from workstation.intake import batches, drafts, importing
from workstation.settings.profile import change_profile, load_profile
from workstation.store import lineage, records
from workstation.store.catalogue import Catalogue
from workstation.store.documents import searches
from workstation.store.serials import subscriptions
from workstation.upkeep import backups, soundness


@pytest.fixture
def earlier(catalogue, tmp_path):
    """A backup with one record, of a catalogue that now has two."""
    put(catalogue, work.book(1, 1))
    backups.backup(catalogue, tmp_path / "earlier")
    put(catalogue, work.book(2, 2))
    return tmp_path / "earlier"


def spoil(path, start, size):
    with path.open("rb+") as stream:
        stream.seek(start)
        stream.write(b"\xff" * size)


def test_numbers_given_since_the_backup_are_not_given_again(catalogue, earlier, asiento):
    assert asiento("order", "suggest", "--title", "Tala", "--json").status == 0
    for _ in range(2):
        assert asiento("restore", earlier).status == 0
    assert (records.count(catalogue), next_inventory(catalogue)) == (1, "3")
    assert (put(catalogue, work.book(3)), catalogue.next_id("orders", "number")) == ([3], 2)
    assert soundness.verify(catalogue).problems == ()


@pytest.mark.file_only
def test_a_replaced_file_of_format_1_tells_its_numbers_too(catalogue_path, tmp_path):
    with Catalogue.open(thaw("format-1.asiento", tmp_path / "same")) as same:
        expected = records.last_number(same), same.rows("SELECT * FROM used_numbers")
    Catalogue.open(tmp_path / "empty").close()
    backups.restore(thaw("format-1.asiento", catalogue_path), tmp_path / "empty")
    with Catalogue.open(catalogue_path) as restored:
        assert (records.last_number(restored), restored.rows("SELECT * FROM used_numbers")) == expected
        assert (records.count(restored), (1202,) in expected[1]) == (0, True)


@pytest.mark.parametrize("size", [1, 2], ids=["no such record", "another record"])
def test_an_edit_opened_before_a_restore_overwrites_nothing(catalogue, earlier, tmp_path, size):
    opened = api.get(catalogue, 2)
    with Catalogue.open(tmp_path / "other", operator="ana") as other:
        put(other, *(work.book(f"other-{n}") for n in range(size)))
    backups.restore(catalogue.path, tmp_path / "other")
    before = list(records.every(catalogue))
    with pytest.raises(api.ConflictError, match="backup was restored"):
        api.save(catalogue, work.book("edited"), editing=opened)
    assert list(records.every(catalogue)) == before
    assert drafts.opened(catalogue, drafts.Draft("a", "book", {}, editing=drafts.reference(opened))) is None


@pytest.mark.parametrize("damage", [(0, 100), (100_000, 100_000)], ids=["header", "pages"])
@pytest.mark.file_only
def test_after_a_damaged_file_is_restored_every_thread_writes_to_the_new_one(catalogue, earlier, damage):
    catalogue.close()
    with Catalogue.open(catalogue.path) as terminal, ThreadPoolExecutor(1) as thread:
        assert thread.submit(records.count, terminal).result() == 2
        spoil(catalogue.path, *damage)
        spoilt = catalogue.path.read_bytes()
        backups.restore(catalogue.path, earlier)
        assert thread.submit(work.load, terminal, ["new"]).result().accepted == 1
        assert backups.last_restore(terminal)
    with Catalogue.open(catalogue.path) as reopened:
        assert soundness.verify(reopened).problems == ()
        assert [stored.record.value("001") for stored in records.every(reopened)] == ["1", "new"]
    assert [path.read_bytes() for path in earlier.parent.glob("*.bak")] == [spoilt]


def test_no_save_falls_between_the_kept_catalogue_and_the_restored_one(catalogue, earlier, monkeypatch):
    saver = threading.Thread(target=put, args=(catalogue, work.book("meanwhile")))
    carry_over = lineage.carry_over

    def with_a_save(replaced, restored):
        saver.start()
        saver.join(0.2)
        carry_over(replaced, restored)

    monkeypatch.setattr(lineage, "carry_over", with_a_save)
    backups.restore(catalogue.path, earlier)
    saver.join()
    assert [(s.number, s.record.value("001")) for s in records.every(catalogue)] == [
        (1, "1"),
        (3, "meanwhile"),
    ]


def test_drafts_outlive_a_restore_and_a_cached_profile_does_not(catalogue, earlier):
    def default_language(terminal, code):
        return change_profile(terminal, lambda _profile: {"library.toml": {"defaults": {"language": code}}})

    drafts.keep(catalogue, drafts.Draft("typed", "book", {"title": ["Tala"]}), abandoned=True)
    default_language(catalogue, "spa")
    backups.restore(catalogue.path, earlier)
    with Catalogue.open(catalogue.path) as other:
        default_language(other, "por")
    assert load_profile(catalogue).defaults == {"language": "por"}
    assert [draft.title for draft in drafts.abandoned(catalogue)] == ["Tala"]


def test_a_table_first_edited_after_the_backup_is_the_shipped_one_again(catalogue, earlier):
    searches.put_areas(catalogue, [searches.Area("Poesía", ("861",))])
    backups.restore(catalogue.path, earlier)
    assert searches.areas(catalogue) is None


@pytest.mark.file_only
def test_a_catalogue_that_is_removed_under_a_terminal_takes_no_more_saves(catalogue):
    catalogue.path.unlink()
    with pytest.raises(api.AsientoError, match="Cannot open"):
        put(catalogue, work.book(1))
    assert not catalogue.path.exists()


@pytest.mark.parametrize("job", ["import", "global change"])
def test_work_in_batches_does_not_claim_what_a_restore_took_away(catalogue, tmp_path, monkeypatch, job):
    monkeypatch.setattr(importing, "BATCH", 2)
    monkeypatch.setattr(batches, "BATCH", 2)
    put(catalogue, *map(work.book, range(6)))
    backups.backup(catalogue, tmp_path / "before")
    before = list(records.every(catalogue))
    catalogue.give_way = lambda: backups.restore(catalogue.path, tmp_path / "before")
    with pytest.raises(api.AsientoError, match=r"^The work was overtaken by a restore.*again.$"):
        work.load(catalogue, "abcdef") if job == "import" else work.change_in_batches(catalogue)
    assert list(records.every(catalogue)) == before


def test_a_subscription_s_number_is_not_given_again(catalogue, earlier):
    number = subscriptions.put(catalogue, subscriptions.Subscription(record=1)).number
    backups.restore(catalogue.path, earlier)
    assert subscriptions.put(catalogue, subscriptions.Subscription(record=1)).number == number + 1
