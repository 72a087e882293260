"""Headings in use, with their counts: what completion, browsing and authority control start from.

Roles are author, subject, series, title, publisher, place and journal.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Literal, NamedTuple

from workstation.record.filing import term_filing
from workstation.record.heading_keys import accents_of, begun_key, plain_key
from workstation.record.headings import (
    AUTHOR_TAGS,
    SEPARATOR,
    SERIES_TAGS,
    SUBJECT_TAGS,
    Heading,
    filed_text,
    heading_of,
)
from workstation.record.marc import Field, Record
from workstation.record.text import trim
from workstation.store.database import Database
from workstation.store.fingerprints import PRIME, UNFOUNDED, Facts

TABLES = ("heading_uses", "headings")
Identity = tuple[str, str, str, str, str]
"""Role, key, kind, thesaurus and accents."""
Keys = dict[Identity, tuple[str, str]]
"""Each heading as it is shown, and without its non-sorting words."""

ROLES = {
    **dict.fromkeys(AUTHOR_TAGS, "author"),
    **dict.fromkeys(SUBJECT_TAGS, "subject"),
    **dict.fromkeys(SERIES_TAGS, "series"),
    **dict.fromkeys(("130", "730"), "title"),
}
_IMPRINT = {"a": ("place", "place"), "b": ("publisher", "body")}
_TRANSCRIBED = {"260": _IMPRINT, "264": _IMPRINT, "773": {"t": ("journal", "title")}}
_LAST = "\U0010ffff"
# Completion stops at the first of these that has enough headings, since the most used are then among them.
_TIERS = ("uses >= 64 AND", "uses >= 8 AND", "")
# The most that are read in one tier.
_COMPLETION_WINDOW = 2000


class Completion(NamedTuple):
    text: str
    uses: int


def keys(record: Record) -> Keys:
    found: Keys = {}
    for field in record.fields:
        if field.tag in ROLES or field.tag in _TRANSCRIBED:
            found.update(_field_keys(field))
    return found


@lru_cache(maxsize=20_000)
def _field_keys(field: Field) -> tuple[tuple[Identity, tuple[str, str]], ...]:
    if field.tag in ROLES:
        headings = [(ROLES[field.tag], heading_of(field))]
    else:
        codes = _TRANSCRIBED[field.tag]
        headings = [
            (codes[code][0], Heading(codes[code][1], "", (_unbracketed(trim(value)),)))
            for code, value in field.subfields
            if code in codes
        ]
    found = []
    for role, heading in headings:
        if heading and (key := heading.key).strip("|"):
            text = heading.text
            filed = filed_text(field) if field.tag in ROLES else ""
            found.append(
                ((role, key, heading.kind, heading.thesaurus, accents_of(text)), (text, filed or text))
            )
    return tuple(found)


def _unbracketed(text: str) -> str:
    return text.replace("[", "").replace("]", "")


def heading_filing(text: str) -> str:
    """A heading files before its subdivisions, and they before longer headings."""
    return "\x01".join([term_filing(term) for term in text.split(SEPARATOR)])


def key_of(text: str) -> str:
    return Heading("", "", tuple(text.split(SEPARATOR))).key


def plain_column(key: str) -> str | None:
    """Few keys have an `ñ` or a sign, and only those are indexed a second time without."""
    return None if (plain := plain_key(key)) == key else plain


def _ids(catalogue: Database, identities: Sequence[Identity]) -> dict[Identity, int]:
    sql = (
        "SELECT role, key, kind, thesaurus, accents, id FROM listed(?)"
        " /* then */ JOIN headings ON role = ? AND key = value"
    )
    found = {
        row[:5]: row[5]
        for role in {identity[0] for identity in identities}
        for row in catalogue.rows(sql, ([i[1] for i in identities if i[0] == role], role))
    }
    return {identity: found[identity] for identity in identities if identity in found}


def _gathered(entries: Sequence[tuple[int, Keys]]) -> tuple[dict[Identity, list[int]], Keys]:
    users: dict[Identity, list[int]] = {}
    texts: Keys = {}
    for number, found in entries:
        for identity, text in found.items():
            if identity in users:
                users[identity].append(number)
            else:
                users[identity] = [number]
                texts[identity] = text
    return users, texts


def add(catalogue: Database, entries: Sequence[tuple[int, Keys]]) -> None:
    users, texts = _gathered(entries)
    ids = _ids(catalogue, list(users))
    catalogue.execute_many(
        "UPDATE headings SET uses = uses + ? WHERE id = ?",
        [(len(users[identity]), heading) for identity, heading in ids.items()],
    )
    first_free = catalogue.next_id("headings")
    new = {
        identity: heading for heading, identity in enumerate([i for i in users if i not in ids], first_free)
    }
    catalogue.execute_many(
        "INSERT INTO headings VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?)",
        [
            (heading, *i, texts[i][0], heading_filing(texts[i][1]), len(users[i]), plain_column(i[1]))
            for i, heading in new.items()
        ],
    )
    catalogue.insert_postings(
        "heading_uses",
        [(heading, number) for identity, heading in (ids | new).items() for number in users[identity]],
    )


def remove(catalogue: Database, entries: Sequence[tuple[int, Keys]]) -> None:
    users, _ = _gathered(entries)
    ids = _ids(catalogue, list(users))
    catalogue.execute_many(
        "DELETE FROM heading_uses WHERE heading = ? AND number = ?",
        [(heading, number) for identity, heading in ids.items() for number in users[identity]],
    )
    catalogue.execute_many(
        "UPDATE headings SET uses = uses - ? WHERE id = ?",
        [(len(users[identity]), heading) for identity, heading in ids.items()],
    )
    catalogue.execute_many("DELETE FROM headings WHERE id = ? AND uses <= 0", [(h,) for h in ids.values()])


def contents(catalogue: Database) -> Facts:
    for *identity, plain, uses, users, mixed in catalogue.stream(
        "SELECT role, key, kind, thesaurus, accents, plain, uses, count(number),"
        f" sum(CAST(number AS BIGINT) * number % {PRIME})"
        " FROM headings LEFT JOIN heading_uses ON heading = id GROUP BY id"
    ):
        is_sound = uses == users > 0 and plain == plain_column(identity[1])
        yield ("\t".join(identity), int(mixed)) if is_sound else UNFOUNDED


def expected(entries: Sequence[tuple[int, Keys]]) -> Facts:
    return (("\t".join(identity), n * n % PRIME) for n, found in entries for identity in found)


def complete(catalogue: Database, role: str, typed: str, limit: int = 8) -> list[Completion]:
    """The headings that start with what was typed, most used first. `nin` is also the start of Niños."""
    prefix = begun_key(typed)
    for tier in _TIERS:
        rows = catalogue.rows(
            f"SELECT ({_most_used('key', 'best.key')}), (SELECT sum(uses) FROM headings"
            " WHERE role = :role AND key = best.key) FROM (SELECT key, sum(uses) AS total"
            f" FROM ({_beginning('key', tier)} UNION {_beginning('plain', tier)}) AS near"
            " GROUP BY key ORDER BY total DESC, key LIMIT :limit) AS best ORDER BY 2 DESC, total DESC, key",
            {"role": role, "start": prefix, "end": prefix + _LAST, "limit": limit},
        )
        if len(rows) == limit:
            break
    return [Completion(*row) for row in rows]


def _beginning(column: str, tier: str) -> str:
    return (
        f"SELECT * FROM (SELECT id, key, uses FROM headings WHERE {tier} role = :role"
        f" AND {column} >= :start AND {column} < :end ORDER BY {column} LIMIT {_COMPLETION_WINDOW}) AS begun"
    )


def spelling(catalogue: Database, role: str, key: str, by: Literal["key", "filing"] = "key") -> str:
    """The most used of the headings that have this key."""
    return str(catalogue.value(_most_used(by, ":key"), {"role": role, "key": key}) or "")


def _most_used(by: str, key: str) -> str:
    among_equals = "kind, thesaurus, accents" if by == "key" else "id"
    having = f"role = :role AND {by} = {key}"
    return f"SELECT text FROM headings WHERE {having} ORDER BY uses DESC, {among_equals} LIMIT 1"


def uses_of(catalogue: Database, role: str, key: str) -> int:
    """Under every thesaurus."""
    return int(catalogue.value("SELECT sum(uses) FROM headings WHERE role = ? AND key = ?", (role, key)) or 0)
