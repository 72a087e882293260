"""Every table that cannot be rebuilt from the records, as plain documents, and the way back."""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterator
from typing import Any

from workstation.progress import Progress
from workstation.record.marc import Record
from workstation.store import verification
from workstation.store.catalogue import Catalogue

# A table that is not named here is dumped, so one added later is never lost.
_REBUILT = (
    "records", "copies", "headings", "heading_uses", "heading_moves", "briefs", "match_particulars",
    "match_keys", "match_keys_recent", "key_words",
)  # fmt: skip
# The text of a current version travels apart, as a record that other programs can read.
_VERSIONS = "SELECT {} FROM versions LEFT JOIN records ON records.number = versions.number AND current = id"
_HABITS = ("preferences",)


def table_names(catalogue: Catalogue) -> list[str]:
    listed = catalogue.rows("SELECT name, sql FROM sqlite_master WHERE type = 'table' ORDER BY name")
    virtual = [name for name, sql in listed if sql.startswith("CREATE VIRTUAL")]
    parts = ("sqlite_", *(f"{name}_" for name in virtual))
    return [name for name, _sql in listed if name not in (*_REBUILT, *virtual) and not name.startswith(parts)]


def _columns(catalogue: Catalogue, table: str) -> list[str]:
    return [name for (name,) in catalogue.rows("SELECT name FROM pragma_table_info(?)", (table,))]


def tables(catalogue: Catalogue) -> Iterator[tuple[str, Iterator[dict[str, Any]]]]:
    for table in table_names(catalogue):
        yield table, _documents(catalogue, table)


def _documents(catalogue: Catalogue, table: str) -> Iterator[dict[str, Any]]:
    columns = _columns(catalogue, table)
    query = f'SELECT * FROM "{table}"'
    if table == "versions":
        earlier = "CASE WHEN current IS NULL THEN marc END"
        query = _VERSIONS.format(", ".join(earlier if c == "marc" else f"versions.{c}" for c in columns))
    for row in catalogue.stream(query):
        values = ({"base64": b64encode(v).decode()} if isinstance(v, bytes) else v for v in row)
        document: dict[str, Any] = dict(zip(columns, values, strict=True))
        yield {**document, "body": json.loads(document["body"])} if table == "documents" else document


def is_unused(catalogue: Catalogue) -> bool:
    """Whether a dump could be put in without replacing anybody's work."""
    if any(name not in _HABITS for (name,) in catalogue.rows("SELECT name FROM documents")):
        return False
    others = (table for table in table_names(catalogue) if table != "documents")
    return not any(catalogue.value(f'SELECT 1 FROM "{table}" LIMIT 1') for table in others)


class Loading:
    """Puts a dump into an unused catalogue. Use it inside one transaction."""

    def __init__(self, catalogue: Catalogue) -> None:
        self._catalogue = catalogue
        self._columns = {table: _columns(catalogue, table) for table in table_names(catalogue)}
        catalogue.execute("CREATE TEMP TABLE dumped (number INTEGER PRIMARY KEY, marc TEXT NOT NULL)")

    def add_record(self, number: int, record: Record) -> None:
        self._catalogue.execute("INSERT OR REPLACE INTO dumped VALUES (?, ?)", (number, record.pack()))

    def add(self, table: str, document: dict[str, Any]) -> None:
        if table == "documents":
            document = {**document, "body": json.dumps(document["body"])}
        values = [document[column] for column in self._columns[table]]
        self._catalogue.execute(
            f'INSERT OR REPLACE INTO "{table}" VALUES ({", ".join("?" * len(values))})',
            [b64decode(value["base64"]) if isinstance(value, dict) else value for value in values],
        )

    def finish(self, progress: Progress) -> None:
        execute = self._catalogue.execute
        execute(
            "UPDATE versions SET marc = (SELECT marc FROM dumped WHERE dumped.number = versions.number)"
            " WHERE marc IS NULL AND digest IS NOT NULL"
        )
        execute("DROP TABLE dumped")
        execute("INSERT INTO authority_words (rowid, key) SELECT id, key FROM authority_forms")
        verification.rebuild_indexes(self._catalogue, progress)
