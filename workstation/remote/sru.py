"""Searching another library's catalogue over SRU, for copy cataloguing."""

import html
import re
import threading
import time
from concurrent.futures import Future
from contextvars import copy_context
from dataclasses import dataclass
from http.client import HTTPException
from typing import Any
from urllib import request
from urllib.error import HTTPError
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from workstation.errors import AsientoError
from workstation.formats.decoding import encodings
from workstation.formats.marc.marcxml import records_in
from workstation.formats.source import MEGABYTE
from workstation.language import _
from workstation.record import summary
from workstation.record.copies import copy_places
from workstation.record.marc import Field, Record
from workstation.record.text import nfc, trim
from workstation.store.documents.servers import Server

PAGE = 10
PATIENCE_SECONDS = 20.0
LONGEST_REPLY = 8 * MEGABYTE


@dataclass(frozen=True, slots=True)
class Wanted:
    isbn: str = ""
    title: str = ""
    author: str = ""

    @classmethod
    def like(cls, record: Record) -> "Wanted":
        """What is known of a half-keyed record. Libraries differ on subtitles and given names."""
        surname = next(iter(summary.authors(record)), "").partition(",")[0]
        return cls(record.value("020", "a").partition(" ")[0], trim(record.value("245", "a")), surname)


@dataclass(frozen=True, slots=True)
class Page:
    total: int
    start: int
    """The position of the first record, counted from 1."""
    records: tuple[Record, ...]
    problems: tuple[str, ...]
    """Why some records of the page are missing."""
    next_start: int | None


def check_server(server: Server) -> None:
    try:
        parts = urlsplit(server.url)
        usable = parts.scheme in ("http", "https") and parts.hostname and parts.port != 0
    except ValueError:
        usable = False
    if not usable or re.search(r"\s", server.url):
        raise AsientoError(_("The address must look like https://host/database."))
    for index in (server.isbn_index, server.title_index, server.author_index):
        if not re.fullmatch(r"[\w.-]+", index):
            raise AsientoError(_("“{name}” is not an index name, such as dc.title.").format(name=index))


def cql(server: Server, wanted: Wanted) -> str:
    """An ISBN is enough. Otherwise each word is a clause, since not every server knows `all`."""
    if isbn := re.sub(r"[^\dX]", "", wanted.isbn.upper()):
        return f'{server.isbn_index}="{isbn}"'
    asked = ((server.title_index, wanted.title), (server.author_index, wanted.author))
    clauses = [
        f'{index}="{word}"' for index, text in asked for word in re.findall(r"\w+(?:'\w+)*", nfc(text))[:12]
    ]
    if not clauses:
        raise AsientoError(_("Type an ISBN, a title or an author."))
    return " and ".join(clauses)


def search(server: Server, wanted: Wanted, start: int = 1, patience: float = PATIENCE_SECONDS) -> Page:
    check_server(server)
    parts = urlsplit(server.url)
    parameters = {
        "version": "1.1",
        "recordSchema": "marcxml",
        **dict(parse_qsl(parts.query)),
        "operation": "searchRetrieve",
        "query": cql(server, wanted),
        "startRecord": start,
        "maximumRecords": PAGE,
    }
    url = parts._replace(
        path=quote(parts.path, "/%~:"), query=urlencode(parameters, quote_via=quote), fragment=""
    )
    data = _fetched_in_time(server, url.geturl(), patience)
    encoding = encodings.UTF8 if encodings.is_mostly_utf8(data) else encodings.WINDOWS
    return _page(server, encodings.decode(data, encoding), start)


def _fetched_in_time(server: Server, url: str, patience: float) -> bytes:
    """A socket's time-out covers neither the name look-up nor a reply that drips, so the wait has its own."""
    reply: Future[bytes] = Future()

    def work() -> None:
        try:
            reply.set_result(_fetched(server, url, patience))
        except Exception as error:
            reply.set_exception(error)

    threading.Thread(target=copy_context().run, args=[work], daemon=True).start()
    try:
        return reply.result(patience)
    except (OSError, HTTPException, ValueError) as error:
        reason = getattr(error, "reason", error)
        if isinstance(reason, TimeoutError):
            message = _("{server} did not answer within {seconds} seconds.")
            raise AsientoError(message.format(server=server.name, seconds=f"{patience:g}")) from error
        message = _("Cannot reach {server}: {reason}.")
        why = getattr(reason, "strerror", None) or reason
        raise AsientoError(message.format(server=server.name, reason=why)) from error


