"""Reading through the authors, the descriptors or the shelf from any point."""

from string import ascii_uppercase

from starlette.exceptions import HTTPException
from starlette.responses import Response

from workstation.language import N_
from workstation.listings.products.entries import BETWEEN_TERMS
from workstation.publishing.reading_lists import first_under, public_entries
from workstation.publishing.view import public_records
from workstation.search import browsing
from workstation.search.browsing import INDEXES, Entry
from workstation.web.pages.rendering import page
from workstation.web.pages.works import Brief, briefs
from workstation.web.visit import Visit

_PARAMETERS = {"author": "by", "descriptor": "about", "series": "series", "shelf": "shelf"}
"""How a search names an entry of each index."""
_HEADINGS, _SHELF_MARKS, _UNDER_ONE_MARK, _BEFORE_THE_MARK = 40, 20, 3, 2
_LONGEST = 300
# A key has a control character between the terms of a heading, and an address takes none.
_IN_AN_ADDRESS = "|"


def _shelved(visit: Visit, entries: list[Entry]) -> dict[str, list[Brief]]:
    under = {e.key: first_under(visit.catalogue, e.heading, _UNDER_ONE_MARK) for e in entries if e.heading}
    shown = public_records(visit.catalogue, [number for numbers in under.values() for number in numbers])
    works = {work.number: work for work in briefs(visit.catalogue, shown)}
    return {key: [works[number] for number in numbers if number in works] for key, numbers in under.items()}


def browse(visit: Visit) -> Response:
    catalogue, index = visit.catalogue, visit.request.path_params.get("index", "author")
    if index not in _PARAMETERS:
        raise HTTPException(404, N_("There is no such page."))
    typed, size = visit.text("from")[:_LONGEST], _SHELF_MARKS if index == "shelf" else _HEADINGS
    at, before = (
        visit.parameters.get(name, "").replace(_IN_AN_ADDRESS, BETWEEN_TERMS) for name in ("at", "before")
    )
    key = at or (browsing.start_of(catalogue, index, typed) if typed else "")
    sought = key if typed else None
    # A shelf is opened a little before the mark, so that its neighbours on both sides are seen.
    if back := size if before else _BEFORE_THE_MARK if index == "shelf" and typed else 0:
        key = next((one.key for one in public_entries(catalogue, index, before or key, back, True)), key)
    found = public_entries(catalogue, index, key, size + 1)
    entries, first = found[:size], found[0].key if found else key

    def turned(name: str, key: str) -> str:
        return visit.url(f"/browse/{index}", **{name: key.replace(BETWEEN_TERMS, _IN_AN_ADDRESS)})

    return page(
        visit,
        "browse",
        index=index,
        indexes={name: INDEXES[name] for name in _PARAMETERS},
        parameter=_PARAMETERS[index],
        letters=ascii_uppercase,
        typed=typed,
        sought=sought,
        entries=entries,
        shelved=_shelved(visit, entries) if index == "shelf" else {},
        earlier=turned("before", first) if key and public_entries(catalogue, index, first, 1, True) else "",
        later=turned("at", found[size].key) if len(found) > size else "",
    )
