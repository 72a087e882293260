"""Sorting more than memory holds, in a temporary database that leaves no file behind."""

import marshal
import sqlite3
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

from workstation.errors import AsientoError
from workstation.language import _

_BATCH = 500


class Sorter:
    """Items of built-in types come back in the order of their keys; equal keys, in the order given."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self._connection = connection
        self._waiting: list[tuple[bytes, bytes]] = []
        self.count = 0

    def add(self, key: Sequence[str], item: Any) -> None:
        # UTF-8 bytes compare as code points do, and NUL puts a shorter part before a longer one.
        self._waiting.append(("\0".join(key).encode(), marshal.dumps(item)))
        self.count += 1
        if len(self._waiting) >= _BATCH:
            self._flush()

    def __iter__(self) -> Iterator[Any]:
        self._flush()
        for (item,) in self._connection.execute("SELECT item FROM items ORDER BY key, rowid"):
            yield marshal.loads(item)

    def _flush(self) -> None:
        self._connection.executemany("INSERT INTO items VALUES (?, ?)", self._waiting)
        self._waiting.clear()


@contextmanager
def sorter() -> Iterator[Sorter]:
    connection = sqlite3.connect("", check_same_thread=False)
    try:
        connection.executescript(
            "PRAGMA journal_mode = OFF; PRAGMA temp_store = FILE; PRAGMA cache_size = -4000;"
            " CREATE TABLE items (key BLOB, item BLOB)"
        )
        yield Sorter(connection)
    except sqlite3.OperationalError as error:
        raise AsientoError(
            _("Cannot sort in the temporary folder: {reason}. Free some space, or set TMPDIR.").format(
                reason=error
            )
        ) from error
    finally:
        connection.close()
