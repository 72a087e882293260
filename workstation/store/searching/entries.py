"""The entries of an index in filing order, and the uses of subject headings."""

from collections.abc import Iterator
from typing import NamedTuple

from workstation.store.database import Database
from workstation.store.engine import OFTEN
from workstation.store.indexes.headings import spelling
from workstation.store.searching.expressions import LAST

_MOST_HEADINGS_READ = 2000


class Filed(NamedTuple):
    key: str
    uses: int
    number: int
    """A record that has it."""
    text: str
    """Empty for titles and call numbers, which are read from that record."""


def filed(catalogue: Database, index: str, key: str, backwards: bool, limit: int) -> list[Filed]:
    """Entries from this key on, or, going backwards, before it and nearest first."""
    side, direction = ("<", "DESC") if backwards else (">=", "")
    if index in ("title", "shelf"):
        rows = catalogue.rows(
            f"SELECT {index}, count(*), min(number), '' FROM briefs WHERE {index} {side} ? AND {index} != ''"
            f" GROUP BY {index} ORDER BY {index} {direction} LIMIT ?",
            (key, limit),
        )
        return [Filed(*row) for row in rows]
    rows = catalogue.rows(
        f"SELECT filing, max(uses), min(text), count(*) FROM headings WHERE role = ? AND filing {side} ?"
        f" GROUP BY filing ORDER BY filing {direction} LIMIT ?",
        (index, key, limit),
    )
    return [
        Filed(filing, uses, 0, text) if variants == 1 else _among_variants(catalogue, index, filing)
        for filing, uses, text, variants in rows
    ]


def _among_variants(catalogue: Database, role: str, filing: str) -> Filed:
    """One record often has the same heading from two thesauri."""
    uses = catalogue.value(
        "SELECT count(DISTINCT number) FROM headings JOIN heading_uses ON heading = id"
        " WHERE role = ? AND filing = ?",
        (role, filing),
    )
    return Filed(filing, uses, 0, spelling(catalogue, role, filing, "filing"))


def headings_with(catalogue: Database, role: str, starts: list[str], limit: int) -> list[str]:
    """The most used names or subjects that have, anywhere in them, words that start so."""
    rows = catalogue.rows(
        "SELECT key FROM listed(?) /* then */ JOIN headings ON id = value"
        " GROUP BY key ORDER BY sum(uses) DESC, key LIMIT ?",
        (catalogue.words.headings_with(role, starts, _MOST_HEADINGS_READ), limit),
    )
    return [spelling(catalogue, role, key) for (key,) in rows]


def any_form_begins(catalogue: Database, start: str) -> bool:
    """Whether the key of some form of the authority file does, if `ñ` and signs are disregarded."""
    begun = "EXISTS (SELECT 1 FROM authority_forms WHERE {0} >= :start AND {0} < :end)"
    sql = f"SELECT {begun.format('key')} OR {begun.format('plain')}{OFTEN}"
    return bool(catalogue.value(sql, {"start": start, "end": start + LAST}))


def subject_uses(catalogue: Database) -> Iterator[tuple[str, set[int]]]:
    """Every subject heading with its records."""
    rows = catalogue.stream(
        "SELECT min(text), string_agg(CAST(number AS TEXT), ',')"
        " FROM headings JOIN heading_uses ON heading = id WHERE role = 'subject' GROUP BY key"
    )
    return ((text, set(map(int, numbers.split(",")))) for text, numbers in rows)
