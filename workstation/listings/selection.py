"""The records that a listing is made from, and how it names them."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from datetime import date

from workstation.errors import AsientoError
from workstation.holdings.whereabouts import records_not_held
from workstation.language import _, format_count, ngettext
from workstation.listings.model import Step
from workstation.search.selection import Sets, select
from workstation.store import records, register, statistics
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

_STEP_EVERY = 50


@dataclass(frozen=True, slots=True)
class Selection:
    catalogue: Catalogue
    numbers: Sequence[int]
    description: str
    moment: int
    """Its records are read as they stood when they were counted."""
    whole: bool = False
    recent: bool = False
    """Whether it is limited to what was added since some day."""

    def records(self) -> Iterator[Stored]:
        return records.as_of(self.catalogue, self.numbers, self.moment)

    def held(self) -> Selection:
        """Without the works that are only on order, lost or withdrawn."""
        absent = records_not_held(self.catalogue)
        numbers = [number for number in self.numbers if number not in absent]
        if left_out := len(self.numbers) - len(numbers):
            remark = _("not held, and left out: {count}").format(count=format_count(left_out))
            return replace(self, numbers=numbers, description=f"{self.description} · {remark}", whole=False)
        return self

    def first(self, count: int) -> Selection:
        """A sample under the same description, for a quick look."""
        return replace(self, numbers=self.numbers[:count], whole=self.whole and len(self.numbers) <= count)


def selection(
    catalogue: Catalogue,
    query: str = "",
    sets: Sets | None = None,
    *,
    marked: Sequence[int] | None = None,
    since: str = "",
) -> Selection:
    """The whole catalogue, or what a query finds, among the marked records and those added since a day."""
    query, said = query.strip(), []
    with catalogue.snapshot():
        numbers, moment = select(catalogue, query, sets), records.moment(catalogue)
    if marked is not None:
        said.append(_("Chosen records"))
        found = set(numbers)
        numbers = [number for number in marked if number in found]
    if query:
        said.append(_("Search: {query}").format(query=query))
    if day := iso_date(since):
        first = statistics.first_added_since(catalogue, day)
        # A work that was ordered is new when it arrives.
        arrived = register.first_received_since(catalogue, day)
        numbers = [number for number in numbers if number >= first or number in arrived]
        said.append(_("Added since {date}").format(date=day))
    count = ngettext("{count} record", "{count} records", len(numbers)).format(
        count=format_count(len(numbers))
    )
    description = " · ".join([*(said or [_("Whole catalogue")]), count])
    return Selection(catalogue, numbers, description, moment, whole=not said, recent=bool(day))


def iso_date(text: str) -> str:
    """A day, a month or a year as stored dates begin: `2026-3` is `2026-03`. Empty stays empty."""
    if not text.strip():
        return ""
    try:
        parts = [int(part) for part in text.split("-")]
        if len(parts) <= 3 and parts[0] >= 1000:
            return "-".join(date(*[*parts, 1, 1][:3]).isoformat().split("-")[: len(parts)])
    except ValueError, OverflowError:
        pass
    raise AsientoError(_("{text} is not a date. Write 2026-03-15, 2026-03 or 2026.").format(text=text))


def steps(done: int, total: int, phase: int = 0, phases: int = 1) -> Iterator[Step]:
    """Now and then, how far a job of several equal phases has come."""
    if done % _STEP_EVERY == 0:
        yield Step(1000 * phase + 1000 * done // max(total, 1), 1000 * phases)
