"""Who waits for whom on a server, and how many round trips they make."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from dataclasses import replace

import pytest

from tests.lending_support import on
from tests.reliability.work import book
from workstation.access import staff
from workstation.authority.validation import propose
from workstation.circulation import accounts, fines, privacy
from workstation.circulation.acts import RefusedError
from workstation.circulation.lending import StillOutError, lend
from workstation.circulation.reserving import cancel, reserve
from workstation.circulation.returning import take_back
from workstation.errors import AsientoError
from workstation.holdings.copies import change_copy, require_copy
from workstation.intake import saving
from workstation.record.marc import Field
from workstation.settings.profile import change_profile, load_profile
from workstation.store import records


@contextmanager
def uncommitted(catalogue, action):
    """Another terminal has done this, and commits when the block ends."""
    done, go_on = threading.Event(), threading.Event()

    def work():
        with catalogue.transaction():
            action()
            records.count(catalogue)
            done.set()
            go_on.wait(60)

    with ThreadPoolExecutor() as threads:
        other = threads.submit(work)
        other.add_done_callback(lambda _ended: done.set())
        done.wait(60)
        try:
            yield threads
        finally:
            go_on.set()
        other.result()


def until_one_waits(cluster):
    for _ in range(3000):
        if cluster.administer("SELECT 1 FROM pg_locks WHERE NOT granted"):
            return
        time.sleep(0.01)
    raise AssertionError("nobody waited")


def test_the_desk_waits_neither_for_a_writer_nor_for_a_loan_of_the_same_title(library, site):
    def key_and_lend():
        saving.save(library, book("new", 500))
        lend(library, "S1", "103", on("03-02"))

    with uncommitted(library, key_and_lend) as threads:
        assert threads.submit(lend, site, "T1", "104", on("03-02")).result(20).item.code == "104"
        assert threads.submit(take_back, site, "104", on("03-23")).result(20).sanction.fine
    assert [one.item.code for one in accounts.loans_out(site)] == ["103"]


@pytest.mark.parametrize(
    "work",
    [
        lambda c: reserve(c, "T1", 1),
        lambda c: cancel(c, "S1", 2),
        lambda c: fines.enter(c, "T1", "charge", 100),
        lambda c: lend(c, "T1", "999", uncatalogued=True),
    ],
    ids=["reserving", "cancelling", "money", "an uncatalogued copy"],
)
def test_nor_does_its_other_work_wait_for_the_write_lock(library, site, work):
    reserve(library, "S1", 2)
    with uncommitted(library, lambda: None) as threads:
        assert threads.submit(work, site).result(20)


@pytest.mark.parametrize(
    ("first", "then", "refusal"),
    [
        (lambda c: lend(c, "S1", "101"), lambda c: lend(c, "T1", "101"), "on loan to another"),
        (lambda c: saving.delete(c, records.get(c, 1)), lambda c: lend(c, "T1", "101"), "No copy has"),
        (lambda c: lend(c, "T1", "101"), lambda c: saving.delete(c, records.get(c, 1)), "is on loan"),
        (lambda c: privacy.erase(c, "T1"), lambda c: lend(c, "T1", "101"), "No reader has|no longer good"),
        (lambda c: reserve(c, "S1", 1), lambda c: lend(c, "T1", "101"), "reserved for another"),
    ],
    ids=["two loans", "deleted first", "lent first", "reader erased", "reserved first"],
)
def test_of_two_that_cross_the_second_sees_the_first(library, site, cluster, first, then, refusal):
    with uncommitted(library, lambda: first(library)) as threads:
        second = threads.submit(then, site)
        until_one_waits(cluster)
    with pytest.raises(AsientoError, match=refusal):
        second.result()


def test_a_cataloguer_waits_for_a_desk_that_holds_only_rows(library, site, relay, cluster):
    deleting = []
    with ThreadPoolExecutor() as threads:

        def delete():
            deleting.append(threads.submit(saving.delete, library, records.get(library, 1)))
            until_one_waits(cluster)

        relay.before("INSERT INTO loans", delete)
        lend(site, "T1", "101")
    with pytest.raises(AsientoError, match="is on loan"):
        deleting[0].result()


def test_a_loan_that_must_change_the_record_takes_the_write_lock(library):
    known = require_copy(library, "101")
    change_copy(library, known, replace(known.copy, status="missing"))
    with pytest.raises(RefusedError):
        lend(library, "T1", "101", on("03-02"))
    made = lend(library, "T1", "101", on("03-02", overrule=True))
    assert (require_copy(library, "101").copy.status, len(made.trail.overruled)) == ("", 1)
    with pytest.raises(StillOutError):
        lend(library, "S1", "101", on("03-02"))


def test_a_save_takes_ten_round_trips_at_most_and_a_loan_five(site, relay):
    staff.add(site, "luis", "administrator", "a long password")
    with relay.counting() as keying:
        saved = saving.save(site, book("new", 500), proposed_inventory="500").saved
    with relay.counting() as editing:
        saving.save(site, saved.record.adding(Field.data("700", "1 ", [("a", "Paz, Ana.")])), editing=saved)
    with relay.counting() as lending:
        lend(site, "T1", "500")
    assert (records.get(site, saved.number).version, len(accounts.loans_out(site))) == (2, 1)
    assert 1 < len(keying) <= 10 and 1 < len(editing) <= 10 and 1 < len(lending) <= 5


def test_the_headings_of_a_record_are_checked_together(site, relay):
    topics = [f"Cuenca {name}" for name in ("alta", "baja", "media", "norte", "sur", "este")]
    for topic in topics:
        propose(site, topic, "650")
    record = book("new").adding(*(Field.data("650", " 4", [("a", t), ("z", "México")]) for t in topics))
    with relay.counting() as trips:
        assert saving.save(site, record).saved
    assert len(trips) <= 10


def test_nothing_is_remembered_from_a_rehearsal(library, site):
    change_profile(library, lambda _present: {"library.toml": {"defaults": {"language": "que"}}})
    assert saving.save(site, book("new")).saved
    assert load_profile(site).defaults == load_profile(library).defaults != {}


def test_a_title_with_a_queue_is_lent_in_five_round_trips_too(site, relay):
    reserve(site, "R2", 3)
    with relay.counting() as trips:
        lend(site, "T1", "103")
    assert 1 < len(trips) <= 5
    with pytest.raises(RefusedError, match="reserved for another"):
        lend(site, "S1", "104")
