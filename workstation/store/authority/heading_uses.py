"""The headings that records use, as authority control asks about them."""

import json
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from workstation.record.headings import SEPARATOR
from workstation.store.authority.authority_forms import LAST
from workstation.store.catalogue import Catalogue

_ROLES = "('author', 'subject', 'series', 'title')"
_MAIN = f"""
    SELECT kind, thesaurus, substr(key, 1, instr(key, '|')) AS term, key AS whole, text, 0 AS place, uses
    FROM headings WHERE role IN {_ROLES}"""
_SUBDIVISIONS = """
    SELECT 'subdivision' AS kind, thesaurus, part.value || '|' AS term, headings.key AS whole, text,
        part.key AS place, uses
    FROM headings, json_each('["' || replace(headings.key, '|', '","') || '"]') AS part
    WHERE role = 'subject' AND part.key > 0 AND part.value <> ''"""
_KEY_WORDS = """
    SELECT 'topic' AS kind, '' AS thesaurus, key AS term, '' AS whole, text, 0 AS place, 1 AS uses
    FROM key_words"""
_ON_FILE = """
    SELECT 1 FROM authority_forms AS form WHERE form.key = term AND +relation = 'heading'
    AND (form.thesaurus = used.thesaurus OR used.thesaurus = '' OR form.kind IN ('person', 'body', 'meeting'))
    AND (form.kind = used.kind OR form.kind = 'place' AND used.kind IN ('subdivision', 'body')
         OR used.thesaurus = '' AND used.kind = 'topic' AND form.kind <> 'subdivision')"""


class Unfiled(NamedTuple):
    """A main heading, a subdivision or a key word that records use and the authority file lacks."""

    kind: str
    thesaurus: str
    text: str
    uses: int
    example: str = ""
    """The key of the commonest whole heading that has it; empty for a key word."""


def is_used(catalogue: Catalogue, role: str, key: str) -> bool:
    """Alone or with subdivisions."""
    sql = "SELECT 1 FROM headings WHERE role = ? AND key >= ? AND key < ? LIMIT 1"
    return bool(catalogue.value(sql, (role, key, key + LAST)))


def users(catalogue: Catalogue, prefixes: Iterable[str], limit: int = -1) -> list[int]:
    """The records with a heading whose key starts with one of these."""
    rows = catalogue.rows(
        "SELECT DISTINCT number FROM json_each(?) AS prefix CROSS JOIN headings"
        f" ON role IN {_ROLES} AND headings.key >= value AND headings.key < value || ?"
        " CROSS JOIN heading_uses ON heading = headings.id LIMIT ?",
        (json.dumps(list(prefixes)), LAST, limit),
    )
    return sorted(number for (number,) in rows)


def subdivision_users(catalogue: Catalogue, key: str, limit: int = -1) -> list[int]:
    rows = catalogue.rows(
        "SELECT DISTINCT number FROM headings CROSS JOIN heading_uses ON heading = id"
        " WHERE role = 'subject' AND instr(key, ?) LIMIT ?",
        ("|" + key, limit),
    )
    return sorted(number for (number,) in rows)


def key_word_users(catalogue: Catalogue, key: str, limit: int = -1) -> list[int]:
    rows = catalogue.rows("SELECT number FROM key_words WHERE key = ? LIMIT ?", (key, limit))
    return [number for (number,) in rows]


def uses(catalogue: Catalogue, key: str) -> list[Unfiled]:
    """How often each file and thesaurus has this heading, alone or with subdivisions."""
    rows = catalogue.rows(
        f"SELECT kind, thesaurus, text, sum(uses), key, max(uses) FROM headings WHERE role IN {_ROLES}"
        " AND key >= ? AND key < ? GROUP BY +kind, +thesaurus",
        (key, key + LAST),
    )
    terms = key.count("|")
    return [
        Unfiled(kind, thesaurus, SEPARATOR.join(text.split(SEPARATOR)[:terms]), total, whole)
        for kind, thesaurus, text, total, whole, _most in rows
    ]


def thesauri(catalogue: Catalogue) -> list[str]:
    rows = catalogue.rows("SELECT DISTINCT thesaurus FROM headings WHERE role = 'subject' ORDER BY 1")
    return [thesaurus for (thesaurus,) in rows]


def unfiled(catalogue: Catalogue, kind: str = "", thesaurus: str | None = None) -> Iterator[Unfiled]:
    """Most used first. It reads the index of headings, never the records."""
    sources = [_MAIN, _KEY_WORDS] if kind != "subdivision" else []
    sources += [_SUBDIVISIONS] if kind in ("", "subdivision") else []
    rows = catalogue.stream(
        # With max(), SQLite takes the other columns from that row: the spelling is the commonest one.
        "SELECT kind, thesaurus, text, place, total, whole FROM"
        " (SELECT kind, thesaurus, term, whole, text, place, max(uses), sum(uses) AS total"
        f"  FROM ({' UNION ALL '.join(sources)})"
        "  WHERE :kind IN ('', kind) AND coalesce(:thesaurus, thesaurus) = thesaurus"
        "  GROUP BY term, kind, thesaurus) AS used"
        f" WHERE term <> '|' AND NOT EXISTS ({_ON_FILE}) ORDER BY total DESC, term",
        {"kind": kind, "thesaurus": thesaurus},
    )
    for found_kind, named, text, place, total, whole in rows:
        terms = text.split(SEPARATOR)
        yield Unfiled(found_kind, named, terms[min(place, len(terms) - 1)], total, whole)
