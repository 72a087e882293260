"""Whole copies of a catalogue, made while others work on it."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from datetime import datetime
from itertools import count
from pathlib import Path
from tempfile import TemporaryDirectory

from workstation.errors import AsientoError
from workstation.files import replacing
from workstation.language import _
from workstation.store.catalogue import PATIENCE_SECONDS, Catalogue
from workstation.store.sqlite.faults import DamagedError, explained


def backup(catalogue: Catalogue, target: Path) -> None:
    """Copy the catalogue as it stands at one moment. An earlier copy is replaced only by a sound one."""
    if target.exists() and target.samefile(catalogue.path):
        raise AsientoError(_("{path} is the catalogue itself. Choose another file name.").format(path=target))
    if Path(f"{target}-wal").exists() and Path(f"{target}-wal").stat().st_size:
        raise AsientoError(_("{path} is a catalogue in use. Choose another file name.").format(path=target))
    with replacing(target, catalogue_too=True) as partial:
        copy_pages(catalogue, partial, target)
        with Catalogue(partial, "", read_only=False) as copy:
            try:
                sound = copy.rows("PRAGMA quick_check(1)") == [("ok",)]
            except DamagedError:
                sound = False
        if not sound:
            raise DamagedError(
                _("The catalogue {path} is damaged, so no copy was made.").format(path=catalogue.path)
            )


def copy_pages(catalogue: Catalogue, target: Path, shown_as: Path | None = None) -> None:
    try:
        with closing(sqlite3.connect(target, timeout=PATIENCE_SECONDS)) as copy:
            catalogue.connection.backup(copy)
    except sqlite3.Error as error:
        unreadable = explained(error, catalogue.path)
        raise (
            unreadable if isinstance(unreadable, DamagedError) else explained(error, shown_as or target)
        ) from error


@contextmanager
def scratch_copy(catalogue: Catalogue) -> Iterator[Catalogue]:
    """A throwaway copy on which to rehearse, so that a rehearsal keeps nobody waiting."""
    with TemporaryDirectory(prefix="asiento-") as folder:
        path = Path(folder, catalogue.path.name)
        copy_pages(catalogue, path)
        with Catalogue(path, catalogue.operator, read_only=False) as scratch:
            yield scratch


def copy_beside(path: Path, reason: str) -> Path:
    """An unused name for a safety copy, next to the catalogue."""
    stem = f"{path.name}.{reason}.{datetime.now():%Y%m%d-%H%M%S}"
    names = (path.with_name(f"{stem}{f'-{n}' if n else ''}.bak") for n in count())
    return next(name for name in names if not name.exists())
