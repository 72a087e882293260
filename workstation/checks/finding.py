"""What a check says about a record."""

from typing import Any, Literal, NamedTuple

from workstation.language import Message
from workstation.record.marc import Field, Record

Severity = Literal["error", "warning", "note"]


class Finding(NamedTuple):
    code: str
    """Stable, for scripts: `indicator-invalid`."""
    severity: Severity
    """An error blocks a keyed record; a note tells of a repair or an assumption."""
    tag: str
    """`LDR` for the leader; empty for the record as a whole."""
    message: Message
    place: int | None = None
    """Index in `record.fields`; None when the field is missing."""
    subfield: str = ""
    offset: int | None = None
    """The character at fault, counted in the field's content or in the leader."""
    fix: str | None = None
    """The whole content of the field, or the leader, once mended; given only when the mend is certain."""

    @classmethod
    def from_json(cls, stored: Any) -> Finding:
        """The reverse of `json.dumps`, which writes a finding as a list."""
        code, severity, tag, message, *rest = stored
        return cls(code, severity, tag, Message.from_json(message), *rest)

    def fixed(self, record: Record) -> Record:
        """The record with this finding's fix applied. Check again before applying another."""
        if self.fix is None:
            return record
        if self.tag == "LDR":
            return record.with_leader(self.fix)
        if self.place is None:
            return record.adding(Field(self.tag, self.fix))
        return record.replacing(self.place, Field(self.tag, self.fix))
