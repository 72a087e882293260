"""The store's portable SQL, as SQLite wants it."""

import json
import re
import sqlite3
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from functools import lru_cache
from typing import Any

from workstation.store.engine import Parameters

_SPELLINGS = {
    r"\blisted\((\?|:\w+)\)": r"(SELECT value FROM json_each(\1))",
    r"\bstrpos\(": "instr(",
    r"\bstring_agg\(": "group_concat(",
    r"/\* then \*/ ": "CROSS ",
    r"/\* unindexed \*/ ": "+",
    r"/\* by (\w+) \*/": r"INDEXED BY \1",
}

respelling: ContextVar[Callable[[str], str] | None] = ContextVar("respelling", default=None)
"""While indexes are being rebuilt, what turns a statement to their staged tables."""


@lru_cache(maxsize=512)
def _spelt(sql: str) -> str:
    for portable, own in _SPELLINGS.items():
        sql = re.sub(portable, own, sql)
    return sql


def translated(sql: str, parameters: Parameters) -> tuple[str, Parameters]:
    if respell := respelling.get():
        sql = respell(sql)
    if "listed(" not in sql:
        return _spelt(sql), parameters
    if isinstance(parameters, Mapping):
        return _spelt(sql), {name: _bound(value) for name, value in parameters.items()}
    return _spelt(sql), [_bound(value) for value in parameters]


def _bound(value: Any) -> object:
    return value if value is None or isinstance(value, str | int | bytes) else json.dumps(list(value))


def statements(script: str) -> Iterator[str]:
    """One by one, since `executescript` would commit."""
    statement = ""
    for line in script.splitlines(keepends=True):
        statement += line
        if sqlite3.complete_statement(statement):
            yield statement
            statement = ""
