"""Building the indexes from the records, in one transaction, where nobody else can be working."""

from collections.abc import Iterable, Iterator
from typing import Any

from workstation.parallel import chunks, ordered_map
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.database import Database
from workstation.store.indexes import all_indexes, index_tables, keys_of
from workstation.store.stored import Stored

Entries = list[tuple[int, dict[str, Any]]]

BATCH = 300
LATEST_VERSIONS = (
    "SELECT number, id FROM (SELECT number, max(version) AS version FROM versions GROUP BY number) AS latest"
    " JOIN versions USING (number, version) WHERE digest IS NOT NULL"
)


def rebuild_indexes(catalogue: Database, progress: Progress = unwatched) -> None:
    with catalogue.transaction():
        list_records(catalogue)
        for table in index_tables():
            catalogue.execute(f"DELETE FROM {table}")
        catalogue.words.clear()
        fill_indexes(catalogue, catalogue, progress)


def list_records(catalogue: Database) -> None:
    catalogue.execute("DELETE FROM records")
    catalogue.execute(f"INSERT INTO records {LATEST_VERSIONS}")


def fill_indexes(source: Database, target: Database, progress: Progress) -> None:
    total, done = records.count(source), 0
    for entries in keys_in_batches(records.every(source)):
        add_keys(target, entries)
        progress(done := done + len(entries), total)


def keys_in_batches(versions: Iterable[Stored]) -> Iterator[Entries]:
    return ordered_map(_keys, chunks(((stored.number, stored.record) for stored in versions), BATCH))


def add_keys(catalogue: Database, entries: Entries) -> None:
    for name, index in all_indexes().items():
        index.add(catalogue, [(number, keys[name]) for number, keys in entries])


def _keys(batch: list[tuple[int, Record]]) -> Entries:
    return [(number, keys_of(record)) for number, record in batch]
