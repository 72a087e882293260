"""Importing a file: its records go through intake, and what cannot be read goes to a rejects file."""

from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from dataclasses import dataclass, field
from itertools import count, islice
from pathlib import Path
from typing import IO

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.formats.files import Reading
from workstation.formats.reading import Read, Unreadable
from workstation.intake.appraisal import Appraisal
from workstation.intake.dumps import restore_dump
from workstation.intake.importing import Tally, import_records
from workstation.intake.replacing import replaced_lines
from workstation.language import M_, N_, Message, _, format_count, ngettext
from workstation.progress import Progress, heeding, unwatched
from workstation.record.marc import Record
from workstation.record.stamps import stamp_of, unstamped
from workstation.store.address import local_stand_in
from workstation.store.catalogue import Catalogue, scratch_copy

_MOST_LISTED = 100
AUTHORITY_RECORD = N_(
    "This is an authority record. Load it from Authorities, or with: asiento authority import"
)


def is_authority(record: Record) -> bool:
    return record.leader[6] == "z"


def first_items(reading: Reading, how_many: int = 20) -> list[Read | Unreadable]:
    """A look at the start of a file. Raises AsientoError if importing it could do no good."""
    reading.source.glancing = True
    try:
        items = list(islice(reading, how_many))
    finally:
        reading.source.glancing = False
    if items and all(isinstance(item, Read) and is_authority(item.record) for item in items):
        raise AsientoError(f"{reading.source.path}: {_(AUTHORITY_RECORD)}")
    return items


@dataclass(slots=True)
class FileImport:
    """One file's import, kept up to date as the work goes on, so that it is true after a cancellation."""

    reading: Reading
    keep_rejects: bool = True
    tally: Tally = field(default_factory=Tally)
    unreadable: list[tuple[Message, Message]] = field(default_factory=list)
    """The position and reason of the first ones."""
    repairs: Counter[str] = field(default_factory=Counter)
    """How many records had each kind of repair."""
    examples: dict[str, tuple[Message, Message]] = field(default_factory=dict)
    rejects: Path | None = None
    appraisal: Appraisal = field(default_factory=Appraisal)

    @needs(Right.IMPORT)
    def rehearse(self, catalogue: Catalogue, duplicates: str, progress: Progress = unwatched) -> None:
        """Run it on a copy of the catalogue."""
        with ExitStack() as closing:
            with heeding(progress):
                scratch = closing.enter_context(scratch_copy(catalogue))
            self.run(scratch, duplicates, progress)

    @needs(Right.IMPORT)
    def run(
        self,
        catalogue: Catalogue,
        duplicates: str = "hold",
        progress: Progress = unwatched,
    ) -> None:
        """An exception from `progress` stops the import; what was committed stays, and is tallied."""

        def progressed(tally: Tally) -> None:
            self.tally = tally
            progress(*self.reading.progress)

        if self.reading.format.name == "tinydb":
            restored = restore_dump(catalogue, self.reading.source, progress)
            if restored is not None:
                self.tally = Tally(read=restored, accepted=restored)
                return
        with ExitStack() as closing:
            streams: list[IO[bytes]] = []

            def reject(item: Unreadable) -> None:
                if len(self.unreadable) < _MOST_LISTED:
                    self.unreadable.append((item.position, item.reason))
                if item.data and self.keep_rejects:
                    if not streams:
                        streams.append(closing.enter_context(self._new_rejects(catalogue)))
                        streams[0].write(self.reading.source.preamble)
                    streams[0].write(item.data)

            self.tally = import_records(
                catalogue,
                self._noting_repairs(),
                source=self.reading.source.path.name,
                duplicates=duplicates,
                on_unreadable=reject,
                committed=progressed,
                appraisal=self.appraisal,
            )

    def _noting_repairs(self) -> Iterator[Read | Unreadable]:
        for item in self.reading:
            if isinstance(item, Read) and is_authority(item.record):
                item = Unreadable(item.position, M_(AUTHORITY_RECORD), b"")
            if isinstance(item, Read) and item.repairs:
                self.repairs.update({repair.code for repair in item.repairs})
                for repair in item.repairs:
                    self.examples.setdefault(repair.code, (item.position, repair.message))
            if isinstance(item, Read) and stamp_of(item.record):
                item = item._replace(record=unstamped(item.record))
            yield item

    def _new_rejects(self, catalogue: Catalogue) -> IO[bytes]:
        """Beside the catalogue, where we may surely write. An earlier one may be half mended, so it stays."""
        given = self.reading.source.path
        name = Path(
            "input" if str(given) == "-" else given.stem if self.reading.source.packing else given.name
        )
        folder = local_stand_in(catalogue.path).parent
        for attempt in count(1):
            numbered = "rejects" if attempt == 1 else f"rejects-{attempt}"
            self.rejects = folder.joinpath(f"{name.stem[:80]}.{numbered}{name.suffix[:10]}")
            try:
                folder.mkdir(parents=True, exist_ok=True, mode=0o700)
                return self.rejects.open("xb")
            except FileExistsError:
                continue
            except OSError as error:
                raise AsientoError(
                    _("Cannot write {path}: {reason}.").format(path=self.rejects, reason=error.strerror)
                ) from error
        raise AssertionError

    def report(self) -> list[str]:
        """What was assumed, repaired and lost."""
        lines = [str(assumption) for assumption in self.reading.assumptions]
        for code, times in self.repairs.most_common():
            position, message = self.examples[code]
            line = ngettext(
                "In {count} record ({position}): {message}",
                "In {count} records (first: {position}): {message}",
                times,
            )
            lines.append(line.format(count=format_count(times), position=position, message=message))
        lines += replaced_lines(self.tally.replaced)
        if self.tally.joined:
            line = _("Holdings records joined to their records: {count}.")
            lines.append(line.format(count=format_count(self.tally.joined)))
        for position, reason in self.unreadable:
            lines.append(_("Unreadable, {position}: {reason}").format(position=position, reason=reason))
        if (more := self.tally.unreadable - len(self.unreadable)) > 0:
            lines.append(_("Unreadable, and not listed: {count} more.").format(count=format_count(more)))
        if self.rejects:
            lines.append(_("What could not be read is in {path}").format(path=self.rejects))
        return lines


def tally_line(tally: Tally) -> str:
    return _(
        "Read {read}: accepted {accepted}, held {held}, skipped {skipped}, unreadable {unreadable}."
    ).format(**{name: format_count(value) for name, value in counts(tally).items()})


def counts(tally: Tally) -> dict[str, int]:
    return {name: getattr(tally, name) for name in ("read", "accepted", "held", "skipped", "unreadable")}
