"""Records and their versions. Writing is for `holdings.writing`, which keeps the register of copies."""

import hashlib
import json
from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from workstation.checks.finding import Finding
from workstation.errors import AsientoError
from workstation.language import _
from workstation.parallel import chunks
from workstation.record.copies import Copy, registered_copies
from workstation.record.marc import Record
from workstation.store.database import Database, now
from workstation.store.engine import OFTEN
from workstation.store.indexes import all_indexes, keys_of
from workstation.store.stored import Stored

_COLUMNS = "versions.number, version, marc, original, worksheet, action, operator, at, change"
_CURRENT = "records JOIN versions ON versions.id = current"
_LARGEST_NUMBER = 2**63 - 1


class Entry(NamedTuple):
    """A record made ready to store. Making it needs no catalogue, so workers can."""

    marc: str
    original: bytes | None
    digest: int
    findings: str | None
    keys: dict[str, Any]
    worksheet: str
    copies: tuple[Copy, ...]

    @property
    def record(self) -> Record:
        return Record.unpack(self.marc, self.original)


def entry_of(record: Record, findings: Sequence[Finding] = (), worksheet: str = "") -> Entry:
    marc = record.pack()
    stored = json.dumps(findings, ensure_ascii=False, separators=(",", ":")) if findings else None
    return Entry(
        marc, record.original, digest_of(marc), stored, keys_of(record), worksheet, registered_copies(record)
    )


def digest_of(marc: str) -> int:
    """Equal for records that differ only in the leader's lengths and encoding, which vary with the file."""
    content = (marc[5:9] + marc[17:20] + marc[24:]).encode()
    return int.from_bytes(hashlib.sha1(content, usedforsecurity=False).digest()[:8], signed=True)


def _stored(row: Any) -> Stored:
    number, version, marc, original, *rest = row
    return Stored(number, version, Record.unpack(marc, original) if marc else Record(), *rest)


def count(catalogue: Database) -> int:
    return int(catalogue.value("SELECT count(*) FROM records"))


def last_number(catalogue: Database) -> int:
    """The highest number ever given."""
    return catalogue.highest_id("versions", "number")


def moment(catalogue: Database) -> int:
    """Names the records as they now stand, for `as_of`. It changes whenever a record does."""
    return int(catalogue.value("SELECT max(id) FROM versions") or 0)


def numbers(catalogue: Database) -> Iterator[int]:
    return (number for (number,) in catalogue.stream("SELECT number FROM records ORDER BY number"))


def find(catalogue: Database, number: int) -> Stored | None:
    return next(several(catalogue, [number]), None)


def get(catalogue: Database, number: int) -> Stored:
    if stored := find(catalogue, number):
        return stored
    if history(catalogue, number):
        raise AsientoError(_("Record {number} was deleted. History can restore it.").format(number=number))
    raise AsientoError(_("There is no record {number}.").format(number=number))


def several(catalogue: Database, wanted: Iterable[int]) -> Iterator[Stored]:
    """These records in this order, in bounded memory; those that do not exist are passed over."""
    current = "records ON records.number = value /* then */ JOIN versions ON versions.id = current"
    return _listed(catalogue, wanted, current)


def as_of(catalogue: Database, wanted: Iterable[int], moment: int) -> Iterator[Stored]:
    """The same, as they stood at an earlier moment. No snapshot is needed, since versions never change."""
    then = "versions ON id = (SELECT max(id) FROM versions WHERE number = value AND id <= ?)"
    return _listed(catalogue, wanted, f"{then} WHERE marc IS NOT NULL", moment)


def _listed(catalogue: Database, wanted: Iterable[int], joined: str, *values: int) -> Iterator[Stored]:
    sql = f"SELECT {_COLUMNS} FROM listed(?) /* then */ JOIN {joined}{OFTEN}"
    for chunk in chunks(wanted, 200):
        rows = catalogue.rows(sql, (chunk, *values))
        found = {row[0]: row for row in rows}
        yield from (_stored(found[number]) for number in chunk if number in found)


def every(catalogue: Database) -> Iterator[Stored]:
    return map(_stored, catalogue.stream(f"SELECT {_COLUMNS} FROM {_CURRENT} ORDER BY records.number"))


def history(catalogue: Database, number: int) -> list[Stored]:
    """Every version, oldest first."""
    if abs(number) > _LARGEST_NUMBER:
        return []
    rows = catalogue.rows(f"SELECT {_COLUMNS} FROM versions WHERE number = ? ORDER BY version", (number,))
    return [_stored(row) for row in rows]


