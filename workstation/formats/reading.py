"""What every reader of a file yields."""

from typing import NamedTuple

from workstation.checks.finding import Finding
from workstation.language import Message
from workstation.record.marc import Record


class Read(NamedTuple):
    record: Record
    position: Message
    """Where it stood in its file: `record 12, byte 4,096` or `row 7`."""
    repairs: tuple[Finding, ...] = ()


class Unreadable(NamedTuple):
    position: Message
    reason: Message
    data: bytes
    """What the file held there, for the rejects file."""
