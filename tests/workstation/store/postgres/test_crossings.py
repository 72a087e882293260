"""The desk and a cataloguer at the same copy: it must end as it does in a file, where one goes first."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.lending_support import open_library
from workstation.circulation.lending import lend
from workstation.circulation.reserving import reserve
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
            "SELECT copy_id, code FROM loans WHERE ended IS NULL",
            "SELECT number, held FROM reservations WHERE ended IS NULL",
        )
    ]


def in_turn(*actions):
    with scratch_catalogue() as file:
        open_library(file)
        return {action: is_done(action, file) for action in actions}, state(file)


@pytest.mark.parametrize("desk_first", [True, False])
@pytest.mark.parametrize("cataloguer", CATALOGUER)
@pytest.mark.parametrize("desk", DESK)
def test_work_that_crosses_ends_as_if_one_had_gone_first(
    library, site, relay, cluster, desk, cataloguer, desk_first
):
    first, second = [DESK[desk], CATALOGUER[cataloguer]][:: 1 if desk_first else -1]
    crossing = []
    with ThreadPoolExecutor() as threads:

        def cross():
            crossing.append(threads.submit(is_done, second, library))
            while not (crossing[0].done() or cluster.administer("SELECT 1 FROM pg_locks WHERE NOT granted")):
                time.sleep(0.01)

        relay.before("COMMIT", cross)
        done = {first: is_done(first, site), second: crossing[0].result()}
    assert (done, state(library)) in [in_turn(first, second), in_turn(second, first)]
