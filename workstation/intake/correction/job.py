"""Correcting the catalogue from a file: previewed, or written as one change that can be undone."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.formats.files import Reading
from workstation.formats.outgoing import outgoing
from workstation.formats.reading import Read, Unreadable
from workstation.holdings.rules import Claims
from workstation.holdings.writing import refuse_losses
from workstation.intake.correction import columns, whole_records
from workstation.intake.correction.naming import MATCHES, is_number_heading, named_record, names_in
from workstation.intake.fitness import refuse_untitled
from workstation.intake.previewing import Preview, noting
from workstation.intake.rewriting import Done, change_records
from workstation.language import M_, Message, _, format_count
from workstation.parallel import chunks
from workstation.progress import Progress, unwatched
from workstation.record import stamps
from workstation.record.copies import copies
from workstation.record.marc import Record
from workstation.record.stamps import Stamp
from workstation.settings.profile import load_profile
from workstation.store import changes, held, records
from workstation.store.catalogue import Catalogue
from workstation.store.held import Held
from workstation.store.stored import Stored

_WHOLE_RECORDS = ("marc.", "tinydb")
_MOST_LISTED = 100


@dataclass(slots=True)
class Correction:
    """One file's correction. No record is ever added: what names none is reported and passed over."""

    reading: Reading
    match: str = "any"
    read: int = 0
    unchanged: int = 0
    held: list[Held] = field(default_factory=list)
    """Those whose record was edited since it was exported."""
    refused: list[tuple[Message, str]] = field(default_factory=list)
    preview: Preview = field(default_factory=lambda: Preview(0, ()))
    done: Done | None = None

    def __post_init__(self) -> None:
        format = self.reading.format
        if self.match not in MATCHES:
            words = _("“{value}” is not one of: {names}.")
            raise AsientoError(words.format(value=self.match, names=", ".join(MATCHES)))
        if not format.is_table and not format.module.startswith(_WHOLE_RECORDS):
            words = _("{format} holds only part of a record. Correct in a MARC format or a spreadsheet.")
            raise AsientoError(words.format(format=format.title))
        self.reading.source.layout = replace(self.reading.source.layout, as_cells=True)

    def rehearse(self, catalogue: Catalogue, progress: Progress = unwatched) -> None:
        for _rewrite in self._rewrites(catalogue, progress):
            pass

    @needs(Right.CHANGE)
    def apply(self, catalogue: Catalogue, progress: Progress = unwatched) -> None:
        source = self.reading.source.path.name

        def begin() -> int:
            if not self.preview.records and not self.held:
                return 0
            return changes.begin(catalogue, "correction", M_("Corrections from {source}", source=source))

        done = change_records(
            catalogue, lambda at: self._rewrites(catalogue, at), begin, progress, "corrected"
        )
        for batch in chunks(self.held, 500):
            with catalogue.transaction():
                waiting = held.waiting_digests(catalogue, [records.digest_of(h.record.pack()) for h in batch])
                fresh = (each for each in batch if records.digest_of(each.record.pack()) not in waiting)
                held.add(catalogue, [replace(each, change=done.change) for each in fresh])
        self.done = done if done.change else None

    def _rewrites(self, catalogue: Catalogue, progress: Progress) -> Iterator[tuple[Stored, Record]]:
        claims, named, agency = Claims(catalogue), set[int](), load_profile(catalogue).agency
        for item in self.reading:
            self.read += 1
            progress(*self.reading.progress)
            if isinstance(item, Unreadable):
                self.refused.append((item.position, str(item.reason)))
                continue
            try:
                names = names_in(item, self.match, agency)
                stored = named_record(catalogue, names, self.match)
                if stored.number in named:
                    raise AsientoError(_("The file has record {number} twice.").format(number=stored.number))
                named.add(stored.number)
                if new := self._corrected(catalogue, item, stored, names.stamp):
                    refuse_untitled(new, stored.number)
                    if faults := claims.faults(copies(new), stored.number):
                        raise AsientoError(str(faults[0].message))
                    if copies(new) != copies(stored.record):
                        refuse_losses(catalogue, [(stored.number, records.entry_of(new))], "corrected")
                    claims.take(copies(new), stored.number)
            except AsientoError as error:
                self.refused.append((item.position, str(error)))
                continue
            if new:
                self.preview = noting(self.preview, stored, new)
                yield stored, new

    def _corrected(
        self, catalogue: Catalogue, item: Read, stored: Stored, stamp: Stamp | None
    ) -> Record | None:
        """What the record becomes, unless it is unchanged or held."""
        if item.cells:
            new = columns.corrected(load_profile(catalogue), stored.record, item.cells)
        else:
            new = whole_records.corrected(stored.record, item.record)
        exported = stored if new == stored.record else _exported_version(catalogue, item, stored, stamp)
        if new == stored.record or (stamp and exported and not _distance(exported.record, item)):
            self.unchanged += 1
            return None
        if exported is None or exported.record != stored.record:
            message = M_("Record {number} was edited after it was exported.", number=stored.number)
            source = self.reading.source.path.name
            self.held.append(Held(0, new, "edited", message, stored.number, source, item.position, 0))
            return None
        return new

    @property
    def counts(self) -> dict[str, int]:
        corrected = self.done.records if self.done else self.preview.records
        refused = len(self.refused) + (len(self.done.left) if self.done else 0)
        counted = {"corrected": corrected, "unchanged": self.unchanged, "held": len(self.held)}
        return {"read": self.read, **counted, "refused": refused}

    def __str__(self) -> str:
        line = _("Read {read}: corrected {corrected}, unchanged {unchanged}, held {held}, refused {refused}.")
        return line.format(**{name: format_count(count) for name, count in self.counts.items()})

    def report(self) -> list[str]:
        return [*map(str, self.reading.assumptions), *self.troubles()]

    def troubles(self) -> list[str]:
        """What was not corrected, and why."""
        lines = []
        if passed_over := [
            column.name
            for column in self.reading.source.columns
            if not (columns.can_correct(column.role) or is_number_heading(column.name, self.match))
            and column.role not in ("id", "001")
            and column.name != stamps.HEADING
        ]:
            lines.append(_("These columns correct nothing: {names}.").format(names=", ".join(passed_over)))
        stopped = [*self.refused, *((each.position, str(each.message)) for each in self.held)]
        lines += [f"{position}: {reason}" for position, reason in stopped[:_MOST_LISTED]]
        if more := len(stopped[_MOST_LISTED:]):
            lines.append(_("Not corrected, and not listed: {count} more.").format(count=format_count(more)))
        return lines + ([str(self.done)] if self.done and self.done.left else [])


def _distance(record: Record, item: Read) -> int:
    return (
        len(columns.differing(record, item.cells))
        if item.cells
        else whole_records.distance(record, item.record)
    )


def _exported_version(
    catalogue: Catalogue, item: Read, current: Stored, stamp: Stamp | None
) -> Stored | None:
    """The version that the file's record was made from.

    Without a stamp or a telling 005 it is the current one only if no different version fits as well.
    """
    versions = records.history(catalogue, current.number) if current.version > 1 else [current]
    if stamp:
        return next((each for each in versions if (each.number, each.version) == stamp), None)

    if moment := item.record.value("005"):
        dated = [each for each in versions if outgoing(catalogue, each, "").record.value("005") == moment]
        if dated and all(each.record != current.record for each in dated):
            return dated[-1]
        versions = [*dated, current] if dated else versions

    def gist(record: Record) -> object:
        return columns.exported(record, item.cells) if item.cells else record

    distance = _distance(current.record, item)
    for earlier in versions[:-1]:
        if earlier.deleted or gist(earlier.record) == gist(current.record):
            continue
        if _distance(earlier.record, item) <= distance:
            return earlier
    return current
