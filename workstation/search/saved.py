"""Saved searches, which report the records that they did not find when they last ran."""

from collections.abc import Sequence
from dataclasses import replace

from workstation.access.door import needs
from workstation.errors import AsientoError
from workstation.language import _, format_count, ngettext
from workstation.record.text import fold
from workstation.search.consultation import Request, Results, consult
from workstation.search.parser import parse
from workstation.search.query_text import written
from workstation.store.catalogue import Catalogue
from workstation.store.database import now
from workstation.store.documents import searches
from workstation.store.documents.searches import SavedSearch as SavedSearch
from workstation.store.documents.searches import every as every
from workstation.store.query import Among, all_of, conditions


def find(catalogue: Catalogue, name: str) -> SavedSearch | None:
    return next((search for search in every(catalogue) if fold(search.name) == fold(name)), None)


def named(catalogue: Catalogue, name: str) -> SavedSearch:
    if search := find(catalogue, name):
        return search
    raise AsientoError(_("There is no saved search called {name}.").format(name=name))


@needs()
def save(catalogue: Catalogue, name: str, request: Request, results: Results) -> None:
    """Under a new name, or in place of the search that has it. What it finds now will not count as new."""
    if not fold(name):
        raise AsientoError(_("A saved search needs a name."))
    # Plain words are kept as words, so that forms which the catalogue gains later are found too.
    spelt_out = conditions(results.ranking.query) if results.ranking else ()
    query = written(all_of(part for part in conditions(results.asked) if part not in spelt_out))
    parse(query)  # What could not be read again is refused now.
    earlier = find(catalogue, name)
    search = SavedSearch(
        name=earlier.name if earlier else name.strip(),
        query=query,
        ranked_words=request.command if results.ranking else "",
        narrower=request.narrower,
        ran_at=now(),
        found=searches.packed(results.hits.numbers()),
        any_word=request.ranked,
    )
    searches.put(catalogue, search)


@needs()
def remove(catalogue: Catalogue, name: str) -> None:
    searches.remove(catalogue, named(catalogue, name).name)


def with_news(catalogue: Catalogue) -> list[tuple[SavedSearch, int]]:
    """Each saved search, with how many of its records are new."""
    return [(search, len(news(catalogue, search)[1].numbers)) for search in every(catalogue)]


def request_of(search: SavedSearch) -> Request:
    if search.ranked_words:
        return Request(
            search.ranked_words,
            ranked=search.any_word,
            forgiving=True,
            narrower=search.narrower,
            limits=conditions(parse(search.query)),
        )
    return Request(search.query, narrower=search.narrower)


def label(search: SavedSearch) -> str:
    return " · ".join(filter(None, (search.ranked_words, "" if search.query == "*" else search.query))) or "*"


def news(catalogue: Catalogue, search: SavedSearch) -> tuple[Sequence[int], Among]:
    """All that it finds now, and the part that it did not find last time, whether added or edited since."""
    found = consult(catalogue, request_of(search)).hits.numbers()
    return found, Among(tuple(searches.missing_from(search.found, found)))


@needs()
def mark_run(catalogue: Catalogue, search: SavedSearch, found: Sequence[int]) -> None:
    searches.put(catalogue, replace(search, ran_at=now(), found=searches.packed(found)))


def standing(search: SavedSearch, new: int) -> str:
    text = ngettext(
        "{name}: {count} new record since {date}", "{name}: {count} new records since {date}", new
    )
    return text.format(name=search.name, count=format_count(new), date=search.ran_at[:10])
