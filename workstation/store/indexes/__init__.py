"""Indexes: tables that follow from the records alone, written in the same transaction as they are.

Every module of this package is one index and has the members of `Index`. Since an entry is removed by
computing its keys again, a release that changes `keys` needs a migration that rebuilds the indexes.
"""

import pkgutil
from collections.abc import Sequence
from functools import cache
from importlib import import_module
from typing import Any, Protocol, cast

from workstation.record.marc import Record
from workstation.store.database import Database
from workstation.store.fingerprints import Facts


class Index(Protocol):
    TABLES: tuple[str, ...]

    def keys(self, record: Record) -> Any:
        """What the index keeps of a record. Pure and picklable: an import computes it in a worker."""

    def add(self, catalogue: Database, entries: Sequence[tuple[int, Any]]) -> None:
        """Enter records, given as (number, keys)."""

    def remove(self, catalogue: Database, entries: Sequence[tuple[int, Any]]) -> None: ...

    def contents(self, catalogue: Database) -> Facts:
        """What is stored, for `verify`."""

    def expected(self, entries: Sequence[tuple[int, Any]]) -> Facts:
        """What these records should add to `contents`. Pure."""


@cache
def all_indexes() -> dict[str, Index]:
    names = sorted(module.name for module in pkgutil.iter_modules(__path__))
    return {name: cast(Index, import_module(f"{__name__}.{name}")) for name in names}


def index_tables() -> list[str]:
    return [table for index in all_indexes().values() for table in index.TABLES]


def keys_of(record: Record) -> dict[str, Any]:
    return {name: index.keys(record) for name, index in all_indexes().items()}
