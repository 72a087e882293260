"""The entries of an index in filing order, and the uses of subject headings."""

from collections.abc import Iterator
from typing import NamedTuple

from workstation.store.catalogue import Catalogue
from workstation.store.sqlite.searching.vocabulary import both, quoted

_MOST_HEADINGS_READ = 2000


class Filed(NamedTuple):
    key: str
    uses: int
    number: int
    """A record that has it."""
    text: str
    """Empty for titles and call numbers, which are read from that record."""


def filed(catalogue: Catalogue, index: str, key: str, backwards: bool, limit: int) -> list[Filed]:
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
        f"SELECT filing, max(uses), text, count(*) FROM headings WHERE role = ? AND filing {side} ?"
        f" GROUP BY filing ORDER BY filing {direction} LIMIT ?",
        (index, key, limit),
    )
    return [
        Filed(filing, uses if variants == 1 else _distinct_uses(catalogue, index, filing), 0, text)
        for filing, uses, text, variants in rows
    ]


def _distinct_uses(catalogue: Catalogue, role: str, filing: str) -> int:
    """One record often has the same heading from two thesauri."""
    return int(
        catalogue.value(
            "SELECT count(DISTINCT number) FROM headings JOIN heading_uses ON heading = id"
            " WHERE role = ? AND filing = ?",
            (role, filing),
        )
    )


def headings_with(catalogue: Catalogue, role: str, starts: list[str], limit: int) -> list[str]:
    """The most used names or subjects that have, anywhere in them, words that start so."""
    rows = catalogue.rows(
        f"SELECT text, max(uses) FROM (SELECT rowid FROM {role}_words(?) LIMIT ?) AS found"
        " CROSS JOIN headings ON id = found.rowid GROUP BY key ORDER BY sum(uses) DESC, key LIMIT ?",
        (both(quoted(start) + "*" for start in starts), _MOST_HEADINGS_READ, limit),
    )
    return [text for text, _uses in rows]


def subject_uses(catalogue: Catalogue) -> Iterator[tuple[str, set[int]]]:
    """Every subject heading with its records."""
    rows = catalogue.stream(
        "SELECT min(text), group_concat(number) FROM headings JOIN heading_uses ON heading = id"
        " WHERE role = 'subject' GROUP BY key"
    )
    return ((text, set(map(int, numbers.split(",")))) for text, numbers in rows)
