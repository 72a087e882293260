"""The catalogue's format version, and the steps from each version to the next."""

import sqlite3
import time
from pathlib import Path
from typing import ClassVar

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import PATIENCE_SECONDS, Catalogue
from workstation.store.sqlite.backup import backup, copy_beside
from workstation.store.sqlite.faults import NOT_A_CATALOGUE, DamagedError, explained, is_busy

APPLICATION_ID = int.from_bytes(b"ASNT")


class Migration:
    """One step, run inside the transaction that also records its version. Never edit a released one."""

    version: ClassVar[int]

    def apply(self, catalogue: Catalogue) -> None:
        """By default, run the SQL files of schema/<version>."""
        for script in sorted(Path(__file__).with_name("schema").glob(f"{self.version:03d}/*.sql")):
            # executescript() would commit, so statements are run one by one.
            statement = ""
            for line in script.read_text(encoding="utf-8").splitlines(keepends=True):
                statement += line
                if sqlite3.complete_statement(statement):
                    catalogue.execute(statement)
                    statement = ""


class FirstSchema(Migration):
    version = 1


MIGRATIONS: list[Migration] = [FirstSchema()]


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
        for migration in MIGRATIONS:
            if migration.version > version:
                migration.apply(catalogue)
                catalogue.execute(f"PRAGMA user_version = {migration.version}")
        catalogue.execute(f"PRAGMA application_id = {APPLICATION_ID}")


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
