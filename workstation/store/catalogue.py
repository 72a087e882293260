"""An open catalogue file: its connections and transactions."""

import getpass
import sqlite3
import threading
import time
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from datetime import datetime
from pathlib import Path
from typing import Any, Self

from platformdirs import user_data_path

from workstation.errors import AsientoError
from workstation.files import open_databases
from workstation.language import _
from workstation.store.sqlite.faults import explained, is_busy
from workstation.store.sqlite.location import is_frozen

Parameters = Sequence[Any] | Mapping[str, Any]

PATIENCE_SECONDS = 120


def default_path() -> Path:
    return user_data_path("asiento") / "catalogue.asiento"


def now() -> str:
    """Local time with its offset, so that `the records of the day` means the library's day."""
    return datetime.now().astimezone().isoformat(timespec="seconds")


def login_name() -> str:
    try:
        return getpass.getuser()
    except (KeyError, OSError):
        return "operator"


class Catalogue:
    """A catalogue as one operator has it open. Any thread may use it; each gets its own connection.

    `execute` and its kin are for modules of the store alone.
    """

    def __init__(self, path: Path, operator: str, read_only: bool) -> None:
        self.path = path
        self.operator = operator
        self.read_only = read_only
        self.notices: list[str] = []
        """What an upgrade, made on opening, has to tell a person."""
        self._local = threading.local()
        self._connections: dict[threading.Thread, sqlite3.Connection] = {}
        self._connecting = threading.Lock()

    @classmethod
    def open(
        cls, path: Path | str, *, operator: str = "", create: bool = True, read_only: bool = False
    ) -> Self:
        """Open a catalogue, creating or migrating it if need be."""
        from workstation.store.migrations import bring_up_to_date

        path = Path(path).expanduser().absolute()
        try:
            if not path.exists():
                if read_only or not create:
                    raise AsientoError(
                        _("There is no catalogue at {path}. Key or import a record to begin one.").format(
                            path=path
                        )
                    )
                path.parent.mkdir(parents=True, exist_ok=True)
        except OSError as error:
            raise AsientoError(
                _("Cannot open the catalogue {path}: {reason}.").format(path=path, reason=error.strerror)
            ) from error
        catalogue = cls(path, operator or login_name(), read_only)
        try:
            bring_up_to_date(catalogue)
        except BaseException:
            catalogue.close()
            raise
        return catalogue

    def close(self) -> None:
        with self._connecting:
            for connection in self._connections.values():
                connection.close()
            self._connections.clear()
        open_databases.pop(self, None)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_exception: object) -> None:
        self.close()

    @property
    def connection(self) -> sqlite3.Connection:
        try:
            connection: sqlite3.Connection = self._local.connection
        except AttributeError:
            connection = self._local.connection = self._connect()
        return connection

    def _connect(self) -> sqlite3.Connection:
        access = "immutable=1" if is_frozen(self.path) else "mode=ro" if self.read_only else "mode=rwc"
        try:
            connection = sqlite3.connect(
                f"{self.path.as_uri()}?{access}",
                uri=True,
                timeout=PATIENCE_SECONDS,
                isolation_level=None,
                check_same_thread=False,
                cached_statements=256,
            )
            with self._connecting:
                for ended in [thread for thread in self._connections if not thread.is_alive()]:
                    self._connections.pop(ended).close()
                self._connections[threading.current_thread()] = connection
            open_databases[self] = self.path
            connection.execute("PRAGMA synchronous = FULL")
            connection.execute("PRAGMA cache_size = -32000")
            # Each batch of an import writes the same index pages again; they are copied back less often.
            connection.execute("PRAGMA wal_autocheckpoint = 8000")
        except sqlite3.Error as error:
            raise explained(error, self.path) from error
        return connection

    def execute(self, sql: str, parameters: Parameters = ()) -> sqlite3.Cursor:
        try:
            return self.connection.execute(sql, parameters)
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def execute_many(self, sql: str, rows: Iterable[Parameters]) -> None:
        try:
            self.connection.executemany(sql, rows)
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def insert_postings(self, table: str, postings: Iterable[tuple[int, int]]) -> None:
        """Insert (32-bit key, record number) into a table of those two columns.

        Sorted, and as one statement, they go in faster than row by row.
        """
        packed = sorted([key << 31 | number for key, number in postings])
        self.execute(
            f"INSERT INTO {table} SELECT value >> 31, value & 0x7FFFFFFF FROM json_each(?)", (str(packed),)
        )

    def rows(self, sql: str, parameters: Parameters = ()) -> list[Any]:
        try:
            return self.connection.execute(sql, parameters).fetchall()
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def stream(self, sql: str, parameters: Parameters = ()) -> Iterator[Any]:
        """Rows one at a time, for results too large to hold."""
        cursor = self.execute(sql, parameters)
        try:
            while rows := cursor.fetchmany(200):
                yield from rows
        except sqlite3.Error as error:
            raise explained(error, self.path) from error

    def value(self, sql: str, parameters: Parameters = ()) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql, parameters)
        return rows[0][0] if rows else None

    @contextmanager
    def transaction(self, patience: float = PATIENCE_SECONDS) -> Iterator[None]:
        """Hold the write lock; commit at the end or change nothing. Inner blocks join the outer one."""
        if getattr(self._local, "writing", False):
            yield
            return
        if self.read_only:
            raise AsientoError(_("The catalogue is open for consultation only."))
        self._begin(patience)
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
        """Read the catalogue as it stands at one moment, without keeping writers waiting."""
        if self.connection.in_transaction:
            yield
            return
        self.execute("BEGIN")
        try:
            yield
        finally:
            with suppress(sqlite3.Error):
                self.connection.rollback()

    def give_way(self) -> None:
        """Call between the transactions of a long job, so that a waiting save gets the lock."""
        time.sleep(0.003)

    def _begin(self, patience: float) -> None:
        # SQLite's own wait backs off to 100 ms and would miss the short gaps that `give_way` leaves.
        deadline = time.monotonic() + patience
        self.execute("PRAGMA busy_timeout = 0")
        try:
            while True:
                try:
                    self.connection.execute("BEGIN IMMEDIATE")
                    return
                except sqlite3.Error as error:
                    if not is_busy(error) or time.monotonic() > deadline:
                        raise explained(error, self.path) from error
                time.sleep(0.001)
        finally:
            self.execute(f"PRAGMA busy_timeout = {PATIENCE_SECONDS * 1000}")
