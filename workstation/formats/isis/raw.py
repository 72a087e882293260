"""A CDS/ISIS record as it lies in an export or a master file, before its tags are given a meaning."""

from typing import NamedTuple

from workstation.checks.finding import Finding
from workstation.language import Message


class Raw(NamedTuple):
    position: Message
    fields: list[tuple[str, str]]
    """Tags of three digits or more, each with its text."""
    repairs: list[Finding]
    leader: str = ""
    data: bytes = b""
    """As the rejects file should hold it."""
    damage: Message | None = None
