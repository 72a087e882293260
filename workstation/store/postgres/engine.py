"""The engine for a catalogue in a PostgreSQL database. `store.engine` says what each method does."""

import threading
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, closing, contextmanager
from itertools import batched, count
from pathlib import Path
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.address import Server
from workstation.store.engine import DamagedError, Parameters, Staging
from workstation.store.postgres import tables
from workstation.store.postgres.dialect import Dialect, quoted
from workstation.store.postgres.link import SCHEMA
from workstation.store.postgres.links import Links
from workstation.store.postgres.texts import Texts, restored
from workstation.store.postgres.work import Work

_OLDEST_SERVER = 15
_WRITERS = int.from_bytes(b"ASNT")
_ROWS_A_TRIP = 2000
_SNAPSHOT = "BEGIN ISOLATION LEVEL REPEATABLE READ READ ONLY"


class _Thread(threading.local):
    work: Work | None = None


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

    def execute(self, sql: str, parameters: Parameters = ()) -> None:
        self.execute_many(sql, [parameters])

    def execute_many(self, sql: str, rows: Iterable[Parameters]) -> None:
        with self.transaction(120):
            work, texts = self._work(), Texts(self._key_columns)
            for some in batched(rows, _ROWS_A_TRIP, strict=False):
                for statement in Dialect(texts, self._tables).statements(sql, some):
                    work.queue(statement)
            for short, whole in texts.cut.items():
                work.queue(
                    f"INSERT INTO long_keys VALUES ({quoted(short)}, {quoted(whole)}) ON CONFLICT DO NOTHING"
                )

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        return restored(self._ask([self._spelt(sql, parameters)])[0], self._whole_keys)

    def stream(self, sql: str, parameters: Parameters = ()) -> Iterator[Any]:
        joined = self._thread.work
        work, name = joined or Work(self._links, _SNAPSHOT), f"stream_{next(self._cursors)}"
        work.queue(f"DECLARE {name} NO SCROLL CURSOR FOR {self._spelt(sql, parameters)}", changes=False)
        try:
            while len(rows := work.ask([f"FETCH {_ROWS_A_TRIP} FROM {name}"])[0]) == _ROWS_A_TRIP:
                yield from restored(rows, self._whole_keys)
        finally:
            if joined:
                work.queue(f"CLOSE {name}", changes=False)
            else:
                work.close()
        yield from restored(rows, self._whole_keys)

    def _spelt(self, sql: str, parameters: Parameters) -> str:
        return Dialect(Texts(self._key_columns), self._tables).statement(sql, parameters)

    def _ask(self, reads: Sequence[str]) -> list[list[Any]]:
        if work := self._thread.work:
            return work.ask(reads)
        with closing(Work(self._links)) as work:
            return work.ask(reads)

    def _whole_keys(self, cut: set[str]) -> Mapping[str, str]:
        listed = ", ".join(map(quoted, cut))
        return dict(self._ask([f"SELECT short, whole FROM long_keys WHERE short IN ({listed})"])[0])

    def _work(self) -> Work:
        assert self._thread.work
        return self._thread.work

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
    def transaction(self, patience: float) -> Iterator[None]:
        if self._thread.work and self._thread.work.writes:
            yield
            return
        opening = (
            "BEGIN READ ONLY" if self._read_only else "BEGIN",
            f"SET LOCAL lock_timeout = {max(1, int(min(patience, 2_000_000) * 1000))}",
            f"SELECT pg_advisory_xact_lock({_WRITERS})",
        )
        with self._doing(Work(self._links, *opening, writes=True)):
            yield

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        if self._thread.work:
            yield
            return
        with self._doing(Work(self._links, _SNAPSHOT)):
            yield

    def give_way(self) -> None:
        """The server gives the lock to whoever has waited longest."""

    def format_version(self, known: int) -> int:
        facts = "SELECT current_setting('server_version_num')::int / 10000, getdatabaseencoding()"
        ((release, encoding),), columns = self._ask([facts, tables.COLUMNS])
        if release < _OLDEST_SERVER or encoding != "UTF8":
            unfit = _("{path} must be in UTF8, on PostgreSQL 15 or later. It is in {encoding}, on {release}.")
            raise AsientoError(unfit.format(path=self.server, encoding=encoding, release=release))
        self._learn(columns)
        if "format" not in self._tables:
            if self._tables:
                raise DamagedError(
                    _("The schema 'asiento' of {path} is not an Asiento catalogue.").format(path=self.server)
                )
            return 0
        ((version,),) = self.rows("SELECT version FROM format")
        if version > known:
            raise AsientoError(
                _(
                    "{path} was written by a newer Asiento (format {found}; this one reads up to {known}). "
                    "Upgrade Asiento. The file was not changed."
                ).format(path=self.server, found=version, known=known)
            )
        return int(version)

    def _learn(self, columns: list[Any]) -> None:
        found: dict[str, list[str]] = {}
        for table, column, _is_key in columns:
            found.setdefault(table, []).append(column)
        self._tables = found
        self._key_columns = {
            column for table, column, is_key in columns if is_key and tables.is_portable(table)
        }

    def take_format(self, version: int, scripts: Iterable[Path]) -> None:
        work = self._work()
        if version == 1:
            if not self.rows(f"SELECT to_regnamespace('{SCHEMA}')")[0][0]:
                work.queue(f"CREATE SCHEMA {SCHEMA}")
            work.queue("CREATE TABLE format AS SELECT 0 AS version")
        for statement in tables.statements(version, scripts):
            work.queue(statement)
        work.queue(f"UPDATE format SET version = {version}")
        self._learn(work.ask([tables.COLUMNS])[0])

    def tables(self) -> dict[str, list[str]]:
        self._learn(self._ask([tables.COLUMNS])[0])
        return {name: columns for name, columns in self._tables.items() if tables.is_portable(name)}

    def staging(self, tables: Collection[str]) -> AbstractContextManager[Staging]:
        raise NotImplementedError

    def damage(self) -> list[str]:
        return []

    def drop_traces(self) -> None:
        pass

    def location_warning(self) -> str | None:
        return None

    def copy_to(self, target: Path) -> None:
        raise NotImplementedError

    def backup(self, target: Path) -> None:
        raise NotImplementedError

    def keep_copy(self, reason: str) -> Path:
        raise NotImplementedError

    def replace_with(self, source: Path, last_look: Callable[[], None]) -> Path | None:
        raise NotImplementedError
