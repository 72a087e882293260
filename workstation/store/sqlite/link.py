"""One connection to the file, opened as this account may open it, and whether it still reaches that file."""

import os
import sqlite3
from contextlib import closing
from pathlib import Path, PurePath
from urllib.parse import quote

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store import time_limit
from workstation.store.engine import PATIENCE_SECONDS
from workstation.store.sqlite import side_files

# Each batch of an import writes the same index pages again, so a long log saves copying them back.
LONGEST_LOG = 64 << 20
_STEPS_BETWEEN_LOOKS = 20_000
_SETTINGS = ("synchronous = FULL", "cache_size = -32000", "wal_autocheckpoint = 0", "secure_delete = ON")


def uri(path: PurePath) -> str:
    """`as_uri` would make the server of `\\\\nas\\share` a host, which SQLite refuses."""
    name = path.as_posix()
    if path.drive:
        name = name.replace("//?/UNC/", "//").removeprefix("//?/")
    return f"file://{'' if name.startswith('/') else '/'}{quote(os.fsencode(name), safe='/:')}"


class Link:
    def __init__(self, path: Path, read_only: bool = False) -> None:
        self._path = path.resolve()
        self._name = os.fspath(self._path)
        for last_try in (False, False, True):
            self._access = side_files.access(self._path)
            self._seen = self._state() if os.path.exists(self._name) else None
            borrowing = self._access == "mode=ro" and not side_files.own(self._path)
            try:
                self.connection = self._connect(read_only)
            except sqlite3.OperationalError:
                # The last terminal may have quit and taken its log with it.
                if last_try or not borrowing:
                    raise
                continue
            if last_try or not (borrowing and side_files.own(self._path)):
                break
            self.connection.close()
            side_files.withdraw_own(self._path)
        self._seen = self._seen or self._state()

    def _connect(self, read_only: bool) -> sqlite3.Connection:
        if self._access == "mode=rwc":
            side_files.clear_strays(self._path)
        connection = sqlite3.connect(
            f"{uri(self._path)}?{self._access}",
            uri=True,
            timeout=PATIENCE_SECONDS,
            isolation_level=None,
            check_same_thread=False,
            cached_statements=256,
        )
        try:
            # Opened with `mode=ro`, it could not clear its log away on closing.
            for setting in (*_SETTINGS, f"journal_size_limit = {LONGEST_LOG}", f"query_only = {read_only}"):
                connection.execute(f"PRAGMA {setting}")
        except sqlite3.Error:
            connection.close()
            raise
        connection.set_progress_handler(time_limit.is_up, _STEPS_BETWEEN_LOOKS)
        side_files.share_own(self._path)
        return connection

    def _state(self) -> tuple[int, ...]:
        try:
            status = os.stat(self._name)
        except OSError as error:
            raise unopened(self._path, error) from error
        if self._access == "immutable=1":
            return status.st_ino, status.st_mtime_ns, status.st_size
        return (status.st_ino,)

    def is_replaced(self) -> bool:
        """Whether the name now stands for another file; or, if it is read without locks, other content."""
        return self._state() != self._seen

    def is_stale(self) -> bool:
        if self.connection.in_transaction:
            return False
        return self.is_replaced() or (
            self._access != "mode=rwc" and side_files.access(self._path) != self._access
        )

    def confirm_reading(self) -> None:
        if self._access == "immutable=1" and self.is_replaced():
            raise AsientoError(
                _("{path} changed while it was being read. Try again.").format(path=self._path)
            )

    def has_long_log(self) -> bool:
        return side_files.log_size(self._path) > LONGEST_LOG

    def checkpoint(self) -> None:
        """Copy the log into the file. The caller holds the write lock, on this link.

        SQLite before 3.51.3 can lose a commit that restarts the log just as a checkpoint begins (its
        WAL-reset bug), so the automatic checkpoint, which takes no such lock, is off. The one that the last
        connection makes on closing is safe: it runs under an exclusive lock on the whole file.
        """
        with closing(Link(self._path).connection) as other:
            other.execute("PRAGMA wal_checkpoint(PASSIVE)")


def unopened(path: Path, error: OSError) -> AsientoError:
    return AsientoError(
        _("Cannot open the catalogue {path}: {reason}.").format(path=path, reason=error.strerror)
    )
