"""A second set of index tables, filled in a schema of their own and then moved into the catalogue's."""

import os
from collections.abc import Collection, Iterator
from contextlib import contextmanager

from workstation.store.engine import PATIENCE_SECONDS, Engine, RebuildOvertakenError
from workstation.store.postgres import public
from workstation.store.postgres.tables import SCHEMA, WORD_INDEX

STAGED = "asiento_staged"
DISCARD = f"DROP SCHEMA IF EXISTS {STAGED} CASCADE"

_TWIN = f"""
    SELECT format('CREATE TABLE {STAGED}.%1$I (LIKE {SCHEMA}.%1$I INCLUDING ALL EXCLUDING INDEXES)', relname)
        || coalesce(' WITH (' || array_to_string(reloptions, ', ') || ')', '')
    FROM pg_class WHERE oid = :table::regclass
    UNION ALL
    SELECT coalesce(
        'ALTER TABLE {STAGED}.' || :table || ' ADD CONSTRAINT ' || conname || ' '
            || pg_get_constraintdef(pg_constraint.oid),
        replace(pg_get_indexdef(indexrelid), ' ON {SCHEMA}.', ' ON {STAGED}.'))
    FROM pg_index LEFT JOIN pg_constraint ON conindid = indexrelid WHERE indrelid = :table::regclass
"""


def alone_with(tables: Collection[str]) -> str:
    """Wait for the readers of these tables in short spells, since new readers queue behind each one."""
    return f"""DO $$ BEGIN
        FOR attempt IN 1..{PATIENCE_SECONDS} LOOP
            BEGIN
                SET LOCAL lock_timeout = 300;
                LOCK {", ".join(f"{SCHEMA}.{table}" for table in tables)};
                RETURN;
            EXCEPTION WHEN lock_not_available THEN
                PERFORM pg_sleep(0.7);
            END;
        END LOOP;
        RAISE lock_not_available;
    END $$"""


class StagedTables:
    """`store.engine.Staging` says what each method does."""

    def __init__(self, engine: Engine, tables: Collection[str]) -> None:
        self._engine, self._tables = engine, [*tables, *WORD_INDEX]
        self._turn = f"turn_{os.urandom(8).hex()}"
        with engine.transaction(PATIENCE_SECONDS):
            engine.execute(f"{DISCARD}; CREATE SCHEMA {STAGED}; CREATE TABLE {STAGED}.{self._turn} ()")
            for table in self._tables:
                for (statement,) in engine.rows(_TWIN, {"table": table}):
                    engine.execute(statement)

    @contextmanager
    def transaction(self) -> Iterator[None]:
        with self._engine.transaction(PATIENCE_SECONDS):
            if not self._is_own():
                raise RebuildOvertakenError
            self._engine.execute(f"SET LOCAL search_path = {STAGED}, {SCHEMA}")
            yield

    def _is_own(self) -> bool:
        """Another rebuild or a restore discards them."""
        return bool(self._engine.rows("SELECT FROM pg_class WHERE relname = ?", (self._turn,)))

    def put_in_use(self) -> None:
        execute = self._engine.execute
        execute(f"ANALYZE {', '.join(self._tables)}")
        execute(alone_with(self._tables))
        with public.grants_kept(self._engine):
            for table in self._tables:
                execute(f"DROP TABLE {SCHEMA}.{table}; ALTER TABLE {STAGED}.{table} SET SCHEMA {SCHEMA}")
            execute(f"{DISCARD}; SET LOCAL search_path = {SCHEMA}")

    def close(self) -> None:
        with self._engine.transaction(PATIENCE_SECONDS):
            if self._is_own():
                self._engine.execute(DISCARD)
