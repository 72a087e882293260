"""What every reader of a file yields."""

from collections.abc import Iterable
from typing import NamedTuple

from workstation.checks.finding import Finding
from workstation.language import M_, Message
from workstation.record.marc import Record


class Cell(NamedTuple):
    heading: str
    role: str
    text: str


class Read(NamedTuple):
    record: Record
    position: Message
    """Where it stood in its file: `record 12, byte 4,096` or `row 7`."""
    repairs: tuple[Finding, ...] = ()
    cells: tuple[Cell, ...] = ()
    """A row as it stands, in place of a record, when the layout asks for that."""


class Unreadable(NamedTuple):
    position: Message
    reason: Message
    data: bytes
    """What the file held there, for the rejects file."""


class DamageError(Exception):
    """One record cannot be read. Its reader turns this into an Unreadable and goes on."""

    def __init__(self, reason: Message) -> None:
        super().__init__(reason)
        self.reason = reason


def repair(code: str, message: Message, tag: str = "") -> Finding:
    return Finding(code, "note", tag, message)


def doubt(code: str, message: Message, tag: str = "") -> Finding:
    """A repair or a guess that somebody should look at."""
    return Finding(code, "warning", tag, message)


def read_as(record: Record, position: Message, repairs: Iterable[Finding]) -> Read:
    return Read(record, position, tuple(dict.fromkeys(repairs)))


def at_byte(ordinal: int, offset: int) -> Message:
    return M_("record {ordinal}, byte {offset}", ordinal=ordinal, offset=offset)


def at_line(ordinal: int, line: int) -> Message:
    return M_("record {ordinal}, line {line}", ordinal=ordinal, line=line)
