"""The engine for a catalogue in a PostgreSQL database. `store.engine` says what each method does."""

import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from itertools import batched, count
from pathlib import Path
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _
from workstation.progress import Progress, unwatched
from workstation.store.address import Server
from workstation.store.engine import OFTEN, PATIENCE_SECONDS, Actions, CrossedError, Parameters, Staging
from workstation.store.postgres import locks, public, tables
from workstation.store.postgres.dialect import Dialect, quoted
from workstation.store.postgres.faults import NotAdmittedError, OnlyConsultsError
from workstation.store.postgres.foresight import Foresight
from workstation.store.postgres.links import Links
from workstation.store.postgres.prepared import Spelt
from workstation.store.postgres.staging import StagedTables
from workstation.store.postgres.tables import SCHEMA
from workstation.store.postgres.texts import Texts, restored
from workstation.store.postgres.work import Work
lazy from workstation.store.postgres import copying

_OLDEST_SERVER = 15
_ROWS_A_TRIP = 2000
_SNAPSHOT = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"


class _Thread(threading.local):
    work: Work | None = None
    foresight: Foresight | None = None


class PostgresEngine:
    def __init__(self, server: Server, read_only: bool) -> None:
        self.server = server
        self._read_only = read_only
        self._links = Links(server)
        self._thread = _Thread()
        self._cursors = count()
        self._tables: dict[str, list[str]] = {}
        self._key_columns: set[str] = set()

    def close(self) -> None:
        self._links.close()

    def is_writable(self) -> bool:
        return self._links.may_write

    def require_all_in_sight(self) -> None:
        if public.is_masked(self):
            raise OnlyConsultsError(self.server)

    def execute(self, sql: str, parameters: Parameters = ()) -> None:
        self.execute_many(sql, [parameters])

    def execute_many(self, sql: str, rows: Iterable[Parameters]) -> None:
        for some in batched(rows, _ROWS_A_TRIP, strict=False):
            if self._thread.foresight:
                self._thread.foresight.note_write(sql)
            if self.is_guessing():
                return
            with self._writing(PATIENCE_SECONDS) as work:
                texts = Texts(self._key_columns)
                for statement in Dialect(texts, self._tables).statements(sql, some):
                    work.queue(statement)
                for short, whole in texts.cut.items():
                    kept = f"({quoted(short)}, {quoted(whole)})"
                    work.queue(f"INSERT INTO long_keys VALUES {kept} ON CONFLICT DO NOTHING")

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        work, foresight = self._thread.work, self._thread.foresight
        dialect = self._dialect()
        statement: Spelt
        if work and work.writes:
            # An import's tables grow faster than a kept plan would be made again.
            statement = dialect.statement(locks.locking(sql), parameters)
        else:
            statement = (dialect.prepared if sql.endswith(OFTEN) else dialect.statement)(sql, parameters)
        rows = foresight.rows(sql, statement) if foresight else self._ask([statement])[0]
        return restored(rows, self._whole_keys)

    def stream(self, sql: str, parameters: Parameters = ()) -> Iterator[Any]:
        if self.is_guessing():
            return
        joined = self._thread.work
        work, name = joined or self._reading(), f"stream_{next(self._cursors)}"
        query = self._dialect().statement(sql, parameters)
        work.queue(f"DECLARE {name} NO SCROLL CURSOR FOR {query}", changes=False)
        try:
            while len(rows := work.ask([f"FETCH {_ROWS_A_TRIP} FROM {name}"])[0]) == _ROWS_A_TRIP:
                yield from restored(rows, self._whole_keys)
        finally:
            if joined:
                work.queue(f"CLOSE {name}", changes=False)
            else:
                work.close()
        yield from restored(rows, self._whole_keys)

    def id_after(self, table: str, highest: str) -> str:
        work = self._thread.work
        if table in locks.SEQUENCES:
            return f"id_above({highest}, '{table}_ids')"
        if work and work.by_rows:
            raise CrossedError
        return f"{highest} + 1"

    def _dialect(self) -> Dialect:
        return Dialect(Texts(self._key_columns), self._tables)

    def _ask(self, reads: Sequence[Spelt]) -> list[list[Any]]:
        if work := self._thread.work:
            return work.ask(reads)
        with closing(Work(self._links)) as work:
            return work.ask(reads)

    def _whole_keys(self, cut: set[str]) -> Mapping[str, str]:
        listed = ", ".join(map(quoted, cut))
        return dict(self._ask([f"SELECT short, whole FROM long_keys WHERE short IN ({listed})"])[0])

    @contextmanager
    def _doing(self, work: Work) -> Iterator[None]:
        outer, self._thread.work = self._thread.work, work
        try:
            with closing(work):
                yield
                work.commit()
        finally:
            self._thread.work = outer

    @contextmanager
    def _writing(self, patience: float, by_rows: bool = False) -> Iterator[Work]:
        if (work := self._thread.work) and work.writes:
            yield work
            return
        # What was read before the lock may have changed.
        if self._thread.foresight:
            self._thread.foresight.forget()
        begin = "BEGIN READ ONLY" if self._read_only else "BEGIN"
        work = Work(self._links, begin, *locks.opening(patience, by_rows), writes=True, by_rows=by_rows)
        with self._doing(work):
            yield work

    @contextmanager
    def transaction(self, patience: float, rehearsals: Actions = (), by_rows: bool = False) -> Iterator[None]:
        outer = self._thread.work
        if outer and outer.by_rows and not by_rows:
            raise CrossedError
        if self.is_guessing():
            yield
            return
        with self._writing(patience, by_rows) as work, self.foreseeing(rehearsals):
            if work is not outer:
                work.begin()
            yield

    def _reading(self) -> Work:
        """It waits for a restore before it takes its moment, from which the new tables would look empty."""
        waiting = [f"LOCK {SCHEMA}.format IN ACCESS SHARE MODE"] * ("format" in self._tables)
        return Work(self._links, _SNAPSHOT, *waiting)

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        with nullcontext() if self._thread.work else self._doing(self._reading()):
            yield

    @contextmanager
    def foreseeing(self, rehearsals: Actions) -> Iterator[None]:
        # Inside another such block, its rehearsals have been through this one too.
        if self._thread.foresight or not rehearsals:
            yield
            return
        foresight = self._thread.foresight = Foresight(self._ask)
        try:
            foresight.rehearse(rehearsals)
            yield
        finally:
            self._thread.foresight = None

    def is_guessing(self) -> bool:
        return bool(self._thread.foresight and self._thread.foresight.is_guessing)

    def give_way(self) -> None:
        """The server gives the lock to whoever has waited longest."""

    def format_version(self, known: int) -> int:
        if "format" not in self._tables:
            self._require_fit_database()
            if "format" not in self._tables:
                return 0
        ((version,),) = self._ask(["SELECT version FROM format"])[0]
        if version > known:
            raise AsientoError(
                _(
                    "{path} was written by a newer Asiento (format {found}; this one reads up to {known}). "
                    "Upgrade Asiento. The file was not changed."
                ).format(path=self.server, found=version, known=known)
            )
        return int(version)

    def _require_fit_database(self) -> None:
        facts = "SELECT current_setting('server_version_num')::int / 10000, getdatabaseencoding()"
        ((release, encoding),), columns, shut_out = self._ask([facts, tables.COLUMNS, public.SHUT_OUT])
        if release < _OLDEST_SERVER or encoding != "UTF8":
            unfit = _("{path} must be in UTF8, on PostgreSQL 15 or later. It is in {encoding}, on {release}.")
            raise AsientoError(unfit.format(path=self.server, encoding=encoding, release=release))
        if columns and not any(table == "format" for table, _column, _is_key in columns):
            foreign = _("The schema 'asiento' of {path} is not an Asiento catalogue.")
            raise AsientoError(foreign.format(path=self.server))
        if shut_out:
            raise NotAdmittedError(self.server, shut_out[0][0])
        self._learn(columns)

    def _learn(self, columns: list[Any]) -> None:
        found: dict[str, list[str]] = {}
        for table, column, _is_key in columns:
            if table not in tables.WORD_INDEX:
                found.setdefault(table, []).append(column)
        self._tables = found
        self._key_columns = {name for table, name, is_key in columns if is_key and tables.is_portable(table)}

    def take_format(self, version: int, scripts: Iterable[Path]) -> None:
        with self._writing(PATIENCE_SECONDS) as work, public.grants_kept(self):
            if version == 1:
                if not self.rows(f"SELECT to_regnamespace('{SCHEMA}')")[0][0]:
                    work.queue(f"CREATE SCHEMA {SCHEMA}")
                work.queue("CREATE TABLE format AS SELECT 0 AS version")
            for statement in tables.statements(version, scripts):
                work.queue(statement)
            work.queue(f"UPDATE format SET version = {version}")
            self._learn(work.ask([tables.COLUMNS])[0])

    def has_table(self, name: str) -> bool:
        return name in self._tables

    def tables(self) -> dict[str, list[str]]:
        self._learn(self._ask([tables.COLUMNS])[0])
        return {name: columns for name, columns in self._tables.items() if tables.is_portable(name)}

    def take_stock(self) -> None:
        # Not as a write, for which saves would have to wait.
        self._ask([f"ANALYZE {', '.join([*self._tables, *tables.WORD_INDEX])}"])

    def staging(self, tables: Collection[str]) -> AbstractContextManager[Staging]:
        return closing(StagedTables(self, tables))

    def damage(self) -> list[str]:
        """The server checks each page as it reads it, and verifying reads them all."""
        unusable = _("the server does not use the index {name}")
        return [unusable.format(name=name) for (name,) in self.rows(tables.INVALID_INDEXES)]

    def drop_traces(self) -> None:
        if not self._thread.work:
            with suppress(AsientoError):
                self._ask(["VACUUM (SKIP_LOCKED) readers, cards, desk_log"])

    def location_warning(self) -> str | None:
        return None

    def copy_to(self, target: Path) -> None:
        copying.copy_to(self, target)

    def backup(self, target: Path, progress: Progress = unwatched) -> None:
        copying.backup(self, target, progress)

    def keep_copy(self, reason: str) -> Path:
        return copying.keep_copy(self, self.server, reason)

    def replace_with(self, source: Path, last_look: Callable[[], None]) -> Path | None:
        return copying.overwrite(self, self.server, source, last_look)
