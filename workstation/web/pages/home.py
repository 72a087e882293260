"""The first page, the new arrivals with their feed, and the help."""

from datetime import date

from starlette.responses import PlainTextResponse, Response

from workstation.publishing.reading_lists import count_published, new_arrivals
from workstation.record import summary
from workstation.record.citation import citation
from workstation.web.pages.rendering import page, site_name, templates
from workstation.web.pages.works import briefs, title_of
from workstation.web.visit import Visit

_ON_THE_FIRST_PAGE, _NEW = 6, 50
_ENDLESS = ("/search", "/advanced", "/bibliography", "/account", "/unapi", "/browse/*from=")


def home(visit: Visit) -> Response:
    newest = [shown for shown, _day in new_arrivals(visit.catalogue, _ON_THE_FIRST_PAGE)]
    return page(visit, "home", total=count_published(visit.catalogue), works=briefs(visit.catalogue, newest))


def arrivals(visit: Visit) -> Response:
    newest = new_arrivals(visit.catalogue, _NEW)
    works = briefs(visit.catalogue, [shown for shown, _day in newest])
    days: dict[str, list[object]] = {}
    for (_shown, day), work in zip(newest, works, strict=True):
        days.setdefault(day, []).append(work)
    return page(visit, "new", days=days)


def feed(visit: Visit) -> Response:
    entries = [
        {
            "address": visit.absolute(f"/record/{shown.number}"),
            "title": title_of(shown.record),
            "authors": summary.authors(shown.record),
            "summary": " ".join(filter(None, (citation(shown.record), summary.abstract(shown.record)))),
            "day": day,
        }
        for shown, day in new_arrivals(visit.catalogue, _NEW)
    ]
    updated = entries[0]["day"] if entries else date.today().isoformat()
    template = templates().get_template("feed.xml")
    xml = template.render(visit=visit, library=site_name(visit), entries=entries, updated=updated)
    return Response(xml, 200, {"Vary": "Accept-Language, Cookie"}, "application/atom+xml; charset=utf-8")


def help_page(visit: Visit) -> Response:
    return page(visit, "help")


def robots(visit: Visit) -> Response:
    """Records may be indexed. Searches lead to further searches without end."""
    rules = "".join(f"Disallow: {visit.site.base_path}{path}\n" for path in _ENDLESS)
    return PlainTextResponse(f"User-agent: *\n{rules}")
