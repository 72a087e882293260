"""The `-wal` and `-shm` files beside a catalogue, when several accounts share it.

They belong to whoever opens the catalogue first, and whoever cannot write them cannot save.
"""

import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import Literal

from workstation.files import is_open_here, share_like

# Every connection holds a shared lock on these bytes of the file: their number and the first of them.
_LOCKED_BYTES = (510, 0x4000_0002)


def beside(path: Path) -> list[Path]:
    return [Path(name) for name in (f"{path}-wal", f"{path}-shm") if os.path.exists(name)]


def log_size(path: Path) -> int:
    try:
        return os.stat(f"{path}-wal").st_size
    except OSError:
        return 0


def access(path: Path) -> Literal["mode=rwc", "mode=ro", "immutable=1"]:
    """An account that cannot write must make no side files, and SQLite makes none only for a fixed file."""
    logged = len(beside(path)) == 2 or log_size(path)
    if not os.path.isfile(path) or (os.access(path, os.W_OK) and (logged or os.access(path.parent, os.W_OK))):
        return "mode=rwc"
    return "mode=ro" if logged else "immutable=1"


def unwritable(path: Path) -> list[Path]:
    return [side for side in beside(path) if not os.access(side, os.W_OK)]


def clear_strays(path: Path) -> None:
    """Remove side files that shut this account out, if they hold nothing and nobody is using them."""
    if unwritable(path):
        with suppress(OSError), alone_with(path) as alone:
            for side in unwritable(path) if alone and not log_size(path) else ():
                side.unlink()


def share_own(path: Path) -> None:
    """SQLite gives them the file's mode when it makes them, but neither its group nor a later mode."""
    with suppress(OSError):
        model = path.stat()
        for side in own(path):
            if ((status := side.stat()).st_mode, status.st_gid) != (model.st_mode, model.st_gid):
                share_like(side, model)


def withdraw_own(path: Path) -> None:
    """Remove those that a reader has just made, by opening at the instant when the last writer closed."""
    with suppress(OSError):
        for side in () if log_size(path) else own(path):
            side.unlink()


def own(path: Path) -> list[Path]:
    if sys.platform == "win32":
        return []
    with suppress(OSError):
        return [side for side in beside(path) if side.stat().st_uid == os.geteuid()]
    return []


@contextmanager
def alone_with(path: Path) -> Iterator[bool]:
    """Whether no connection has the file open; if so, none can open it until the block ends."""
    if is_open_here(path):
        yield False
    elif sys.platform == "win32":
        # There a file in use can be neither removed nor replaced.
        yield True
    else:
        import fcntl

        with path.open("rb+") as stream:
            try:
                fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB, *_LOCKED_BYTES)
            except BlockingIOError, PermissionError:
                yield False
            else:
                yield True
