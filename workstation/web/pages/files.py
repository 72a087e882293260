"""A record as a file, by its own address or through unAPI, which is how Zotero finds it."""

from starlette.exceptions import HTTPException
from starlette.responses import Response

from workstation.language import N_
from workstation.publishing.downloads import DOWNLOADS, as_file
from workstation.publishing.view import public_record
from workstation.store.stored import Stored
from workstation.web.pages.rendering import templates
from workstation.web.visit import Visit, whole_number


def record_named(visit: Visit, number: str) -> Stored:
    if shown := public_record(visit.catalogue, whole_number(number) or 0):
        return shown
    raise HTTPException(404, N_("The catalogue has no such record."))


def attachment(content: bytes, name: str, media_type: str, disposition: str = "attachment") -> Response:
    charset = "" if media_type in ("application/pdf", "application/marc") else "; charset=utf-8"
    headers = {"Content-Disposition": f'{disposition}; filename="{name}"', "X-Robots-Tag": "noindex"}
    return Response(content, 200, headers, media_type + charset)


def _file(shown: Stored, ending: str) -> Response:
    download = DOWNLOADS[ending]
    return attachment(as_file([shown], download), f"{shown.number}.{ending}", download.media_type)


def record_file(visit: Visit) -> Response:
    if (ending := visit.request.path_params["ending"]) not in DOWNLOADS:
        raise HTTPException(404, N_("There is no such page."))
    return _file(record_named(visit, visit.request.path_params["number"]), ending)


def unapi(visit: Visit) -> Response:
    shown = record_named(visit, visit.text("id")) if visit.text("id") else None
    if not (shown and visit.text("format")):
        formats = templates().get_template("unapi.xml").render(shown=shown, downloads=DOWNLOADS.values())
        return Response(formats, 300 if shown else 200, media_type="application/xml")
    for ending, download in DOWNLOADS.items():
        if download.name == visit.text("format"):
            return _file(shown, ending)
    raise HTTPException(406, N_("The record is not offered in that format."))
