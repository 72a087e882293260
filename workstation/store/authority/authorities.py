"""Authority records, the log of what was done to them, and each file's policy."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

from tinydb import where

from workstation.errors import AsientoError
from workstation.language import _
from workstation.matching.spelling import compact
from workstation.parallel import chunks
from workstation.record.authority import Authority
from workstation.record.marc import Field, Record
from workstation.store import documents
from workstation.store.authority import authority_forms
from workstation.store.database import Database
from workstation.store.engine import OFTEN
from workstation.store.indexes.headings import heading_filing, plain_column

_POLICY = "authority"


class Logged(NamedTuple):
    at: str
    operator: str
    before: Authority | None
    after: Authority | None


def _authority(number: int, marc: str | None, original: bytes | None = None) -> Authority | None:
    return Authority(Record.unpack(marc, original), number) if marc else None


def count(catalogue: Database) -> int:
    return int(catalogue.value("SELECT count(*) FROM authorities"))


def several(catalogue: Database, wanted: Iterable[int]) -> Iterator[Authority]:
    for chunk in chunks(wanted, 200):
        sql = f"SELECT id, marc, original FROM listed(?) /* then */ JOIN authorities ON id = value{OFTEN}"
        found = {row[0]: _authority(*row) for row in catalogue.rows(sql, (chunk,))}
        yield from filter(None, map(found.get, chunk))


def find(catalogue: Database, number: int) -> Authority | None:
    return next(several(catalogue, [number]), None)


def get(catalogue: Database, number: int) -> Authority:
    if found := find(catalogue, number):
        return found
    raise AsientoError(_("That heading is no longer in the authority file."))


def every(catalogue: Database) -> Iterator[Authority]:
    """In the order they came in."""
    rows = catalogue.stream("SELECT id, marc, original FROM authorities ORDER BY id")
    return (Authority(Record.unpack(marc, original), number) for number, marc, original in rows)


def control_of(record: Record) -> str | None:
    """What identifies a record from another agency. A bare 001 does not: every library has its number 1."""
    agency, number = record.value("003").strip(), record.value("001").strip()
    return f"({agency}){number}" if agency and number else None


def with_control(catalogue: Database, control: str) -> Authority | None:
    number = catalogue.value("SELECT id FROM authorities WHERE control = ?", (control,))
    return find(catalogue, number) if number else None


def put(catalogue: Database, authority: Authority, change: int) -> Authority:
    """Store a new record or a new state of one, unchecked: `authority.editing` holds the rules."""
    with catalogue.transaction():
        before = find(catalogue, authority.id) if authority.id else None
        number = authority.id or catalogue.next_id("authority_log", "authority")
        record = authority.record
        if record.fields[0] == Field("001", ""):
            record = record.replacing(0, Field("001", f"a{number:07d}"))
        after = Authority(record, number)
        if after != before:
            _write(catalogue, number, before, after, change)
    return after


def delete(catalogue: Database, number: int, change: int) -> None:
    with catalogue.transaction():
        _write(catalogue, number, get(catalogue, number), None, change)


def _write(
    catalogue: Database, number: int, before: Authority | None, after: Authority | None, change: int
) -> None:
    if before:
        catalogue.words.remove_forms(
            catalogue.rows(f"{authority_forms.WORDS} WHERE authority = ?", (number,))
        )
        catalogue.execute("DELETE FROM authority_forms WHERE authority = ?", (number,))
        catalogue.execute("DELETE FROM authorities WHERE id = ?", (number,))
    if after:
        record = after.record
        catalogue.execute(
            "INSERT INTO authorities VALUES (?, ?, ?, ?)",
            (number, control_of(record), record.pack(), record.original),
        )
        _file_forms(catalogue, number, after)
    states = (before and before.record.pack(), after and after.record.pack())
    step = catalogue.next_id("authority_log")
    catalogue.execute("INSERT INTO authority_log VALUES (?, ?, ?, ?, ?)", (step, number, change, *states))


def _file_forms(catalogue: Database, number: int, authority: Authority) -> None:
    file = (authority.kind, authority.thesaurus, authority.status)
    for row, form in enumerate(authority.forms(), catalogue.next_id("authority_forms")):
        key, text = form.key, form.text
        plain, backwards = plain_column(key), compact(text)[::-1]
        catalogue.execute(
            "INSERT INTO authority_forms VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
            (row, number, form.relation, *file, key, text, heading_filing(text), backwards, plain),
        )
        catalogue.words.add_forms([(row, plain or key)])


def file_forms_again(catalogue: Database) -> Iterable[str]:
    """The step of a migration that has emptied `authority_forms` because its keys changed."""
    numbers = [number for (number,) in catalogue.rows("SELECT id FROM authorities ORDER BY id")]
    for authority in several(catalogue, numbers):
        _file_forms(catalogue, authority.id, authority)
    return ()


def log(catalogue: Database, first_day: str = "", last_day: str = "") -> Iterator[Logged]:
    """The net effect of each change on each record, oldest first. Days are ISO dates; both are included."""
    rows: Iterator[Any] = catalogue.stream(
        "SELECT at, operator, first.authority, first.before, last.after FROM"
        " (SELECT min(authority_log.id) AS opening, max(authority_log.id) AS closing, at, operator"
        "  FROM changes /* then */ JOIN authority_log ON change = changes.id"
        "  WHERE substr(at, 1, 10) BETWEEN ? AND ? GROUP BY change, authority, at, operator) AS span"
        " JOIN authority_log AS first ON first.id = opening JOIN authority_log AS last ON last.id = closing"
        " WHERE coalesce(first.before, '') <> coalesce(last.after, '') ORDER BY opening",
        (first_day, last_day or "9999"),
    )
    for at, operator, number, before, after in rows:
        yield Logged(at, operator, _authority(number, before), _authority(number, after))


def strict_files(catalogue: Database) -> frozenset[str]:
    """The kinds of heading that must be in the authority file before a keyed record may use them."""
    return frozenset(row["file"] for row in documents.reading(catalogue, _POLICY).all() if row["strict"])


def set_strict(catalogue: Database, kinds: Sequence[str], strict: bool) -> None:
    with documents.editing(catalogue, _POLICY) as database:
        for kind in kinds:
            database.upsert({"file": kind, "strict": strict}, where("file") == kind)
