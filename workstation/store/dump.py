"""Every table that cannot be rebuilt from the records, as plain documents, and the way back."""

import json
from base64 import b64decode, b64encode
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Any

from workstation.progress import Progress
from workstation.store import migrations, reindexing
from workstation.store.authority import authority_forms
from workstation.store.catalogue import Catalogue, scratch_catalogue
from workstation.store.documents import first_start
from workstation.store.indexes import index_tables

# The text of a current version travels apart, as a record that other programs can read.
_VERSIONS = "SELECT {} FROM versions LEFT JOIN records ON records.number = versions.number AND current = id"
_HABITS = ("preferences", "upkeep", "printing", first_start.NAME)

CURRENT_TEXTS = "current_texts"
Dumped = tuple[str, dict[str, Any]]
"""A table's name and one of its documents. Those of CURRENT_TEXTS have a `number` and its `marc`."""


def _dumped(catalogue: Catalogue) -> dict[str, list[str]]:
    """Every table that no index claims, so that one added later is never lost."""
    rebuilt = ("records", *index_tables())
    return {name: columns for name, columns in catalogue.engine.tables().items() if name not in rebuilt}


def tables(catalogue: Catalogue) -> Iterator[tuple[str, Iterator[dict[str, Any]]]]:
    for table, columns in _dumped(catalogue).items():
        yield table, _documents(catalogue, table, columns)


def _documents(catalogue: Catalogue, table: str, columns: list[str]) -> Iterator[dict[str, Any]]:
    query = f'SELECT * FROM "{table}"'
    if table == "versions":
        earlier = "CASE WHEN current IS NULL THEN marc END"
        query = _VERSIONS.format(", ".join(earlier if c == "marc" else f"versions.{c}" for c in columns))
    for row in catalogue.stream(f"{query} ORDER BY {', '.join('123'[: len(columns)])}"):
        values = ({"base64": b64encode(v).decode()} if isinstance(v, bytes) else v for v in row)
        document: dict[str, Any] = dict(zip(columns, values, strict=True))
        yield {**document, "body": json.loads(document["body"])} if table == "documents" else document


def is_unused(catalogue: Catalogue) -> bool:
    """Whether a dump could be put in without replacing anybody's work."""
    answered = ("profile", (first_start.load(catalogue) or first_start.Answers()).profile_revision)
    kept = catalogue.rows("SELECT name, revision FROM documents WHERE body <> '{}'")
    if any(name not in _HABITS and (name, revision) != answered for name, revision in kept):
        return False
    others = (table for table in _dumped(catalogue) if table != "documents")
    return not any(catalogue.value(f'SELECT 1 FROM "{table}" LIMIT 1') for table in others)


def load(catalogue: Catalogue, version: int, dumped: Iterable[Dumped], progress: Progress) -> list[str]:
    """Put a dump of this format into an unused catalogue. Returns what its migration leaves to settle."""
    to_settle: list[str] = []
    with catalogue.transaction():
        if version == migrations.format_version(catalogue):
            _fill(catalogue, dumped)
        else:
            with scratch_catalogue(version) as older, older.transaction():
                _fill(older, dumped)
                reindexing.list_records(older)
                to_settle = migrations.migrate(older)
                for table, columns in _dumped(older).items():
                    _insert(catalogue, table, columns, older.stream(f'SELECT * FROM "{table}"'))
        catalogue.words.add_forms(catalogue.rows(authority_forms.WORDS))
        reindexing.rebuild_indexes(catalogue, progress)
    return to_settle


def _fill(catalogue: Catalogue, dumped: Iterable[Dumped]) -> None:
    columns = catalogue.engine.tables() | {CURRENT_TEXTS: ["number", "marc"]}
    catalogue.execute(f"CREATE TEMP TABLE {CURRENT_TEXTS} (number INTEGER PRIMARY KEY, marc TEXT NOT NULL)")
    for table, documents in groupby(dumped, key=lambda entry: entry[0]):
        rows = ([_value(table, c, document[c]) for c in columns[table]] for _table, document in documents)
        _insert(catalogue, table, columns[table], rows)
    catalogue.execute(
        f"UPDATE versions SET marc = (SELECT marc FROM {CURRENT_TEXTS} WHERE number = versions.number)"
        " WHERE marc IS NULL AND digest IS NOT NULL"
    )
    catalogue.execute(f"DROP TABLE {CURRENT_TEXTS}")


def _value(table: str, column: str, value: Any) -> Any:
    if (table, column) == ("documents", "body"):
        return json.dumps(value)
    return b64decode(value["base64"]) if isinstance(value, dict) else value


def _insert(catalogue: Catalogue, table: str, columns: list[str], rows: Iterable[Sequence[Any]]) -> None:
    # Only the habits can be there already.
    conflict = " ON CONFLICT (name) DO UPDATE SET revision = excluded.revision, body = excluded.body"
    sql = f'INSERT INTO "{table}" VALUES ({", ".join("?" * len(columns))})'
    catalogue.execute_many(sql + conflict * (table == "documents"), rows)
