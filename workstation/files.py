"""The one way to write a file: whole or not at all, and never over a catalogue or the job's own input."""

import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from pathlib import Path
from typing import BinaryIO
from weakref import WeakKeyDictionary

from workstation.errors import AsientoError
from workstation.language import _

SIDE_FILES = ("-wal", "-shm", "-journal")

open_databases: WeakKeyDictionary[object, Path] = WeakKeyDictionary()
"""What this process has open, by owner. Closing any other handle on one would drop its POSIX locks."""

_inputs: ContextVar[set[tuple[int, ...]] | None] = ContextVar("inputs", default=None)


@contextmanager
def one_job() -> Iterator[None]:
    """Within the block, a file that has been read cannot be written over."""
    token = _inputs.set(set())
    try:
        yield
    finally:
        _inputs.reset(token)


def forget_inputs() -> None:
    """Call when a person turns to another job."""
    if inputs := _inputs.get():
        inputs.clear()


def note_input(status: os.stat_result) -> None:
    if (inputs := _inputs.get()) is not None:
        inputs.add(_identity(status))


def _identity(status: os.stat_result) -> tuple[int, ...]:
    # Not its name, since a file can have several; and a deleted file's number is soon given to another.
    return status.st_dev, status.st_ino, status.st_mtime_ns


@contextmanager
def replacing(path: Path, *, copy_of: Path | None = None) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block succeeds.

    Only a copy of a catalogue may replace a catalogue, and nobody may read it who cannot read the original.
    """
    target = path.resolve()
    partial = target.with_name(f".{target.name[:80]}.{os.urandom(4).hex()}.part")
    try:
        _guard(path, target, catalogue_too=bool(copy_of))
        models = [model.stat() for model in (target, copy_of) if model and model.exists()]
        partial.touch(0o600 if models else 0o666)
        try:
            yield partial
            with partial.open("rb+") as written:
                os.fsync(written.fileno())
            # An input may not have been opened until the writing had begun.
            _guard(path, target, catalogue_too=bool(copy_of))
            if models:
                share_like(partial, models[0], within=models[-1].st_mode | stat.S_IRWXU)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise unwritable(path, error) from error


def _guard(path: Path, target: Path, catalogue_too: bool) -> None:
    if is_side_file(target):
        raise AsientoError(_("{path} is part of a catalogue. Choose another file name.").format(path=path))
    if not catalogue_too and is_database(target):
        raise AsientoError(_("{path} is a catalogue. Choose another file name.").format(path=path))
    if target.exists() and _identity(target.stat()) in (_inputs.get() or ()):
        raise AsientoError(_("{path} is the file being read. Choose another file name.").format(path=path))


@contextmanager
def writing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` when the block ends well. Devices and pipes are written to."""
    if os.path.exists(path) and not path.is_file():
        try:
            with path.open("wb") as device:
                yield device
        except OSError as error:
            raise unwritable(path, error) from error
        return
    with replacing(path) as partial, partial.open("wb") as stream:
        yield stream


def share_like(path: Path, model: os.stat_result, within: int = 0o7777) -> None:
    """Give a file another's owner, group and mode, as far as this account and this disk allow."""
    if hasattr(os, "chown"):
        for owner in (-1, model.st_uid):
            with suppress(OSError):
                os.chown(path, owner, model.st_gid)
    mode = stat.S_IMODE(model.st_mode) & within
    with suppress(OSError):
        if path.stat().st_gid != model.st_gid:
            # Its group is another one, whose members had the rights of everybody else.
            mode = mode & ~0o070 | (mode & 0o007) << 3
        path.chmod(mode)


def is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    if is_open_here(path) or is_side_file(path.resolve()):
        return True
    with path.open("rb") as stream:
        return stream.read(16) == b"SQLite format 3\0"


def is_open_here(path: Path) -> bool:
    return any(os.path.exists(opened) and opened.samefile(path) for opened in list(open_databases.values()))


def is_side_file(path: Path) -> bool:
    """Whether SQLite would take a file of this name for part of the database beside it."""
    name, dash, ending = str(path).rpartition("-")
    return (dash + ending).lower() in SIDE_FILES and is_database(Path(name))


def unwritable(path: Path, error: OSError) -> AsientoError:
    return AsientoError(_("Cannot write {path}: {reason}.").format(path=path, reason=error.strerror or error))
