"""Published works that no search asked for: new arrivals, a stretch of an index, related works."""

from dataclasses import replace
from itertools import islice

from workstation.holdings.whereabouts import held_copies
from workstation.listings.products.entries import BETWEEN_TERMS
from workstation.publishing.searching import leads_somewhere
from workstation.publishing.view import public_records
from workstation.record import summary
from workstation.record.headings import AUTHOR_TAGS, heading_of
from workstation.search import browsing
from workstation.search.browsing import Entry
from workstation.store import arrivals
from workstation.store.catalogue import Catalogue
from workstation.store.database import gathered
from workstation.store.query import EVERYTHING, Heading, Query
from workstation.store.searching.hits import Hits
from workstation.store.stored import Stored

_SPARE = 200
_RECOUNTED = 200
_DESCRIPTORS_TRIED = 5
_COMMON = 50


def count_published(catalogue: Catalogue) -> int:
    return Hits(catalogue, EVERYTHING).count(are_many=True)


def new_arrivals(catalogue: Catalogue, limit: int) -> list[tuple[Stored, str]]:
    """Each with the day it came. What is only on order has not arrived."""
    days = dict(arrivals.latest(catalogue, limit + _SPARE))
    numbers = list(days)
    batches = (numbers[start : start + limit] for start in range(0, len(numbers), limit))
    held = (one for batch in batches for one in public_records(catalogue, batch) if held_copies(one.record))
    return [(one, days[one.number]) for one in islice(held, limit)]


def public_entries(
    catalogue: Catalogue, index: str, key: str, limit: int, backwards: bool = False
) -> list[Entry]:
    """As `browsing.entries`, without what only suppressed records have."""
    found: list[Entry] = []
    while len(found) < limit and (some := browsing.entries(catalogue, index, key, limit, backwards)):
        key = some[0].key if backwards else some[-1].key + BETWEEN_TERMS
        shown = [
            entry for entry in _all_recounted(catalogue, some) if entry.uses or entry.see or entry.see_also
        ]
        found = shown + found if backwards else found + shown
    return found[-limit:] if backwards else found[:limit]


@gathered
def _all_recounted(catalogue: Catalogue, entries: list[Entry]) -> list[Entry]:
    return [_recounted(catalogue, entry) for entry in entries]


def _recounted(catalogue: Catalogue, entry: Entry) -> Entry:
    if entry.heading is None:
        return entry
    if entry.uses > _RECOUNTED:
        return entry if leads_somewhere(catalogue, entry.heading) else replace(entry, uses=0)
    return replace(entry, uses=Hits(catalogue, entry.heading).count())


def first_under(catalogue: Catalogue, heading: Query, limit: int) -> list[int]:
    return list(Hits(catalogue, heading).numbers(limit=limit))


def neighbours(catalogue: Catalogue, shown: Stored, limit: int) -> list[Stored]:
    """Works that share its first author or descriptors, a rare one counting for more."""
    authors = filter(None, map(heading_of, shown.record.all(*AUTHOR_TAGS)[:1]))
    headings = [Heading("author", author.text) for author in authors]
    headings += [Heading("subject", text) for text in summary.descriptors(shown.record)[:_DESCRIPTORS_TRIED]]
    scores: dict[int, float] = {}
    for heading in headings:
        sharing = Hits(catalogue, heading).numbers(limit=_COMMON)
        # The first few records under `United States` have nothing to do with this one.
        for number in sharing if len(sharing) < _COMMON else ():
            scores[number] = scores.get(number, 0) + 1 / len(sharing)
    scores.pop(shown.number, None)
    return public_records(catalogue, sorted(scores, key=lambda number: -scores[number])[:limit])
