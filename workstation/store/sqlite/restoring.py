"""Putting a backup in the catalogue's place."""

import sqlite3
from contextlib import closing
from pathlib import Path
from tempfile import TemporaryDirectory

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import Catalogue
from workstation.store.migrations import format_version
from workstation.store.sqlite.backup import backup, copy_beside, copy_pages
from workstation.store.sqlite.faults import DamagedError, explained
from workstation.store.verification import damage


def restore(path: Path, source: Path) -> Path | None:
    """Check `source` and make it the catalogue at `path`. Returns where the replaced one was kept."""
    if not source.is_file():
        raise AsientoError(_("There is no backup at {path}.").format(path=source))
    if path.exists() and path.samefile(source):
        raise AsientoError(_("{path} is the catalogue itself. Choose another file name.").format(path=source))
    try:
        with TemporaryDirectory(prefix="asiento-") as folder, _checked(source, Path(folder)) as copy:
            path.parent.mkdir(parents=True, exist_ok=True)
            kept = _keep(path) if path.exists() else None
            # Through SQLite, not by renaming: terminals that have the catalogue open see the change whole.
            copy_pages(copy, path)
    except OSError as error:
        raise AsientoError(
            _("Cannot write {path}: {reason}.").format(path=path, reason=error.strerror)
        ) from error
    return kept


def _checked(source: Path, folder: Path) -> Catalogue:
    """A sound, up-to-date copy of the backup. The backup itself may be on a read-only disk."""
    trial = folder / source.name
    mode = "mode=ro" if Path(f"{source}-wal").exists() else "immutable=1"
    try:
        with (
            closing(sqlite3.connect(f"{source.absolute().as_uri()}?{mode}", uri=True)) as original,
            closing(sqlite3.connect(trial)) as copy,
        ):
            original.backup(copy)
        with Catalogue(trial, "", read_only=False) as unopened:
            sound = format_version(unopened) > 0 and not damage(unopened)
    except sqlite3.Error as error:
        if not isinstance(cause := explained(error, source), DamagedError):
            raise cause from error
        sound = False
    except DamagedError:
        sound = False
    if not sound:
        raise AsientoError(
            _("{path} is not a sound backup of a catalogue. Nothing was changed.").format(path=source)
        )
    return Catalogue.open(trial)


def _keep(path: Path) -> Path:
    kept = copy_beside(path, "replaced")
    try:
        with Catalogue(path.absolute(), "", read_only=False) as replaced:
            backup(replaced, kept)
    except DamagedError:
        for ending in ("", "-wal", "-shm"):
            if (part := Path(f"{path}{ending}")).exists():
                part.rename(f"{kept}{ending}")
    return kept


def report(source: Path, kept: Path | None) -> str:
    restored = _("Restored from {path}.").format(path=source)
    return (
        f"{restored}\n{_('The catalogue it replaced was kept as {path}.').format(path=kept)}"
        if kept
        else restored
    )
