"""One short row for each record: what results are sorted, narrowed and counted by."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, Literal

from workstation.record import summary
from workstation.record.copies import copies
from workstation.record.filing import filing_key, shelf_key, title_key
from workstation.record.headings import AUTHOR_TAGS, filed_text
from workstation.record.marc import Field, Record
from workstation.store.database import Database
from workstation.store.fingerprints import Facts, each_once

TABLES = ("briefs",)
Keys = tuple[int | None, str, str, str, str | None, str | None, str | None]
"""Year, type and language; then the filing keys of title, first author, shelf mark and first copy."""

Facet = Literal["year", "type", "language"]


def keys(record: Record) -> Keys:
    author = record.first(*AUTHOR_TAGS)
    inventories = [filing_key(copy.inventory) for copy in copies(record) if copy.inventory]
    return (
        summary.year(record),
        summary.document_type(record),
        summary.language_code(record),
        title_key(record),
        _author_key(author) if author else None,
        shelf_key(summary.call_number(record)) or None,
        min(inventories, default=None),
    )


@lru_cache(maxsize=5_000)
def _author_key(field: Field) -> str | None:
    return filing_key(text) if (text := filed_text(field)) else None


def add(catalogue: Database, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.execute_many(
        "INSERT INTO briefs VALUES (?, ?, ?, ?, ?, ?, ?, ?)", [(number, *row) for number, row in entries]
    )


def remove(catalogue: Database, entries: Sequence[tuple[int, Keys]]) -> None:
    catalogue.execute_many("DELETE FROM briefs WHERE number = ?", [(number,) for number, _ in entries])


def contents(catalogue: Database) -> Facts:
    return each_once(catalogue.stream("SELECT * FROM briefs"))


def expected(entries: Sequence[tuple[int, Keys]]) -> Facts:
    return each_once((number, *row) for number, row in entries)


def counts(catalogue: Database, facet: Facet) -> list[tuple[Any, int]]:
    """Each year, type or language with its number of records, in the order of the values.

    An unknown year is None and an unknown language is empty.
    """
    return catalogue.rows(f"SELECT {facet}, count(*) FROM briefs GROUP BY 1 ORDER BY 1 NULLS FIRST")
