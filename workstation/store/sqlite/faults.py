"""SQLite's errors in words a librarian can act on."""

import os
import sqlite3
from pathlib import Path

from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.store.engine import DamagedError
from workstation.store.sqlite import side_files
from workstation.store.time_limit import TooSlowError, is_up

NOT_A_CATALOGUE = N_("{path} is not an Asiento catalogue. To load records from a file, import it.")

_EXPLANATIONS = {
    sqlite3.SQLITE_FULL: N_("The disk that holds {path} is full. Free some space and try again."),
    sqlite3.SQLITE_READONLY: N_("The catalogue {path} is read-only. Check its permissions and its folder's."),
    sqlite3.SQLITE_CANTOPEN: N_("Cannot open the catalogue {path}. Check the name and the permissions."),
    sqlite3.SQLITE_CORRUPT: N_("The catalogue {path} is damaged. Run 'asiento verify', or restore a backup."),
    sqlite3.SQLITE_NOTADB: NOT_A_CATALOGUE,
    sqlite3.SQLITE_BUSY: N_(
        "Another terminal is writing to {path}, and this could wait no longer. Try again later."
    ),
    sqlite3.SQLITE_IOERR: N_("The disk refused to read or write {path}. It may be full or failing."),
}


def _primary_code(error: sqlite3.Error) -> int:
    return int(getattr(error, "sqlite_errorcode", 0)) & 0xFF


def is_busy(error: sqlite3.Error) -> bool:
    return _primary_code(error) == sqlite3.SQLITE_BUSY


def is_interruption(error: sqlite3.Error) -> bool:
    return _primary_code(error) == sqlite3.SQLITE_INTERRUPT


def explained(error: sqlite3.Error, path: Path) -> BaseException:
    """A plain error for trouble with the file. A fault in our own SQL stays what it is."""
    if is_interruption(error):
        # Ctrl+C during a statement is raised in its progress handler, where the driver swallows it.
        return TooSlowError() if is_up() else KeyboardInterrupt()
    shut_out = _primary_code(error) in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN)
    if shut_out and os.access(path, os.W_OK) and (foreign := side_files.unwritable(path.resolve())):
        return AsientoError(
            _(
                "This account cannot write {files}, and so cannot save. Have their owner quit Asiento, "
                "or give them the mode and group of the catalogue."
            ).format(files=", ".join(map(str, foreign)))
        )
    if "nested too deep" in str(error):
        return AsientoError(_("The search has too many conditions inside one another. Make it simpler."))
    if explanation := _EXPLANATIONS.get(_primary_code(error)):
        damaged = _primary_code(error) in (sqlite3.SQLITE_CORRUPT, sqlite3.SQLITE_NOTADB)
        return (DamagedError if damaged else AsientoError)(_(explanation).format(path=path))
    return type(error)(*error.args)
