"""The records that a server sent, read as a file of them would be: mended, decoded and in MARC 21."""

from pathlib import Path
from tempfile import TemporaryDirectory

from workstation.formats.files import read_file
from workstation.formats.reading import Read
from workstation.formats.source import StoppedError
from workstation.record.marc import Record


def read_reply(data: bytes) -> tuple[list[Record], list[str]]:
    """The records, and the reason for each one that cannot be read."""
    with TemporaryDirectory(prefix="asiento-") as folder:
        path = Path(folder, "reply")
        path.write_bytes(data)
        try:
            items = list(read_file(path, "marc" if data[:5].isdigit() else "marcxml"))
        except StoppedError as stopped:
            return [], [str(stopped.reason)]
    records = [item.record for item in items if isinstance(item, Read)]
    return records, [str(item.reason) for item in items if not isinstance(item, Read)]
