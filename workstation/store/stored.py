"""A version of a record, as the areas and the front doors pass it around."""

from dataclasses import dataclass

from workstation.record.marc import Record


@dataclass(frozen=True, slots=True)
class Stored:
    """One version of a record. In the version that deletes it, the record has no fields."""

    number: int
    version: int
    record: Record
    worksheet: str
    action: str
    """keyed, imported, ordered, edited, replaced, corrected, merged, changed, restored, deleted or undone."""
    operator: str
    at: str
    change: int | None

    @property
    def deleted(self) -> bool:
        return not self.record.fields
