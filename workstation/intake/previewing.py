"""Running one alteration over many records: to show what it would do, or to hand it to `change_records`."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce
from typing import NamedTuple

from workstation.authority.spellings import Spelling
from workstation.language import _, format_count, ngettext
from workstation.progress import Progress, unwatched
from workstation.record import summary
from workstation.record.marc import Record
from workstation.store import records
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

Alteration = Callable[[Record], Record]

_EXAMPLES = 100


class Example(NamedTuple):
    number: int
    title: str
    removed: tuple[str, ...]
    added: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Preview:
    records: int
    """How many would change."""
    examples: tuple[Example, ...]
    spellings: tuple[Spelling, ...] = ()
    """Those that match only once folded, and change only if they were taken."""

    def __str__(self) -> str:
        line = ngettext("{count} record would change.", "{count} records would change.", self.records)
        return line.format(count=format_count(self.records))

    def spelling_lines(self, most: int) -> Iterator[str]:
        if self.spellings:
            yield _("Spelt otherwise, and perhaps another word:")
        yield from (f"  {spelling_line(spelling)}" for spelling in self.spellings[:most])
        if len(self.spellings) > most:
            yield "  " + _("… and {count} more").format(count=len(self.spellings) - most)

    def lines(self, most: int = _EXAMPLES) -> Iterator[str]:
        for example in self.examples[:most]:
            yield f"{example.number}  {example.title}"
            yield from (f"  - {line}" for line in example.removed)
            yield from (f"  + {line}" for line in example.added)


def spelling_line(spelling: Spelling) -> str:
    line = (
        ngettext("{text}: {count} record, included", "{text}: {count} records, included", spelling.records)
        if spelling.taken
        else ngettext(
            "{text}: {count} record, left alone", "{text}: {count} records, left alone", spelling.records
        )
    )
    return line.format(text=spelling.text, count=format_count(spelling.records))


def rewrites(
    catalogue: Catalogue, numbers: Sequence[int], alter: Alteration, progress: Progress = unwatched
) -> Iterator[tuple[Stored, Record]]:
    """The records that the alteration changes, each with what it becomes."""
    for done, stored in enumerate(records.several(catalogue, numbers)):
        if done % 100 == 0:
            progress(done, len(numbers))
        if (new := alter(stored.record)) != stored.record:
            yield stored, new


def preview(catalogue: Catalogue, planned: Iterable[tuple[Stored, Record]]) -> Preview:
    with catalogue.snapshot():
        return reduce(lambda so_far, change: noting(so_far, *change), planned, Preview(0, ()))


def noting(so_far: Preview, stored: Stored, new: Record) -> Preview:
    old, examples = stored.record, so_far.examples
    if len(examples) < _EXAMPLES:
        examples += (Example(stored.number, summary.title(old), _only(old, new), _only(new, old)),)
    return Preview(so_far.records + 1, examples)


def _only(record: Record, other: Record) -> tuple[str, ...]:
    """The fields of one record that the other lacks, counting repeated ones."""
    left = list(record.fields)
    for field in other.fields:
        if field in left:
            left.remove(field)
    return tuple(map(str, left))
