"""Where the file stands: whether it is there, and whether its locks can be trusted."""

import os
import re
from pathlib import Path

from workstation.errors import AsientoError
from workstation.files import is_side_file
from workstation.language import _
from workstation.store.sqlite import side_files
from workstation.store.sqlite.link import unopened

_NETWORK = re.compile(
    r"nfs\d?|cifs|smb\w*|afs|9p|ceph|lustre|davfs|fuse\.(sshfs|glusterfs|rclone|s3fs|gvfsd.*)"
)


def prepare(path: Path, create: bool) -> None:
    try:
        if not path.exists():
            if not create:
                missing = _("There is no catalogue at {path}. Key or import a record to begin one.")
                raise AsientoError(missing.format(path=path))
            if is_side_file(path):
                raise AsientoError(
                    _("{path} is part of a catalogue. Choose another file name.").format(path=path)
                )
            path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise unopened(path, error) from error


def is_writable(path: Path) -> bool:
    return side_files.access(path.resolve()) == "mode=rwc"


def location_warning(path: Path, mounts: Path = Path("/proc/mounts")) -> str | None:
    """WAL needs memory shared by every terminal, which a network share cannot give."""
    resolved = path.resolve()
    if str(resolved).startswith("\\\\") or _NETWORK.fullmatch(_file_system(resolved, mounts)):
        return _(
            "{path} is on a network share, where two computers can damage it. "
            "Keep it on one computer's own disk and connect to that computer by SSH."
        ).format(path=path)
    return None


def _file_system(path: Path, mounts: Path) -> str:
    try:
        table = [line.split() for line in os.fsdecode(mounts.read_bytes()).splitlines()]
    except OSError:
        return ""
    kinds = {Path(row[1].replace("\\040", " ")): row[2] for row in table if len(row) > 2}
    return next((kinds[folder] for folder in path.parents if folder in kinds), "")
