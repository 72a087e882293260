"""A table whose rows are frozen dataclasses, with `id` for their first field."""

from collections.abc import Callable, Collection
from dataclasses import fields, replace
from typing import Any

from workstation.store.database import Database
from workstation.store.engine import LOCKING, NO_LIMIT, Parameters


class Table[T: Any]:
    """`keys` are further columns, worked out from a row so that it can be found by them.

    Reading a row of a `locking` table in a transaction keeps other desks from it until the end.
    """

    def __init__(self, name: str, kind: type[T], locking: bool = False, **keys: Callable[[T], str]) -> None:
        self.name, self._kind, self._keys = name, kind, keys
        self._lock = LOCKING if locking else ""
        self._columns = [field.name for field in fields(kind)]
        written = [*self._columns, *keys]
        self._insert = f"INSERT INTO {name} ({', '.join(written)}) VALUES ({', '.join('?' * len(written))})"
        self._update = (
            f"UPDATE {name} SET {', '.join(f'{column} = ?' for column in written[1:])} WHERE id = ?"
        )

    def where(
        self,
        catalogue: Database,
        condition: str,
        parameters: Parameters = (),
        order: str = "id",
        limit: int = NO_LIMIT,
    ) -> list[T]:
        query = f"SELECT {', '.join(self._columns)} FROM {self.name} WHERE {condition}"
        rows = catalogue.rows(f"{query} ORDER BY {order} LIMIT {limit}{self._lock}", parameters)
        return [self._kind(*row) for row in rows]

    def first(
        self, catalogue: Database, condition: str, parameters: Parameters, order: str = "id"
    ) -> T | None:
        return next(iter(self.where(catalogue, condition, parameters, order, 1)), None)

    def get(self, catalogue: Database, identity: int | None) -> T | None:
        return self.first(catalogue, "id = ?", (identity,))

    def several(self, catalogue: Database, ids: Collection[int | None]) -> dict[int | None, T]:
        return {row.id: row for row in self.where(catalogue, "id IN (SELECT value FROM listed(?))", (ids,))}

    def add(self, catalogue: Database, row: T) -> T:
        """A row whose `id` is 0 gets the next one."""
        row = row if row.id else replace(row, id=catalogue.next_id(self.name))
        catalogue.execute(self._insert, self._values(row))
        return row

    def append(self, catalogue: Database, row: T) -> None:
        """As `add`, without the round trip that it takes to learn the id."""
        catalogue.execute(self._insert.replace("?", catalogue.new_id(self.name), 1), self._values(row)[1:])

    def change(self, catalogue: Database, row: T) -> T:
        catalogue.execute(self._update, [*self._values(row)[1:], row.id])
        return row

    def remove(self, catalogue: Database, row: T) -> None:
        catalogue.execute(f"DELETE FROM {self.name} WHERE id = ?", (row.id,))

    def _values(self, row: T) -> list[Any]:
        return [
            *(getattr(row, column) for column in self._columns),
            *(key(row) for key in self._keys.values()),
        ]
