"""The library's own documents: TinyDB databases, each kept in one row of the catalogue file."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tinydb import TinyDB, where
from tinydb.storages import Storage

from workstation.store.database import Database

DRAFTS = "drafts"


class RowStorage(Storage):
    def __init__(self, catalogue: Database, name: str) -> None:
        self._catalogue = catalogue
        self._name = name

    def read(self) -> dict[str, dict[str, Any]] | None:
        body = self._catalogue.value("SELECT body FROM documents WHERE name = ?", (self._name,))
        return json.loads(body) if body else None

    def write(self, data: dict[str, dict[str, Any]]) -> None:
        with self._catalogue.transaction():
            self._catalogue.execute(
                "INSERT INTO documents VALUES (?, 1, ?)"
                " ON CONFLICT (name) DO UPDATE SET revision = documents.revision + 1, body = excluded.body",
                (self._name, json.dumps(data)),
            )


def _holder(catalogue: Database, name: str) -> Database:
    # Drafts are written several times a second, and are most needed when a server is lost.
    return catalogue.at_hand if name == DRAFTS else catalogue


def reading(catalogue: Database, name: str) -> TinyDB:
    """The named database, to read. It caches its queries, so ask for it afresh each time."""
    return TinyDB(_holder(catalogue, name), name, storage=RowStorage)


@contextmanager
def editing(catalogue: Database, name: str) -> Iterator[TinyDB]:
    """The named database under the catalogue's write lock: all its changes are kept, or none."""
    with _holder(catalogue, name).transaction():
        yield reading(catalogue, name)


def own(catalogue: Database, name: str) -> dict[str, Any]:
    """This operator's document, in a database that has one for each."""
    return dict(*reading(catalogue, name).search(where("operator") == catalogue.operator)[:1])


def amend_own(catalogue: Database, name: str, changed: dict[str, Any]) -> None:
    with editing(catalogue, name) as database:
        database.upsert({"operator": catalogue.operator, **changed}, where("operator") == catalogue.operator)


def revision(catalogue: Database, name: str) -> int:
    """Grows with every write, so what is built from a database can be cached. 0 if it has nothing at all."""
    sql = "SELECT revision FROM documents WHERE name = ? AND body <> '{}'"
    return int(catalogue.value(sql, (name,)) or 0)


def names(catalogue: Database) -> list[str]:
    return [name for (name,) in catalogue.rows("SELECT name FROM documents ORDER BY name")]