def latest_version(catalogue: Database, number: int) -> int:
    return int(catalogue.value("SELECT max(version) FROM versions WHERE number = ?", (number,)) or 0)


def deleted(catalogue: Database, limit: int = 500) -> list[Stored]:
    """The last content of the records that are gone, most recently deleted first."""
    rows = catalogue.rows(
        f"SELECT {_COLUMNS} FROM versions JOIN"
        " (SELECT number AS gone, max(version) AS last, max(id) AS moment FROM versions WHERE marc IS NULL"
        "  AND number NOT IN (SELECT number FROM records) GROUP BY number ORDER BY moment DESC LIMIT ?)"
        " AS deletion ON number = gone AND version = last - 1 ORDER BY moment DESC",
        (limit,),
    )
    return [_stored(row) for row in rows]


def findings(catalogue: Database, number: int, version: int) -> list[Finding]:
    """What was found, or repaired, when this version came in."""
    stored = catalogue.value(
        "SELECT findings FROM versions WHERE number = ? AND version = ?", (number, version)
    )
    return [Finding.from_json(finding) for finding in json.loads(stored or "[]")]


def add(catalogue: Database, entries: Sequence[Entry], action: str, change: int | None = None) -> list[int]:
    """Store new records under the next numbers, which are never reused."""
    with catalogue.transaction():
        numbered = list(enumerate(entries, last_number(catalogue) + 1))
        _write(catalogue, [(number, 1, entry) for number, entry in numbered], action, change)
    return [number for number, _entry in numbered]


def revise(
    catalogue: Database,
    revisions: Sequence[tuple[int, Entry | None]],
    action: str,
    change: int | None = None,
) -> None:
    """Give each record a new version; None deletes it. A deleted record comes back under its number."""
    with catalogue.transaction():
        old = [(s.number, keys_of(s.record)) for s in several(catalogue, [n for n, _entry in revisions])]
        for name, index in all_indexes().items():
            index.remove(catalogue, [(number, keys[name]) for number, keys in old])
        catalogue.execute_many("DELETE FROM records WHERE number = ?", [(number,) for number, _keys in old])
        versions = [(number, latest_version(catalogue, number) + 1, entry) for number, entry in revisions]
        _write(catalogue, versions, action, change)


def _write(
    catalogue: Database, versions: Sequence[tuple[int, int, Entry | None]], action: str, change: int | None
) -> None:
    first_id = catalogue.next_id("versions")
    signature = (action, catalogue.operator, now(), change)
    rows, current, live = [], [], []
    for row_id, (number, version, entry) in enumerate(versions, first_id):
        content: tuple[Any, ...] = ("", None, None, None, None)
        if entry:
            content = (entry.worksheet, entry.digest, entry.findings, entry.marc, entry.original)
            current.append((number, row_id))
            live.append((number, entry.keys))
        rows.append((row_id, number, version, *signature, *content))
    catalogue.execute_many("INSERT INTO versions VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)", rows)
    catalogue.execute_many("INSERT INTO records VALUES (?, ?)", current)
    for name, index in all_indexes().items():
        index.add(catalogue, [(number, keys[name]) for number, keys in live])


def known(catalogue: Database, digests: Sequence[int]) -> set[int]:
    """Which of these came in before, even if since edited or merged; not those undone or deleted."""
    rows = catalogue.rows(
        "SELECT digest FROM versions AS came WHERE digest IN (SELECT value FROM listed(?))"
        " AND NOT EXISTS (SELECT 1 FROM changes WHERE id = came.change AND undone_by IS NOT NULL)"
        " AND (SELECT marc IS NOT NULL OR action = 'merged' FROM versions"
        "      WHERE number = came.number ORDER BY version DESC LIMIT 1)",
        (digests,),
    )
    return {digest for (digest,) in rows}


def survivor(catalogue: Database, number: int) -> Stored | None:
    """The record itself, or the one it was merged into. None if it was deleted."""
    while not (stored := find(catalogue, number)):
        number = catalogue.value(
            "SELECT kept.number FROM"
            " (SELECT change, action FROM versions"
            "  WHERE number = :number ORDER BY version DESC LIMIT 1) AS gone"
            " JOIN versions AS kept ON kept.change = gone.change AND kept.digest IS NOT NULL"
            " WHERE gone.action = 'merged'",
            {"number": number},
        )
        if number is None:
            return None
    return stored
