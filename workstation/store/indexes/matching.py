"""Where the duplicate check finds its candidates."""

from collections.abc import Collection, Sequence

from workstation.matching.keys import Keys, keys_for
from workstation.matching.particulars import Particulars, particulars
from workstation.record.marc import Record
from workstation.store.database import Database
from workstation.store.fingerprints import PRIME, Facts

_KEY_TABLES = ("match_keys", "match_keys_recent")
TABLES = ("match_particulars", *_KEY_TABLES)
_MOST_RECENT_KEYS = 60_000


def keys(record: Record) -> Keys:
    return keys_for(particulars(record))


def add(catalogue: Database, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.execute_many(
        "INSERT INTO match_particulars VALUES (?, ?)",
        [(number, found.particulars.pack()) for number, found in entries],
    )
    catalogue.insert_postings(
        "match_keys_recent", [(key, number) for number, found in entries for key in found.close + found.wide]
    )
    # A cataloguer's save never waits for the move.
    if len(entries) > 1 and catalogue.value("SELECT count(*) FROM match_keys_recent") > _MOST_RECENT_KEYS:
        catalogue.execute("INSERT INTO match_keys SELECT * FROM match_keys_recent")
        catalogue.execute("DELETE FROM match_keys_recent")


def remove(catalogue: Database, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.execute_many("DELETE FROM match_particulars WHERE number = ?", [(n,) for n, _keys in entries])
    rows = [(key, number) for number, found in entries for key in found.close + found.wide]
    for table in _KEY_TABLES:
        catalogue.execute_many(f"DELETE FROM {table} WHERE key = ? AND number = ?", rows)


def contents(catalogue: Database) -> Facts:
    for number, packed in catalogue.stream("SELECT * FROM match_particulars"):
        yield f"{number} {packed}", 1
    for table in _KEY_TABLES:
        yield "keys", int(catalogue.value(f"SELECT sum((key + 1) * number % {PRIME}) FROM {table}") or 0)


def expected(entries: Sequence[tuple[int, Keys]]) -> Facts:
    for number, found in entries:
        yield f"{number} {found.particulars.pack()}", 1
        yield "keys", sum([(key + 1) * number % PRIME for key in found.close + found.wide])


def filed_under(catalogue: Database, wanted: Collection[int], most: int) -> dict[int, list[int]]:
    """The latest records under each key that has any. The limit keeps the cost flat as a catalogue grows."""
    filed: dict[int, list[int]] = {}
    listed = sorted(wanted)
    for table in _KEY_TABLES:
        under_key = f"SELECT number FROM {table} WHERE {table}.key = value"
        for key, joined in catalogue.rows(
            "SELECT value, (SELECT string_agg(CAST(number AS TEXT), ',')"
            f" FROM ({under_key} ORDER BY number DESC LIMIT ?) AS latest)"
            f" FROM listed(?) WHERE EXISTS ({under_key})",
            (most, listed),
        ):
            numbers = list(map(int, joined.split(",")))
            filed[key] = sorted(filed[key] + numbers, reverse=True)[:most] if key in filed else numbers
    return filed


def particulars_of(catalogue: Database, numbers: Collection[int]) -> dict[int, Particulars]:
    rows = catalogue.rows(
        "SELECT number, particulars FROM listed(?) /* then */ JOIN match_particulars ON number = value",
        (sorted(numbers),),
    )
    return {number: Particulars.unpack(packed) for number, packed in rows}
