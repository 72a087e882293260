"""The desk and a cataloguer at the same copy: it must end as it does in a file, where one goes first."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.lending_support import on, open_library, work
from tests.reliability.work import book
from tests.support import put
from workstation.circulation import fines
from workstation.circulation.acts import undo
from workstation.circulation.lending import lend
from workstation.circulation.reserving import cancel, reserve
from workstation.circulation.returning import take_back
from workstation.errors import AsientoError
from workstation.holdings.copies import remove_copy, require_copy
from workstation.intake import merging, saving
from workstation.store import records
from workstation.store.catalogue import scratch_catalogue


def merge(catalogue, keep_the_copy):
    one, other = records.get(catalogue, 2), records.get(catalogue, 1)
    merging.merge(catalogue, one, other, one.record.adding(*other.record.all("852") * keep_the_copy))


DESK = {"loan": lambda c: lend(c, "T1", "101"), "reservation": lambda c: reserve(c, "T1", 1)}
CATALOGUER = {
    "merge": lambda c: merge(c, True),
    "merge without the copy": lambda c: merge(c, False),
    "removal of the copy": lambda c: remove_copy(c, require_copy(c, "101")),
    "deletion": lambda c: saving.delete(c, records.get(c, 1)),
}


def is_done(action, catalogue):
    try:
        action(catalogue)
    except AsientoError:
        return False
    return True


def state(catalogue):
    return [
        [tuple(row) for row in catalogue.rows(sql)]
        for sql in (
            "SELECT number FROM records ORDER BY 1",
            "SELECT copy_id, code, reader FROM loans WHERE ended IS NULL ORDER BY 2",
            "SELECT number, held, reader FROM reservations WHERE ended IS NULL ORDER BY id",
            "SELECT reader, amount FROM fines ORDER BY id",
        )
    ]


def in_turn(*actions, prepare=lambda _file: None):
    with scratch_catalogue() as file:
        prepare(open_library(file))
        return {action: is_done(action, file) for action in actions}, state(file)


def crossed(first, site, relay, word, second, library, cluster):
    """The second is begun when the first is about to send this word."""
    crossing = []
    with ThreadPoolExecutor() as threads:

        def cross():
            crossing.append(threads.submit(is_done, second, library))
            while not (crossing[0].done() or cluster.administer("SELECT 1 FROM pg_locks WHERE NOT granted")):
                time.sleep(0.01)

        relay.before(word, cross)
        done = {first: is_done(first, site), second: crossing[0].result()}
    return done, state(library)


@pytest.mark.parametrize("desk_first", [True, False])
@pytest.mark.parametrize("cataloguer", CATALOGUER)
@pytest.mark.parametrize("desk", DESK)
def test_work_that_crosses_ends_as_if_one_had_gone_first(
    library, site, relay, cluster, desk, cataloguer, desk_first
):
    first, second = [DESK[desk], CATALOGUER[cataloguer]][:: 1 if desk_first else -1]
    ending = crossed(first, site, relay, "COMMIT", second, library, cluster)
    assert ending in [in_turn(first, second), in_turn(second, first)]


def lend_a_number(catalogue, card="T1"):
    return lend(catalogue, card, "999", uncatalogued=True)


def with_a_bare_record_and_a_debt(catalogue):
    """Record 4 has no copy, and so nothing in the register to lock."""
    put(catalogue, work("Aura"))
    fines.enter(catalogue, "T1", "charge", 500)
    lend(catalogue, "R3", "102", on("03-02"))
    reserve(catalogue, "R2", 2)


def merge_the_bare(catalogue):
    one = records.get(catalogue, 1)
    merging.merge(catalogue, one, records.get(catalogue, 4), one.record)


PAIRS = {
    "a bare record deleted": (lambda c: reserve(c, "T1", 4), lambda c: saving.delete(c, records.get(c, 4))),
    "a bare record merged": (lambda c: reserve(c, "T1", 4), merge_the_bare),
    "reserved twice": (lambda c: reserve(c, "T1", 4), lambda c: reserve(c, "T1", 4)),
    "cancelled as it comes back": (lambda c: cancel(c, "R2", 2), lambda c: take_back(c, "102", on("03-03"))),
    "paid twice": (
        lambda c: fines.enter(c, "T1", "payment", 300),
        lambda c: fines.enter(c, "T1", "payment", 400),
    ),
    "a number catalogued": (lend_a_number, lambda c: saving.save(c, book("new", 999))),
    "a number lent twice": (lend_a_number, lambda c: lend_a_number(c, "S1")),
}


@pytest.mark.parametrize("order", [1, -1])
@pytest.mark.parametrize("pair", PAIRS)
def test_so_does_work_that_has_no_copy_to_lock(library, site, relay, cluster, pair, order):
    (first, second), prepare = PAIRS[pair][::order], with_a_bare_record_and_a_debt
    prepare(library)
    ending = crossed(first, site, relay, "COMMIT", second, library, cluster)
    assert ending == in_turn(first, second, prepare=prepare)


def test_a_deletion_that_has_found_no_queue_keeps_one_from_forming(library, site, relay, cluster):
    with_a_bare_record_and_a_debt(library)
    reserving, deleting = PAIRS["a bare record deleted"]
    done, _state = crossed(deleting, site, relay, "DELETE FROM records", reserving, library, cluster)
    assert done == {deleting: True, reserving: False}


def test_a_return_is_not_undone_under_a_new_loan_of_the_same_number(library, site, relay, cluster):
    lend_a_number(library, "S1")
    trail = take_back(library, "999").trail
    done, _state = crossed(lend_a_number, site, relay, "COMMIT", lambda c: undo(c, trail), library, cluster)
    assert list(done.values()) == [True, False]
