"""Reading and writing a dataclass whose attributes are the columns of a table, its key first."""

from dataclasses import astuple, fields
from typing import TYPE_CHECKING

from workstation.store.database import Database
from workstation.store.engine import Parameters

if TYPE_CHECKING:
    from _typeshed import DataclassInstance


def read[T: DataclassInstance](
    catalogue: Database, kind: type[T], table: str, rest: str, parameters: Parameters = ()
) -> list[T]:
    columns = ", ".join(field.name for field in fields(kind))
    return [kind(*row) for row in catalogue.rows(f"SELECT {columns} FROM {table} {rest}", parameters)]


def write(catalogue: Database, table: str, thing: DataclassInstance) -> int:
    """One whose key is 0 is new. Returns its key."""
    key, *others = (field.name for field in fields(thing))
    number, *values = astuple(thing)
    number = number or catalogue.next_id(table, key)
    updates = ", ".join(f"{column} = excluded.{column}" for column in others)
    catalogue.execute(
        f"INSERT INTO {table} ({key}, {', '.join(others)}) VALUES (?{', ?' * len(others)})"
        f" ON CONFLICT ({key}) DO UPDATE SET {updates}",
        (number, *values),
    )
    return int(number)
