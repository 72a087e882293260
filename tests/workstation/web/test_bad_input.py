"""Seeded bad input at every route. None may give a 500, or an answer that is not well formed."""

import http.client
import json
import random
from urllib.parse import quote
from xml.etree import ElementTree

from tests.support import put
from tests.web_support import paths

NASTY = [
    b"", b" ", b"0", b"-1", b"1", b"9" * 25, b"9" * 5000, b"1e9", "²".encode(), b"\x00", b"a\x00b",
    b"\xff\xfe", b"\xed\xa0\x80", b"\xef\xbf\xbf", b"\x1b[2J\x1e\x1f", b"a\r\nSet-Cookie: x", b"<b>&\"']]>",
    b"{0}{x}%s", b"\\", b'"', b"(" * 400, b"(" * 19 + b"a" + b")" * 19, b"NOT " * 200 + b"a", b"*", b"[",
    "٣".encode(), b"?",
    b"*a*", b"a[b]*" * 40, b"a " * 450, b"../..", b"S1", b"#", b"--", "水".encode(), "́".encode(),
    b"year = 99999999999999999999", b"number > 999999999999999999", b"a W/99999999999999999999 b", b"245$=a",
    b"agua", b"title", b"2020-01-01", b"9999-12-31", b"oai_dc.999999999999.0.999999999", b"dc",
]  # fmt: skip
NAMES = [
    "q", "query", "author", "descriptor", "title", "from", "to", "until", "sort", "start", "limit", "page",
    "year", "type", "language", "subject", "branch", "like", "format", "lang", "at", "card", "pin", "next",
    "version", "operation", "startRecord", "maximumRecords", "recordSchema", "recordPacking",
    "sortKeys", "verb", "identifier", "metadataPrefix", "resumptionToken",
    "by", "about", "series", "shelf", "part_of", "order", "before", "id",
]  # fmt: skip
SOUND = {
    "/sru": ["query=agua", "version=1.1&operation=searchRetrieve&query=agua"],
    "/oai": [
        "verb=ListRecords",
        "verb=ListRecords&metadataPrefix=oai_dc",
        "verb=GetRecord&metadataPrefix=marc21",
    ],
}
CQL = """( ) ( ) and or not prox sortby = == <> < >= / all any adj within title dc.date rec.id dc.creator
dc.subject bath.isbn local.inventory local.shelf local.branch dc.language distance 1 99999999999999999999 agua
agua a* * ? "" "\\\\" "-" "*" "a b" "1 2" "--" "[a]" ² 水 >"""


def sender(web):
    """The client library would mend much of what is to be sent."""

    def send(method, target, body=None, headers=()):
        connection = http.client.HTTPConnection("127.0.0.1", web.base_url.port, timeout=60)
        connection.request(method, target, body, dict(headers))
        reply = connection.getresponse()
        content, kind = reply.read(), reply.headers.get_content_type()
        connection.close()
        assert reply.status < 500, (method, target[:300], body and body[:300], headers)
        assert "default-src 'none'" in reply.headers["content-security-policy"]
        if method != "HEAD" and kind.endswith(("xml", "json")):
            (json.loads if kind.endswith("json") else ElementTree.fromstring)(content)
        return reply.status

    return send


def test_every_route_withstands_bad_input(catalogue, web):
    put(catalogue, "100 1# $a <b>&\n245 00 $a Agua \x01\ufffe ]]>\n650 #4 $a Agua\n852 ## $p 1\n020 ## $a  ")
    send, chance = sender(web), random.Random(20)
    for nasty in NASTY:
        send("GET", chance.choice(paths(quote(nasty, safe=""), [quote(nasty, safe="")])))
        for start in ("/api/search?q", "/search?q", "/sru?query", f"/search?{chance.choice(NAMES)}"):
            send("GET", f"{start}={quote(nasty)}")
    for path in paths(10**30):
        send("GET", path)
    for path in paths(1, ["author", "shelf", "pdf", "bib"]):
        for _ in range(12):
            pairs = [
                f"{name}={quote(chance.choice(NASTY))}"
                for name in chance.choices(NAMES, k=chance.randint(1, 4))
            ]
            query = "&".join([chance.choice(SOUND.get(path, ["q=agua", ""])), *pairs])
            header = chance.choice(["Cookie", "Accept-Language", "Origin", "Referer", "X-Forwarded-For"])
            headers = {header: chance.choice(["\xff;q=x", "lang=\xff; =;", "http://[", "9" * 5000])}
            method = chance.choice(["GET", "GET", "GET", "POST", "POST", "HEAD", "PUT"])
            body = query.encode() + chance.choice([b"", b"\xff%"]) if method == "POST" else None
            send(method, path if body else f"{path}?{query}", body, headers)


def test_no_run_of_cql_tokens_breaks_the_search(catalogue, web):
    put(catalogue, "100 1# $a Agua, A.\n245 00 $a Agua\n650 #4 $a Agua")
    send, chance, tokens = sender(web), random.Random(20), CQL.split()
    for _ in range(150):
        send("GET", f"/sru?query={quote(' '.join(chance.choices(tokens, k=chance.randint(1, 7))))}")
    indexes = [token for token in tokens if "." in token or token == "title"]
    for _ in range(300):
        index, relation = (
            chance.choice(indexes),
            chance.choice(["=", "==", "<", "within", "all", "adj", "<>"]),
        )
        term = chance.choice(NASTY).replace(b'"', b"")[:300]
        send("GET", f"/sru?query={index}+{quote(relation)}+%22{quote(term)}%22")


def test_what_is_too_long_or_no_envelope_is_refused(web):
    send, xml = sender(web), {"Content-Type": "text/xml"}
    assert send("GET", "/sru?query=" + "a" * 9000) == 414
    assert send("POST", "/sru", b"a" * 20_000) == 413
    assert send("GET", "/api/search?" + "a=1&" * 200) == send("GET", "/api/search?q=" + "a" * 1001) == 400
    for body in (
        b"<a>" * 5000,
        b'<!DOCTYPE a [<!ENTITY e "x">]><a>&e;</a>',
        b'<?xml version="1.0" encoding="x"?>',
    ):
        assert send("POST", "/sru", body, xml) == 400
