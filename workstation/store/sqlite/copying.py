"""Whole copies of a catalogue file, out of it and into it, made while others work on it."""

import os
import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from datetime import datetime
from itertools import count
from pathlib import Path

from workstation.errors import AsientoError
from workstation.files import replacing, unwritable
from workstation.language import _
from workstation.progress import Progress, heeding, unwatched
from workstation.store.engine import DamagedError
from workstation.store.sqlite import side_files
from workstation.store.sqlite.faults import explained, is_interruption
from workstation.store.sqlite.link import Link
from workstation.store.time_limit import TooSlowError, is_up

# Fewer than an empty catalogue has, so that the first step of a restore is never its last.
_PAGES_A_STEP = 16
_PAGES_A_REPORT = 2000


def backup(path: Path, target: Path, progress: Progress = unwatched) -> None:
    with replacing(target, copy_of=path) as partial:
        _refuse_if_in_use(path, target)
        copy_pages(path, partial, target, progress)
        try:
            with heeding(progress), closing(Link(partial).connection) as copy:
                sound = copy.execute("PRAGMA quick_check(1)").fetchall() == [("ok",)]
        except sqlite3.DatabaseError as error:
            if is_interruption(error):
                raise explained(error, path) from None
            sound = False
        if not sound:
            raise DamagedError(_("The catalogue {path} is damaged, so no copy was made.").format(path=path))
        progress(1, 1)


def _refuse_if_in_use(path: Path, target: Path) -> None:
    if target.exists() and target.samefile(path):
        raise AsientoError(_("{path} is the catalogue itself. Choose another file name.").format(path=target))
    in_use = side_files.log_size(target.resolve()) > 0
    if target.exists() and side_files.beside(target.resolve()):
        with side_files.alone_with(target) as alone:
            in_use = in_use or not alone
    if in_use:
        raise AsientoError(_("{path} is a catalogue in use. Choose another file name.").format(path=target))


def copy_pages(
    path: Path, target: Path, shown_as: Path | None = None, progress: Progress = unwatched
) -> None:
    def stepped(_status: int, left: int, total: int) -> None:
        if is_up():
            raise TooSlowError
        progress(total - left, total)

    with _explaining(path, path):
        original = Link(path)
    with closing(original.connection), _explaining(path, shown_as or target):
        with closing(Link(target).connection) as copy:
            # Held in one reading, or each save by somebody else would make the copying start again.
            original.connection.execute("BEGIN").execute("PRAGMA user_version").fetchall()
            original.connection.backup(copy, pages=_PAGES_A_REPORT, progress=stepped)
        original.confirm_reading()


@contextmanager
def _explaining(read: Path, written: Path) -> Iterator[None]:
    try:
        yield
    except sqlite3.Error as error:
        unreadable = explained(error, read)
        raise (unreadable if isinstance(unreadable, DamagedError) else explained(error, written)) from error


def overwrite(path: Path, source: Path, last_look: Callable[[], None]) -> Path:
    """Through SQLite and in one transaction, so that open terminals see the change whole."""
    kept = name_beside(path, "replaced")
    is_own = may_be_done = False

    def stepped(status: int, left: int, _total: int) -> None:
        nonlocal is_own, may_be_done
        may_be_done = left <= _PAGES_A_STEP
        # From the first step on the write lock is held, so no save can fall between the kept and the new.
        if status == sqlite3.SQLITE_OK and not kept.exists():
            backup(path, kept)
            is_own = True
            last_look()

    with (
        _explaining(path, path),
        closing(Link(source).connection) as new,
        closing(Link(path).connection) as old,
    ):
        try:
            new.backup(old, pages=_PAGES_A_STEP, progress=stepped)
        except KeyboardInterrupt:
            # Its name would say that the catalogue had been replaced.
            if is_own and not may_be_done:
                kept.unlink()
            raise
    return kept


def supplant(path: Path, source: Path, let_go: Callable[[], None]) -> Path | None:
    """For a file that is missing, or too damaged to write to: it is kept as it is, under another name."""
    path = path.resolve()
    kept = name_beside(path, "replaced") if path.exists() or side_files.beside(path) else None
    if path.exists() and not os.access(path, os.W_OK):
        raise unwritable(path, PermissionError(13, os.strerror(13)))
    with replacing(path, copy_of=path) as partial:
        copy_pages(source, partial, path)
        try:
            _set_aside(path, kept)
        except PermissionError:
            # Windows renames no file that is open.
            let_go()
            try:
                _set_aside(path, kept)
            except PermissionError as error:
                in_use = _("{path} is damaged and in use. Have everyone quit, and restore again.")
                raise AsientoError(in_use.format(path=path)) from error
    return kept


def _set_aside(path: Path, kept: Path | None) -> None:
    for side in side_files.beside(path):
        side.rename(f"{kept}{side.name[-4:]}")
    if kept and path.exists():
        # With a second name there is no instant without a catalogue, in which a terminal would begin one.
        with suppress(OSError):
            if os.name == "posix":
                return kept.hardlink_to(path)
        path.rename(kept)
    return None


def name_beside(path: Path, reason: str) -> Path:
    """An unused name for a safety copy, next to the catalogue."""
    stem = f"{path.name}.{reason}.{datetime.now():%Y%m%d-%H%M%S}"
    names = (path.with_name(f"{stem}{f'-{n}' if n else ''}.bak") for n in count())
    return next(name for name in names if not name.exists())
