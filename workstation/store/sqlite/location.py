"""Reaching the file: whether it is there, how it may be opened, and whether its locks can be trusted."""

import os
import re
import sqlite3
from pathlib import Path

from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.engine import PATIENCE_SECONDS

_NETWORK = re.compile(
    r"nfs\d?|cifs|smb\w*|afs|9p|ceph|lustre|davfs|fuse\.(sshfs|glusterfs|rclone|s3fs|gvfsd.*)"
)


def prepare(path: Path, create: bool) -> None:
    try:
        if not path.exists():
            if not create:
                missing = _("There is no catalogue at {path}. Key or import a record to begin one.")
                raise AsientoError(missing.format(path=path))
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise AsientoError(
            _("Cannot open the catalogue {path}: {reason}.").format(path=path, reason=error.strerror)
        ) from error


def is_writable(path: Path) -> bool:
    return os.access(path, os.W_OK)


def connect(path: Path, read_only: bool = False) -> sqlite3.Connection:
    access = "immutable=1" if is_frozen(path) else "mode=rw" if read_only else "mode=rwc"
    connection = sqlite3.connect(
        f"{path.absolute().as_uri()}?{access}",
        uri=True,
        timeout=PATIENCE_SECONDS,
        isolation_level=None,
        check_same_thread=False,
        cached_statements=256,
    )
    try:
        # Each batch of an import writes the same index pages again; they are copied back less often.
        for setting in ("synchronous = FULL", "cache_size = -32000", "wal_autocheckpoint = 8000"):
            connection.execute(f"PRAGMA {setting}")
        # Opened with `mode=ro`, it could not clear its log away on closing.
        connection.execute(f"PRAGMA query_only = {read_only}")
    except sqlite3.Error:
        connection.close()
        raise
    return connection


def location_warning(path: Path, mounts: Path = Path("/proc/mounts")) -> str | None:
    """WAL needs memory shared by every terminal, which a network share cannot give."""
    resolved = path.resolve()
    if str(resolved).startswith("\\\\") or _NETWORK.fullmatch(_file_system(resolved, mounts)):
        return _(
            "{path} is on a network share, where two computers can damage it. "
            "Keep it on one computer's own disk and connect to that computer by SSH."
        ).format(path=path)
    return None


def is_frozen(path: Path) -> bool:
    """Whether nobody can be writing to it: a write-protected file or disk, with no log beside it.

    SQLite reads such a file only if told that it cannot change, since it cannot make its log there.
    """
    if not path.is_file() or is_writable(path) or Path(f"{path.resolve()}-wal").exists():
        return False
    protected = not path.stat().st_mode & 0o222
    return protected or (hasattr(os, "statvfs") and bool(os.statvfs(path).f_flag & os.ST_RDONLY))


def _file_system(path: Path, mounts: Path) -> str:
    try:
        table = [line.split() for line in os.fsdecode(mounts.read_bytes()).splitlines()]
    except OSError:
        return ""
    kinds = {Path(row[1].replace("\\040", " ")): row[2] for row in table if len(row) > 2}
    return next((kinds[folder] for folder in path.parents if folder in kinds), "")
