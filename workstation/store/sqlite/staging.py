"""A second set of index tables, filled beside those in use and then renamed into their place."""

import os
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import lru_cache

from workstation.store.engine import PATIENCE_SECONDS, Engine, RebuildOvertakenError
from workstation.store.sqlite.dialect import respelling

PREFIXES = _STAGED, _RETIRED = ("staged_", "retired_")
_TURN = f"{_STAGED}turn"
_SCHEMA = "SELECT type, name, tbl_name, sql FROM sqlite_master WHERE sql IS NOT NULL ORDER BY rowid"


class StagedTables:
    """`store.engine.Staging` says what each method does."""

    def __init__(self, engine: Engine, tables: Collection[str]) -> None:
        self._engine = engine
        self.discard()
        with engine.transaction(PATIENCE_SECONDS):
            schema = engine.rows(_SCHEMA)
            if any(name.startswith(PREFIXES) for _kind, name, _table, _sql in schema):
                raise RebuildOvertakenError
            # The words of the authority file do not follow from the records.
            words = [
                n for _k, n, _t, sql in schema if re.search(r"USING fts5\b", sql) and n != "authority_words"
            ]
            names = {*tables, *words, "heading_moves"}
            self._tables = [name for kind, name, _table, _sql in schema if kind == "table" and name in names]
            self._triggers = {
                n: sql for kind, n, table, sql in schema if kind == "trigger" and table in names
            }
            pattern = re.compile(rf"\b({'|'.join([*self._tables, *self._triggers])})\b")
            self._staged = lru_cache(256)(lambda sql: pattern.sub(rf"{_STAGED}\1", sql))
            for kind, name, table, sql in schema:
                if kind == "index" and table in names:
                    # An index cannot be renamed, so it takes turns between two names.
                    sql = sql.replace(name, name[:-2] if name.endswith("_b") else f"{name}_b", 1)
                if table in self._tables:
                    engine.execute(self._staged(sql))
            for table in words:
                for setting in engine.rows(f"SELECT k, v FROM {table}_config WHERE k <> 'version'"):
                    engine.execute(
                        self._staged(f"INSERT INTO {table} ({table}, rank) VALUES (?, ?)"), setting
                    )
            self._turn = int.from_bytes(os.urandom(7))
            engine.execute(f"CREATE TABLE {_TURN} AS SELECT {self._turn} AS turn")

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self._engine.transaction(PATIENCE_SECONDS):
            if not self._is_own():
                raise RebuildOvertakenError
            self._engine.execute(f"UPDATE {_TURN} SET turn = turn + 1")
            token = respelling.set(self._staged)
            try:
                yield
            finally:
                respelling.reset(token)
        self._turn += 1

    def _is_own(self) -> bool:
        """Another rebuild may have begun, or a backup with the tables of an earlier moment been restored."""
        rows = self._engine.rows
        there = rows("SELECT 1 FROM sqlite_master WHERE name = ?", (_TURN,))
        return bool(there) and rows(f"SELECT turn FROM {_TURN}") == [(self._turn,)]

    def put_in_use(self) -> None:
        execute = self._engine.execute
        token = respelling.set(None)
        # Otherwise whatever names a table would follow it to its new name.
        execute("PRAGMA legacy_alter_table = ON")
        try:
            for trigger in self._triggers:
                execute(f"DROP TRIGGER {trigger}")
                execute(f"DROP TRIGGER {_STAGED}{trigger}")
            for table in self._tables:
                execute(f"ALTER TABLE {table} RENAME TO {_RETIRED}{table}")
                execute(f"ALTER TABLE {_STAGED}{table} RENAME TO {table}")
            for sql in self._triggers.values():
                execute(sql)
            execute(f"DROP TABLE {_TURN}")
        finally:
            execute("PRAGMA legacy_alter_table = OFF")
            respelling.reset(token)

    def close(self) -> None:
        self.discard(PREFIXES if self._is_own() else (_RETIRED,))

    def discard(self, prefixes: tuple[str, ...] = PREFIXES) -> None:
        engine = self._engine
        # Some builds would write zeros over every page, and saves would wait for that.
        ((erasing,),) = engine.rows("PRAGMA secure_delete")
        engine.execute("PRAGMA secure_delete = OFF")
        try:
            schema = engine.rows(_SCHEMA)
            # A virtual table takes its own tables with it.
            for kind, name, _table, _sql in sorted(
                schema, key=lambda e: (e[1] != _TURN, "VIRTUAL" not in e[3])
            ):
                if kind == "table" and name.startswith(prefixes):
                    with engine.transaction(PATIENCE_SECONDS):
                        engine.execute(f"DROP TABLE IF EXISTS {name}")
                    engine.give_way()
        finally:
            engine.execute(f"PRAGMA secure_delete = {erasing}")
