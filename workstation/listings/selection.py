"""The records that a listing is made from, and how it names them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from workstation.errors import AsientoError
from workstation.language import _, format_count, ngettext
from workstation.listings.model import Step
from workstation.search.selection import select
from workstation.store import records, statistics
from workstation.store.catalogue import Catalogue
from workstation.store.records import Stored

_STEP_EVERY = 50


@dataclass(frozen=True, slots=True)
class Selection:
    catalogue: Catalogue
    numbers: Sequence[int]
    description: str
    whole: bool = False
    recent: bool = False
    """Whether it is limited to what was added since some day."""

    def records(self) -> Iterator[Stored]:
        return records.several(self.catalogue, self.numbers)

    def first(self, count: int) -> "Selection":
        """A sample under the same description, for a quick look."""
        return replace(self, numbers=self.numbers[:count], whole=self.whole and len(self.numbers) <= count)


def selection(
    catalogue: Catalogue, query: str = "", *, marked: Sequence[int] | None = None, since: str = ""
) -> Selection:
    """The whole catalogue, or what a query finds, among the marked records and those added since a day."""
    query, said = query.strip(), []
    numbers = select(catalogue, query) if query or marked is None else marked
    if marked is not None:
        said.append(_("Chosen records"))
        if query:
            found = set(numbers)
            numbers = [number for number in marked if number in found]
    if query:
        said.append(_("Search: {query}").format(query=query))
    if since.strip():
        day = first_day(since).isoformat()
        added = statistics.added_since(catalogue, day)
        numbers = [number for number in numbers if number in added]
        said.append(_("Added since {date}").format(date=day))
    count = ngettext("{count} record", "{count} records", len(numbers)).format(
        count=format_count(len(numbers))
    )
    description = " · ".join([*(said or [_("Whole catalogue")]), count])
    return Selection(catalogue, numbers, description, whole=not said, recent=bool(since.strip()))


def first_day(text: str) -> date:
    """The day on which `2026`, `2026-03` or `2026-03-15` begins."""
    try:
        year, month, day = [*map(int, text.strip().split("-")), 1, 1][:3]
        if text.count("-") <= 2 and year >= 1000:
            return date(year, month, day)
    except (ValueError, OverflowError):
        pass
    raise AsientoError(_("{text} is not a date. Write 2026-03-15, 2026-03 or 2026.").format(text=text))


def steps(done: int, total: int, phase: int = 0, phases: int = 1) -> Iterator[Step]:
    """Now and then, how far a job of several equal phases has come."""
    if done % _STEP_EVERY == 0:
        yield Step(1000 * phase + 1000 * done // max(total, 1), 1000 * phases)
