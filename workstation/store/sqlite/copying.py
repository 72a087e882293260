"""Whole copies of a catalogue file, out of it and into it, made while others work on it."""

import sqlite3
from contextlib import closing
from datetime import datetime
from itertools import count
from pathlib import Path

from workstation.errors import AsientoError
from workstation.files import replacing
from workstation.language import _
from workstation.store.engine import DamagedError
from workstation.store.sqlite.faults import explained
from workstation.store.sqlite.location import connect


def backup(path: Path, target: Path) -> None:
    if target.exists() and target.samefile(path):
        raise AsientoError(_("{path} is the catalogue itself. Choose another file name.").format(path=target))
    if Path(f"{target}-wal").exists() and Path(f"{target}-wal").stat().st_size:
        raise AsientoError(_("{path} is a catalogue in use. Choose another file name.").format(path=target))
    with replacing(target, catalogue_too=True) as partial:
        copy_pages(path, partial, target)
        try:
            with closing(connect(partial)) as copy:
                sound = copy.execute("PRAGMA quick_check(1)").fetchall() == [("ok",)]
        except sqlite3.DatabaseError:
            sound = False
        if not sound:
            raise DamagedError(_("The catalogue {path} is damaged, so no copy was made.").format(path=path))


def copy_pages(path: Path, target: Path, shown_as: Path | None = None) -> None:
    try:
        with closing(connect(path)) as original, closing(connect(target)) as copy:
            original.backup(copy)
    except sqlite3.Error as error:
        unreadable = explained(error, path)
        raise (
            unreadable if isinstance(unreadable, DamagedError) else explained(error, shown_as or target)
        ) from error


def replace(path: Path, source: Path) -> Path | None:
    kept = name_beside(path, "replaced") if path.exists() else None
    try:
        if kept:
            backup(path, kept)
    except DamagedError:
        for ending in ("", "-wal", "-shm"):
            if (part := Path(f"{path}{ending}")).exists():
                part.rename(f"{kept}{ending}")
    # Through SQLite, not by renaming: terminals that have the catalogue open see the change whole.
    copy_pages(source, path)
    return kept


def name_beside(path: Path, reason: str) -> Path:
    """An unused name for a safety copy, next to the catalogue."""
    stem = f"{path.name}.{reason}.{datetime.now():%Y%m%d-%H%M%S}"
    names = (path.with_name(f"{stem}{f'-{n}' if n else ''}.bak") for n in count())
    return next(name for name in names if not name.exists())
