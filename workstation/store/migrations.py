"""The catalogue's format version, and the steps from each version to the next."""

import sqlite3
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import PATIENCE_SECONDS, Catalogue
from workstation.store.sqlite.backup import backup, copy_beside
from workstation.store.sqlite.faults import NOT_A_CATALOGUE, DamagedError, explained, is_busy
from workstation.store.verification import rebuild_indexes

APPLICATION_ID = int.from_bytes(b"ASNT")

Step = Callable[[Catalogue], Iterable[str]]
"""Moves data after the SQL has run, and gives a sentence for each thing that a person must settle.

It may read records and versions, but no index: a dump is migrated before its indexes are built.
"""


@dataclass(frozen=True, slots=True)
class Migration:
    """The SQL files of schema/<version>, then the steps. Never edit a released one."""

    version: int
    steps: tuple[Step, ...] = ()


MIGRATIONS = [Migration(1), Migration(2)]


def migrate(catalogue: Catalogue, target: int) -> None:
    """Inside a transaction. The indexes are left to be rebuilt."""
    for migration in MIGRATIONS[format_version(catalogue) : target]:
        for script in sorted(Path(__file__).with_name("schema").glob(f"{migration.version:03d}/*.sql")):
            # executescript() would commit, so statements are run one by one.
            statement = ""
            for line in script.read_text(encoding="utf-8").splitlines(keepends=True):
                statement += line
                if sqlite3.complete_statement(statement):
                    catalogue.execute(statement)
                    statement = ""
        for step in migration.steps:
            catalogue.notices += step(catalogue)
        catalogue.execute(f"PRAGMA user_version = {migration.version}")
    catalogue.execute(f"PRAGMA application_id = {APPLICATION_ID}")


def format_version(catalogue: Catalogue) -> int:
    """0 for an empty file. Anything that is not a catalogue we can read is refused, untouched."""
    with catalogue.snapshot():
        version: int = catalogue.value("PRAGMA user_version")
        ours = catalogue.value("PRAGMA application_id") == APPLICATION_ID
        if not ours and (version or catalogue.value("SELECT count(*) FROM sqlite_master")):
            raise DamagedError(_(NOT_A_CATALOGUE).format(path=catalogue.path))
    if version > MIGRATIONS[-1].version:
        raise AsientoError(
            _(
                "{path} was written by a newer Asiento (format {found}; this one reads up to {known}). "
                "Upgrade Asiento. The file was not changed."
            ).format(path=catalogue.path, found=version, known=MIGRATIONS[-1].version)
        )
    return version


def bring_up_to_date(catalogue: Catalogue) -> None:
    version = format_version(catalogue)
    if version == MIGRATIONS[-1].version:
        return
    if catalogue.read_only:
        if not version:
            raise AsientoError(_(NOT_A_CATALOGUE).format(path=catalogue.path))
        raise AsientoError(
            _("{path} has an older format. Run 'asiento verify' once to upgrade it.").format(
                path=catalogue.path
            )
        )
    if version:
        backup(catalogue, copy_beside(catalogue.path, f"format-{version}"))
    else:
        _use_write_ahead_log(catalogue)
    with catalogue.transaction():
        # Another terminal may have migrated while this one waited for the lock.
        version = format_version(catalogue)
        migrate(catalogue, len(MIGRATIONS))
        if 0 < version < len(MIGRATIONS):
            rebuild_indexes(catalogue)


def _use_write_ahead_log(catalogue: Catalogue) -> None:
    # SQLite does not wait for the lock here, and two terminals may be creating the same catalogue.
    catalogue.execute("PRAGMA page_size = 8192")
    deadline = time.monotonic() + PATIENCE_SECONDS
    while True:
        try:
            catalogue.connection.execute("PRAGMA journal_mode = WAL").fetchall()
            return
        except sqlite3.Error as error:
            if not is_busy(error) or time.monotonic() > deadline:
                raise explained(error, catalogue.path) from error
        time.sleep(0.01)
