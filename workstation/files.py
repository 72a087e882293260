"""Writing a file whole or not at all."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO
from weakref import WeakKeyDictionary

from workstation.errors import AsientoError
from workstation.language import _


@contextmanager
def replacing(path: Path, *, catalogue_too: bool = False) -> Iterator[Path]:
    """Yield a scratch path that takes the place of `path` only if the block succeeds."""
    target = path.resolve()
    partial = target.with_name(f".{target.name[:80]}.{os.urandom(4).hex()}.part")
    try:
        if not catalogue_too and is_database(target):
            raise AsientoError(_("{path} is a catalogue. Choose another file name.").format(path=path))
        partial.touch()
        try:
            yield partial
            with partial.open("rb+") as written:
                os.fsync(written.fileno())
            if target.exists():
                shutil.copymode(target, partial)
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise _unwritable(path, error) from error


@contextmanager
def writing(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces `path` when the block ends well. Devices and pipes are written to."""
    if path.exists() and not path.is_file():
        try:
            with path.open("wb") as device:
                yield device
        except OSError as error:
            raise _unwritable(path, error) from error
        return
    with replacing(path) as partial, partial.open("wb") as stream:
        yield stream


open_databases: WeakKeyDictionary[object, Path] = WeakKeyDictionary()
"""What this process has open, by owner. Closing any other handle on one would drop its POSIX locks."""


def is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    if any(opened.exists() and opened.samefile(path) for opened in list(open_databases.values())):
        return True
    with path.open("rb") as stream:
        return stream.read(16) == b"SQLite format 3\0"


def _unwritable(path: Path, error: OSError) -> AsientoError:
    return AsientoError(_("Cannot write {path}: {reason}.").format(path=path, reason=error.strerror or error))
