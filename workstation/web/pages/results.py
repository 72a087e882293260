"""Searching: the form, the list of results with its narrowings, and that list as a file."""

from starlette.exceptions import HTTPException
from starlette.responses import Response

from workstation.errors import AsientoError
from workstation.language import N_, _, format_count
from workstation.publishing import downloads
from workstation.publishing.downloads import DOWNLOADS, MOST_IN_A_FILE
from workstation.publishing.searching import public_answer
from workstation.publishing.view import public_records
from workstation.record.summary import DOCUMENT_TYPES
from workstation.record.text import fold, words
from workstation.search.display import records_found
from workstation.search.facets import facets
from workstation.search.highlighting import Highlighter
from workstation.search.query_text import written
from workstation.web.handlers import is_visitors_fault
from workstation.web.pages.asked import LABELS, TYPED, Asked
from workstation.web.pages.files import attachment
from workstation.web.pages.memory import memory
from workstation.web.pages.rendering import page
from workstation.web.pages.works import briefs
from workstation.web.visit import Visit

_PER_PAGE = 20
_MOST_PAGES = 100
# Counting takes as long as the hits are many. Beyond this it waits until a reader asks.
_COUNTED_UNASKED = 20_000


def form(visit: Visit) -> Response:
    return page(visit, "advanced", asked=Asked(visit), types=DOCUMENT_TYPES)


def search(visit: Visit) -> Response:
    catalogue, asked = visit.catalogue, Asked(visit)
    number = visit.number("page", 1, 1, _MOST_PAGES)
    try:
        found = public_answer(catalogue, asked.request(), number * _PER_PAGE)
    except AsientoError as error:
        if not is_visitors_fault(visit, error):
            raise
        plainly = " ".join(words(asked["q"]))
        retry = asked.address(q=plainly) if plainly and plainly != asked["q"] else ""
        return page(
            visit, "not_understood", 400, asked=asked, message=str(error).partition("\n")[0], retry=retry
        )
    results = found.results
    if not results.total:
        offered = [(one.text, visit.url("/search", q=written(one.query))) for one in found.suggestions]
        response = page(visit, "nothing", asked=asked, suggestions=offered)
        if asked.given.keys() & set(TYPED):
            memory(visit).failed_searches.note(asked["q"] if list(asked.given) == ["q"] else asked.in_words())
        return response
    pages = (results.total - 1) // _PER_PAGE + 1
    number = min(number, pages)
    skipped = (number - 1) * _PER_PAGE
    counted = results.total <= _COUNTED_UNASKED or bool(visit.text("narrow"))
    return page(
        visit,
        "results",
        asked=asked,
        total=results.total,
        notes=results.notes,
        works=briefs(catalogue, public_records(catalogue, found.first[skipped:]), Highlighter(results.query)),
        facets=facets(catalogue, results) if counted else None,
        labels=LABELS,
        start=skipped + 1,
        number=number,
        pages=pages,
        last=min(pages, _MOST_PAGES),
        most_in_a_file=MOST_IN_A_FILE,
    )


def bibliography(visit: Visit) -> Response:
    catalogue, asked, ending = visit.catalogue, Asked(visit), visit.request.path_params["ending"]
    if ending not in ("pdf", *DOWNLOADS):
        raise HTTPException(404, N_("There is no such page."))
    found = public_answer(catalogue, asked.request(), MOST_IN_A_FILE)
    name = f"{fold(_('Bibliography'))}.{ending}"
    if ending in DOWNLOADS:
        content = downloads.as_file(public_records(catalogue, found.first), DOWNLOADS[ending])
        return attachment(content, name, DOWNLOADS[ending].media_type)
    count = records_found(found.results.total)
    if found.results.total > len(found.first):
        count = _("the first {count} of {total}").format(count=format_count(len(found.first)), total=count)
    description = " · ".join(filter(None, (asked.in_words(), count)))
    content = downloads.bibliography(catalogue, found.first, description, asked.order or "author")
    return attachment(content, name, "application/pdf", "inline")
