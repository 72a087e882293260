"""The engine for a catalogue that is one SQLite file. `store.engine` says what each method does."""

import sqlite3
import threading
import time
from collections.abc import Callable, Collection, Iterable, Iterator
from contextlib import AbstractContextManager, closing, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import Any

from workstation.errors import AsientoError
from workstation.files import open_databases
from workstation.language import _
from workstation.progress import Progress, unwatched
from workstation.store.engine import NO_LIMIT, PATIENCE_SECONDS, Actions, DamagedError, Parameters
from workstation.store.sqlite.dialect import statements, translated
from workstation.store.sqlite.faults import NOT_A_CATALOGUE, explained, is_busy
from workstation.store.sqlite.link import Link
from workstation.store.time_limit import TooSlowError, is_up
lazy from workstation.store.sqlite import copying, location
lazy from workstation.store.sqlite.staging import PREFIXES, StagedTables

APPLICATION_ID = int.from_bytes(b"ASNT")


class SqliteEngine:
    def __init__(self, path: Path, read_only: bool) -> None:
        self.path = path
        self._read_only = read_only
        self._local = threading.local()
        self._connections: dict[threading.Thread, sqlite3.Connection] = {}
        self._connecting = threading.Lock()

    def close(self) -> None:
        with self._connecting:
            for connection in self._connections.values():
                connection.close()
            self._connections.clear()
        open_databases.pop(self, None)

    def is_writable(self) -> bool:
        return location.is_writable(self.path)

    def require_all_in_sight(self) -> None:
        """Whoever can read a file can read all of it."""

    def _let_go(self) -> None:
        """Close every connection; each thread opens another when it needs one."""
        self.close()
        self._local = threading.local()

    @property
    def _link(self) -> Link:
        """Each thread has its own, made again if a restore has put another file in the catalogue's place."""
        link: Link | None = getattr(self._local, "link", None)
        if link is None or link.is_stale():
            link = self._local.link = Link(self.path, self._read_only)
            with self._connecting:
                for ended in [thread for thread in self._connections if not thread.is_alive()]:
                    self._connections.pop(ended).close()
                self._connections[threading.current_thread()] = link.connection
            open_databases[self] = self.path
        return link

    @property
    def connection(self) -> sqlite3.Connection:
        return self._link.connection

    def execute(self, sql: str, parameters: Parameters = ()) -> None:
        self.rows(sql, parameters)

    def execute_many(self, sql: str, rows: Iterable[Parameters]) -> None:
        try:
            self.connection.executemany(translated(sql, ())[0], rows)
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        if is_up():
            raise TooSlowError
        try:
            link = self._link
            try:
                return link.connection.execute(*translated(sql, parameters)).fetchall()
            finally:
                link.confirm_reading()
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def stream(self, sql: str, parameters: Parameters = ()) -> Iterator[Any]:
        try:
            link = self._link
            try:
                cursor = link.connection.execute(*translated(sql, parameters))
                while rows := cursor.fetchmany(200):
                    link.confirm_reading()
                    if is_up():
                        raise TooSlowError
                    yield from rows
            except sqlite3.Error:
                link.confirm_reading()
                raise
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def id_after(self, table: str, highest: str) -> str:
        return f"{highest} + 1"

    def foreseeing(self, rehearsals: Actions) -> AbstractContextManager[None]:
        return nullcontext()

    def is_guessing(self) -> bool:
        return False

    @contextmanager
    def transaction(self, patience: float, rehearsals: Actions = (), by_rows: bool = False) -> Iterator[None]:
        if getattr(self._local, "writing", False):
            yield
            return
        link = self._insist("BEGIN IMMEDIATE", patience)
        self._local.writing = True
        try:
            yield
            self.execute("COMMIT")
        except BaseException:
            with suppress(sqlite3.Error):
                link.connection.rollback()
            raise
        finally:
            self._local.writing = False
        if link.is_replaced():
            raise AsientoError(_("A backup was restored just now, and this was not saved. Try again."))
        if link.has_long_log():
            self._checkpoint()

    def _checkpoint(self) -> None:
        # If somebody else is writing, it falls to them. If it fails, all is still in the log.
        with suppress(AsientoError, sqlite3.Error):
            link = self._insist("BEGIN IMMEDIATE", patience=0)
            try:
                link.checkpoint()
            finally:
                link.connection.rollback()

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        if hasattr(self._local, "link") and self._local.link.connection.in_transaction:
            yield
            return
        self.execute("BEGIN")
        connection = self.connection
        try:
            yield
        finally:
            with suppress(sqlite3.Error):
                connection.rollback()

    def give_way(self) -> None:
        time.sleep(0.003)

    def _insist(self, statement: str, patience: float) -> Link:
        # SQLite's own wait backs off to 100 ms and would miss the short gaps that `give_way` leaves.
        deadline = time.monotonic() + patience
        while True:
            try:
                link = self._link
                link.connection.execute("PRAGMA busy_timeout = 0")
                try:
                    link.connection.execute(statement).fetchall()
                    return link
                finally:
                    link.connection.execute(f"PRAGMA busy_timeout = {PATIENCE_SECONDS * 1000}")
            except sqlite3.Error as error:
                if not is_busy(error) or time.monotonic() >= deadline:
                    raise explained(error, self.path) from error
            time.sleep(0.001)

    def format_version(self, known: int) -> int:
        ((version, owner, things),) = self.rows(
            "SELECT *, (SELECT count(*) FROM sqlite_master) FROM pragma_user_version, pragma_application_id"
        )
        if owner != APPLICATION_ID and (version or things or self._read_only):
            raise DamagedError(_(NOT_A_CATALOGUE).format(path=self.path))
        if version > known:
            raise AsientoError(
                _(
                    "{path} was written by a newer Asiento (format {found}; this one reads up to {known}). "
                    "Upgrade Asiento. The file was not changed."
                ).format(path=self.path, found=version, known=known)
            )
        if not version and not self.connection.in_transaction:
            self.execute("PRAGMA page_size = 8192")
            self._insist("PRAGMA journal_mode = WAL", PATIENCE_SECONDS)
        return int(version)

    def take_format(self, version: int, scripts: Iterable[Path]) -> None:
        own = Path(__file__).with_name("schema").glob(f"{version:03d}/*.sql")
        is_begun = self.rows("PRAGMA user_version") == [(version,)]
        for script in sorted([*scripts, *(() if is_begun else own)], key=lambda script: script.name):
            for statement in statements(script.read_text(encoding="utf-8")):
                self.execute(statement)
        self.execute(f"PRAGMA user_version = {version}")
        self.execute(f"PRAGMA application_id = {APPLICATION_ID}")

    def has_table(self, name: str) -> bool:
        return bool(self.rows("SELECT 1 FROM sqlite_master WHERE name = ?", (name,)))

    def tables(self) -> dict[str, list[str]]:
        listed = self.rows("SELECT name, sql FROM sqlite_master WHERE type = 'table' ORDER BY name")
        virtual = [name for name, sql in listed if sql.startswith("CREATE VIRTUAL")]
        parts = ("sqlite_", *PREFIXES, *(f"{name}_" for name in virtual))
        return {
            name: [column for (column,) in self.rows("SELECT name FROM pragma_table_info(?)", (name,))]
            for name, _sql in listed
            if name not in (*virtual, "heading_moves") and not name.startswith(parts)
        }

    def take_stock(self) -> None:
        """Its plans do not depend on statistics."""

    def staging(self, tables: Collection[str]) -> AbstractContextManager[StagedTables]:
        return closing(StagedTables(self, tables))

    def damage(self) -> list[str]:
        try:
            return [report for (report,) in self.rows("PRAGMA integrity_check(5)") if report != "ok"]
        except AsientoError:
            return [_("it cannot be read to its end")]

    def drop_traces(self) -> None:
        # This kind of checkpoint takes the write lock itself. A reader that is busy leaves the log as it is.
        self.execute("PRAGMA busy_timeout = 2000")
        try:
            self.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        finally:
            self.execute(f"PRAGMA busy_timeout = {PATIENCE_SECONDS * 1000}")

    def location_warning(self) -> str | None:
        return location.location_warning(self.path)

    def copy_to(self, target: Path) -> None:
        copying.copy_pages(self.path, target)

    def backup(self, target: Path, progress: Progress = unwatched) -> None:
        copying.backup(self.path, target, progress)

    def keep_copy(self, reason: str) -> Path:
        copying.backup(self.path, kept := copying.name_beside(self.path, reason))
        return kept

    def replace_with(self, source: Path, last_look: Callable[[], None]) -> Path | None:
        if self.path.exists():
            with suppress(DamagedError):
                # Any version will do: the file is kept, whoever wrote it.
                if self.format_version(known=NO_LIMIT):
                    return copying.overwrite(self.path, source, last_look)
            last_look()
        self._let_go()

        def let_go() -> None:
            for engine, path in list(open_databases.items()):
                if isinstance(engine, SqliteEngine) and path.resolve() == self.path.resolve():
                    engine._let_go()

        return copying.supplant(self.path, source, let_go)