class _SameHost(request.HTTPRedirectHandler):
    """Only the server that the library chose is ever contacted."""

    def redirect_request(self, req: Any, fp: Any, code: int, msg: str, headers: Any, newurl: str) -> Any:
        old, new = urlsplit(req.full_url), urlsplit(newurl)
        to_https = (old.scheme, new.scheme, old.hostname, new.port) == ("http", "https", new.hostname, None)
        if old[:2] != new[:2] and not to_https:
            fp.close()
            raise AsientoError(
                _("The server points to {url}. If you trust that address, set it up instead.").format(
                    url=new._replace(query="").geturl()
                )
            )
        return super().redirect_request(req, fp, code, msg, headers, newurl)


def _fetched(server: Server, url: str, patience: float) -> bytes:
    deadline = time.monotonic() + patience
    local = urlsplit(url).hostname in ("localhost", "127.0.0.1", "::1")
    opener = request.build_opener(_SameHost, request.ProxyHandler({} if local else None))
    try:
        response = opener.open(request.Request(url, headers={"User-Agent": "Asiento"}), timeout=patience)
    except HTTPError as error:
        with error:
            # Some servers send their diagnostic with an error status.
            if b"diagnostic" in (body := error.read(100_000)):
                return body
        message = _("{server} answered with the HTTP error {status}. Check its address.")
        raise AsientoError(message.format(server=server.name, status=error.code)) from error
    data = bytearray()
    with response:
        while block := response.read1(1 << 16):
            data += block
            if time.monotonic() > deadline:
                raise TimeoutError
            if len(data) > LONGEST_REPLY:
                message = _("{server} sent more than {size} MB, so its reply was dropped.")
                raise AsientoError(message.format(server=server.name, size=LONGEST_REPLY // MEGABYTE))
    return bytes(data)


def _texts(name: str, xml: str) -> list[str]:
    found = re.findall(rf"<(?:[\w.-]{{1,40}}:)?{name}(?:\s[^<>]*)?>([^<]*)<", xml)
    return [html.unescape(text).strip()[:200] for text in found]


def _diagnostics(xml: str) -> list[str]:
    parts = re.split(r"<(?:[\w.-]{1,40}:)?diagnostic(?=[\s>])", xml)[1 : PAGE + 2]
    said = (
        (_texts("message", part) or _texts("uri", part))[:1] + _texts("details", part)[:1] for part in parts
    )
    return list(dict.fromkeys(": ".join(filter(None, words)) for words in said))


def _page(server: Server, xml: str, start: int) -> Page:
    diagnostics = _diagnostics(xml)
    counts = [int(text) for text in _texts("numberOfRecords", xml) if re.fullmatch("[0-9]{1,12}", text)]
    outcomes = list(records_in(xml))
    records = tuple(outcome for outcome in outcomes if isinstance(outcome, Record))
    if diagnostics and not outcomes:
        message = _("{server} refused the search: {reason}")
        raise AsientoError(message.format(server=server.name, reason="; ".join(diagnostics)))
    if not counts:
        raise AsientoError(_("{server} did not answer in SRU. Check its address.").format(server=server.name))
    problems = diagnostics or [str(outcome.reason) for outcome in outcomes if not isinstance(outcome, Record)]
    if "searchRetrieveResponse>" not in xml[-200:]:
        problems.append(_("The reply is cut short."))
    following = start + len(outcomes)
    more = following if outcomes and following <= counts[0] else None
    return Page(counts[0], start, records, tuple(dict.fromkeys(problems)), more)


def adopted(found: Record, current: Record) -> Record:
    """The other library's description, with our own copies and call number instead of theirs."""
    number, agency = found.value("001").strip(), found.value("003").strip()
    theirs = ("001", "003", "005", "099", "850", "852")
    kept = [field for field in found.fields if field.tag not in theirs and field.tag < "900"]
    ours = [current.fields[place] for place in copy_places(current)] + current.all("001", "003", "099")
    origin = Field.data("035", "  ", [("a", f"({agency}){number}")])
    if number and agency and origin not in kept:
        ours.append(origin)
    return found.with_fields(kept).adding(*ours)
