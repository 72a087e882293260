"""The engine for a catalogue that is one SQLite file. `store.engine` says what each method does."""

import sqlite3
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Any

from workstation.errors import AsientoError
from workstation.files import open_databases
from workstation.language import _
from workstation.store.engine import PATIENCE_SECONDS, DamagedError, Parameters
from workstation.store.sqlite import copying, location
from workstation.store.sqlite.dialect import statements, translated
from workstation.store.sqlite.faults import NOT_A_CATALOGUE, explained, is_busy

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

    @property
    def connection(self) -> sqlite3.Connection:
        """Each thread has its own."""
        try:
            connection: sqlite3.Connection = self._local.connection
        except AttributeError:
            connection = self._local.connection = location.connect(self.path, self._read_only)
            with self._connecting:
                for ended in [thread for thread in self._connections if not thread.is_alive()]:
                    self._connections.pop(ended).close()
                self._connections[threading.current_thread()] = connection
            open_databases[self] = self.path
        return connection

    def execute(self, sql: str, parameters: Parameters = ()) -> None:
        self.rows(sql, parameters)

    def execute_many(self, sql: str, rows: Iterable[Parameters]) -> None:
        try:
            self.connection.executemany(translated(sql, ())[0], rows)
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        try:
            return self.connection.execute(*translated(sql, parameters)).fetchall()
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def stream(self, sql: str, parameters: Parameters = ()) -> Iterator[Any]:
        try:
            cursor = self.connection.execute(*translated(sql, parameters))
            while rows := cursor.fetchmany(200):
                yield from rows
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    @contextmanager
    def transaction(self, patience: float) -> Iterator[None]:
        if getattr(self._local, "writing", False):
            yield
            return
        self._insist("BEGIN IMMEDIATE", patience)
        self._local.writing = True
        try:
            yield
            self.execute("COMMIT")
        except BaseException:
            with suppress(sqlite3.Error):
                self.connection.rollback()
            raise
        finally:
            self._local.writing = False

    @contextmanager
    def snapshot(self) -> Iterator[None]:
        if hasattr(self._local, "connection") and self.connection.in_transaction:
            yield
            return
        self.execute("BEGIN")
        try:
            yield
        finally:
            with suppress(sqlite3.Error):
                self.connection.rollback()

    def give_way(self) -> None:
        time.sleep(0.003)

    def _insist(self, statement: str, patience: float) -> None:
        # SQLite's own wait backs off to 100 ms and would miss the short gaps that `give_way` leaves.
        deadline = time.monotonic() + patience
        self.execute("PRAGMA busy_timeout = 0")
        try:
            while True:
                try:
                    self.connection.execute(statement).fetchall()
                    return
                except sqlite3.Error as error:
                    if not is_busy(error) or time.monotonic() > deadline:
                        raise explained(error, self.path) from error
                time.sleep(0.001)
        finally:
            self.execute(f"PRAGMA busy_timeout = {PATIENCE_SECONDS * 1000}")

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
        for script in sorted([*scripts, *own], key=lambda script: script.name):
            for statement in statements(script.read_text(encoding="utf-8")):
                self.execute(statement)
        self.execute(f"PRAGMA user_version = {version}")
        self.execute(f"PRAGMA application_id = {APPLICATION_ID}")

    def tables(self) -> dict[str, list[str]]:
        listed = self.rows("SELECT name, sql FROM sqlite_master WHERE type = 'table' ORDER BY name")
        virtual = [name for name, sql in listed if sql.startswith("CREATE VIRTUAL")]
        parts = ("sqlite_", *(f"{name}_" for name in virtual))
        return {
            name: [column for (column,) in self.rows("SELECT name FROM pragma_table_info(?)", (name,))]
            for name, _sql in listed
            if name not in (*virtual, "heading_moves") and not name.startswith(parts)
        }

    def damage(self) -> list[str]:
        try:
            return [report for (report,) in self.rows("PRAGMA integrity_check(5)") if report != "ok"]
        except AsientoError:
            return [_("it cannot be read to its end")]

    def location_warning(self) -> str | None:
        return location.location_warning(self.path)

    def copy_to(self, target: Path) -> None:
        copying.copy_pages(self.path, target)

    def backup(self, target: Path) -> None:
        copying.backup(self.path, target)

    def keep_copy(self, reason: str) -> Path:
        copying.backup(self.path, kept := copying.name_beside(self.path, reason))
        return kept

    def replace_with(self, source: Path) -> Path | None:
        return copying.replace(self.path, source)
