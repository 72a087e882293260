"""Searching another library's catalogue over SRU."""

import html
import re
import time
from base64 import b64encode
from typing import Any
from urllib import request
from urllib.error import HTTPError
from urllib.parse import parse_qsl, quote, urlencode, urlsplit

from workstation.errors import AsientoError
from workstation.language import _
from workstation.remote.addresses import Address
from workstation.remote.asking import PAGE, Page, PassingError, Wanted, check_reply, refusal
from workstation.remote.replies import read_reply, text_of
from workstation.store.documents.servers import Server

_PASSING_STATUSES = (429, 500, 502, 503, 504)
_BUSY = re.compile(r"info:srw/diagnostic/1/2\s*<")


def cql(server: Server, wanted: Wanted) -> str:
    """An index may name its own relation, as in `bib.title all`; otherwise it is `=`."""
    operator, terms = wanted.terms()
    indexes = {"isbn": server.isbn_index, "title": server.title_index, "author": server.author_index}
    return f" {operator} ".join(
        f'{indexes[index]}{" " if " " in indexes[index] else "="}"{term}"' for index, term in terms
    )


def search(server: Server, address: Address, wanted: Wanted, start: int, deadline: float) -> Page:
    parts = address.parts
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
    headers = {"User-Agent": "Asiento"}
    if address.user:
        headers["Authorization"] = (
            "Basic " + b64encode(f"{address.user}:{address.password}".encode()).decode()
        )
    return _page(
        server, text_of(_fetched(server, request.Request(url.geturl(), headers=headers), deadline)), start
    )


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


def _fetched(server: Server, asked: request.Request, deadline: float) -> bytes:
    local = urlsplit(asked.full_url).hostname in ("localhost", "127.0.0.1", "::1")
    opener = request.build_opener(_SameHost, request.ProxyHandler({} if local else None))
    try:
        response = opener.open(asked, timeout=max(deadline - time.monotonic(), 0.01))
    except HTTPError as error:
        with error:
            # Some servers send their diagnostic with an error status.
            if b"diagnostic" in (body := error.read(100_000)):
                return body
        message = _("{server} answered with the HTTP error {status}. Check its address.")
        if error.code in (401, 403):
            message = _(
                "{server} did not let us in. If it needs a password, write user:password@ before its host."
            )
        kind = PassingError if error.code in _PASSING_STATUSES else AsientoError
        raise kind(message.format(server=server.name, status=error.code)) from error
    data = bytearray()
    with response:
        while block := response.read1(1 << 16):
            data += block
            check_reply(server, len(data), deadline)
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
    records, lost = read_reply(xml)
    if diagnostics and not (records or lost):
        raise refusal(server, "; ".join(diagnostics), passing=bool(_BUSY.search(xml)))
    if not counts:
        raise AsientoError(_("{server} did not answer in SRU. Check its address.").format(server=server.name))
    problems = diagnostics or lost[:]
    if "searchRetrieveResponse>" not in xml[-200:]:
        problems.append(_("The reply is cut short."))
    return Page.of(counts[0], start, len(records) + len(lost), records, problems)
