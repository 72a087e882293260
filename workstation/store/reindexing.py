"""Building the indexes again from the records."""

from typing import Any

from workstation.parallel import chunks, ordered_map
from workstation.progress import Progress, unwatched
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.database import Database
from workstation.store.indexes import all_indexes, keys_of

LATEST_VERSIONS = (
    "SELECT number, id FROM (SELECT number, max(version) AS version FROM versions GROUP BY number) AS latest"
    " JOIN versions USING (number, version) WHERE digest IS NOT NULL"
)


def rebuild_indexes(catalogue: Database, progress: Progress = unwatched) -> None:
    with catalogue.transaction():
        list_records(catalogue)
        for index in all_indexes().values():
            index.clear(catalogue)
        fill_indexes(catalogue, catalogue, progress)


def list_records(catalogue: Database) -> None:
    catalogue.execute("DELETE FROM records")
    catalogue.execute(f"INSERT INTO records {LATEST_VERSIONS}")


def fill_indexes(source: Database, target: Database, progress: Progress) -> None:
    total, done = records.count(source), 0
    work = chunks(((stored.number, stored.record) for stored in records.every(source)), 300)
    for entries in ordered_map(_keys, work):
        for name, index in all_indexes().items():
            index.add(target, [(number, keys[name]) for number, keys in entries])
        done += len(entries)
        progress(done, total)


def _keys(batch: list[tuple[int, Record]]) -> list[tuple[int, dict[str, Any]]]:
    return [(number, keys_of(record)) for number, record in batch]
