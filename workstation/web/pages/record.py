"""The page of one record."""

from collections.abc import Iterator
from typing import NamedTuple

from starlette.responses import RedirectResponse, Response

from workstation.language import N_, _
from workstation.publishing.downloads import DOWNLOADS
from workstation.publishing.reading_lists import first_under, neighbours
from workstation.publishing.view import public_surroundings
from workstation.record import summary
from workstation.record.citation import cite, closed
from workstation.record.copies import ON_ORDER, Copy, copies
from workstation.record.headings import AUTHOR_TAGS, SERIES_TAGS, heading_of
from workstation.record.marc import Record
from workstation.record.text import signed_words, trim
from workstation.search.display import form_name, marc_rows, short_rows, titles
from workstation.search.query_text import written
from workstation.search.related import Surroundings
from workstation.store.query import Words
from workstation.store.stored import Stored
from workstation.web.pages.files import record_named
from workstation.web.pages.rendering import page
from workstation.web.pages.works import Standing, briefs, kind_of, standing_of, title_of, web_links
from workstation.web.visit import Visit

_RELATED = 5
_FEW_COPIES = 8
_MOST_LINKED = 20
_TRACED_SERIES = tuple(tag for tag in SERIES_TAGS if tag != "490")
_LINKED_TITLES = {
    "780": N_("Earlier title"),
    "785": N_("Later title"),
    "765": N_("Translation of"),
    "767": N_("Translated as"),
    "775": N_("Other edition"),
    "770": N_("Supplement"),
    "772": N_("Supplement to"),
    "787": N_("Related work"),
}
# The rows of the short display that have no better place on the page.
_DETAILS = (
    N_("Edition"), N_("In"), N_("Published"), N_("Description"), N_("Other titles"), N_("Notes"),
    "ISBN", "ISSN", N_("Type"),
)  # fmt: skip


class CopyRow(NamedTuple):
    copy: Copy
    branch: str
    call_number: str
    form: str
    standing: Standing


def _rows_by_label(record: Record, number: int, around: Surroundings) -> dict[str, list[str]]:
    rows: dict[str, list[str]] = {}
    label = ""
    for row in short_rows(record, number, around):
        rows.setdefault(label := row.label or label, []).append(row.text)
    return rows


def _copy_rows(record: Record, around: Surroundings) -> list[CopyRow]:
    return [
        CopyRow(
            copy,
            around.branch(copy.branch),
            copy.call_number or summary.call_number(record),
            form_name(copy.form),
            standing_of(copy, (around.away or {}).get(position)),
        )
        for position, copy in enumerate(copies(record))
        if copy.status != "withdrawn"
    ]


def _headings(record: Record, tags: tuple[str, ...], code: str) -> dict[str, str]:
    """Each with what one of its subfields adds: an author's role, or the volume in a series."""
    found: dict[str, str] = {}
    for field in record.all(*tags):
        if heading := heading_of(field):
            is_meeting = field.tag in ("111", "711")
            found.setdefault(heading.text, trim(field.get("j" if is_meeting else code)))
    return found


def _linked_titles(visit: Visit, shown: Stored) -> Iterator[tuple[str, str, str]]:
    """Each with its label and, if the library has another work of that title, the search for it."""
    for field in shown.record.all(*_LINKED_TITLES)[:_MOST_LINKED]:
        if typed := tuple(signed_words(title := trim(field.get("t") or field.get("s")))):
            query = Words("title", typed)
            is_held = set(first_under(visit.catalogue, query, 2)) - {shown.number}
            address = visit.url("/search", q=written(query)) if is_held else ""
            yield _(_LINKED_TITLES[field.tag]), title, address


def _citation_tags(record: Record) -> Iterator[tuple[str, str]]:
    """Those that Google Scholar and reference managers read."""
    imprint, host = summary.imprint(record), record.first("773")
    yield "title", summary.title(record)
    yield from (("author", name) for name in cite(record).authors)
    yield "publication_date", str(summary.year(record) or "")
    yield "publisher", trim(imprint.get("b")) if imprint else ""
    yield "isbn", record.value("020", "a").partition(" ")[0]
    yield "issn", record.value("022", "a") or record.value("773", "x")
    if host:
        yield (
            "journal_title" if summary.document_type(record) == "article" else "inbook_title",
            trim(host.get("t")),
        )


def record_page(visit: Visit) -> Response:
    asked = visit.request.path_params["number"]
    shown = record_named(visit, asked)
    if str(shown.number) != asked:
        # A merge can be undone, and a browser would never ask again.
        return RedirectResponse(visit.url(f"/record/{shown.number}"), 301, {"Cache-Control": "no-cache"})
    catalogue, record = visit.catalogue, shown.record
    around = public_surroundings(catalogue, shown)
    rows, held, title = (
        _rows_by_label(record, shown.number, around),
        _copy_rows(record, around),
        title_of(record),
    )
    main, colon, rest = title.partition(" : ")
    relatives = {one.number for one in (*around.wholes, *around.first_parts)}
    similar = [one for one in neighbours(catalogue, shown, _RELATED) if one.number not in relatives]
    return page(
        visit,
        "record",
        number=shown.number,
        title=title,
        main_title=main,
        subtitle=rest if colon else "",
        own_script=titles(record)[1:],
        kind=kind_of(record),
        year=summary.year(record),
        authors=_headings(record, AUTHOR_TAGS, "e"),
        series=_headings(record, _TRACED_SERIES, "v") or _headings(record, SERIES_TAGS, "v"),
        descriptors=summary.descriptors(record),
        abstract=summary.abstract(record),
        details=[(_(label), rows[_(label)]) for label in _DETAILS if _(label) in rows],
        call_number=summary.call_number(record),
        copies=held,
        copies_in_sight=_FEW_COPIES if len(held) > 2 * _FEW_COPIES else len(held),
        can_be_reserved=any(row.standing.tone != "none" or row.copy.status == ON_ORDER for row in held),
        holdings=rows.get(_("Holdings"), []),
        links=web_links(record),
        wholes=briefs(catalogue, around.wholes),
        parts=briefs(catalogue, around.first_parts),
        part_count=len(around.parts),
        linked_titles=list(dict.fromkeys(_linked_titles(visit, shown))),
        similar=briefs(catalogue, similar),
        cited=cite(record),
        closed=closed,
        tags=[tag for tag in _citation_tags(record) if tag[1]],
        downloads=DOWNLOADS,
        marc=marc_rows(record),
    )
