"""Building the indexes again while others search and save.

New ones are filled beside those in use, as the records stood at one moment; they are brought up to date from
the versions written since, and replace the old in one short transaction. Until then a kill changes nothing.
"""

from array import array

from workstation.parallel import chunks
from workstation.progress import Progress
from workstation.store import records
from workstation.store.database import Database
from workstation.store.indexes import all_indexes, index_tables, keys_of
from workstation.store.reindexing import BATCH, LATEST_VERSIONS, add_keys, keys_in_batches


def rebuild(catalogue: Database, progress: Progress) -> None:
    _mend_list_of_records(catalogue)
    with catalogue.engine.staging(index_tables()) as staging:
        with catalogue.snapshot():
            moment, numbers = records.moment(catalogue), array("q", records.numbers(catalogue))
        done = 0
        for entries in keys_in_batches(records.as_of(catalogue, numbers, moment)):
            with staging.transaction():
                add_keys(catalogue, entries)
            progress(done := done + len(entries), len(numbers))
            catalogue.give_way()
        while True:
            with staging.transaction():
                moment = _follow(catalogue, moment)
                if moment == records.moment(catalogue):
                    staging.put_in_use()
                    break
            progress(done, len(numbers))
            catalogue.give_way()
    catalogue.words.tidy(len(numbers))


def _follow(catalogue: Database, moment: int) -> int:
    """Enter the next versions after a moment. Returns the moment reached."""
    written = catalogue.rows(
        "SELECT id, number FROM versions WHERE id > ? ORDER BY id LIMIT ?", (moment, BATCH)
    )
    numbers, reached = sorted({number for _id, number in written}), written[-1][0] if written else moment
    old, new = (
        [(stored.number, keys_of(stored.record)) for stored in records.as_of(catalogue, numbers, when)]
        for when in (moment, reached)
    )
    for name, index in all_indexes().items():
        index.remove(catalogue, [(number, keys[name]) for number, keys in old])
    add_keys(catalogue, new)
    return int(reached)


def _mend_list_of_records(catalogue: Database) -> None:
    listed = "SELECT number, current FROM records"
    with catalogue.snapshot():
        wrong = {
            number
            for sql in (f"{listed} EXCEPT {LATEST_VERSIONS}", f"{LATEST_VERSIONS} EXCEPT {listed}")
            for number, _id in catalogue.stream(sql)
        }
    for numbers in chunks(sorted(wrong), BATCH):
        with catalogue.transaction():
            catalogue.execute("DELETE FROM records WHERE number IN (SELECT value FROM listed(?))", (numbers,))
            catalogue.execute(
                "INSERT INTO records SELECT number, id FROM listed(?) /* then */ JOIN versions"
                " ON id = (SELECT max(id) FROM versions WHERE number = value) WHERE digest IS NOT NULL",
                (numbers,),
            )
        catalogue.give_way()
