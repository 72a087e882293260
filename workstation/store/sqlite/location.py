"""Whether a catalogue stands somewhere its locks can be trusted."""

import os
import re
from pathlib import Path

from workstation.language import _

_NETWORK = re.compile(
    r"nfs\d?|cifs|smb\w*|afs|9p|ceph|lustre|davfs|fuse\.(sshfs|glusterfs|rclone|s3fs|gvfsd.*)"
)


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
    if not path.is_file() or os.access(path, os.W_OK) or Path(f"{path.resolve()}-wal").exists():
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
