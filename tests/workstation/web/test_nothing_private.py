"""Private text is planted in every private place, and looked for in every answer and with every search."""

import re
import subprocess

import pytest

from tests.support import judge, put
from tests.web_support import paths
from workstation.publishing.downloads import DOWNLOADS
from workstation.search.browsing import INDEXES
from workstation.store.catalogue import Catalogue

PLANTED = """001 c1
020 ## $a 9780802133908 $c zqprice
037 ## $b zqvendor $c zqcost
245 00 $a Visible title
365 ## $b zqtrade
500 ## $a Open note $9 zqlocal
541 1# $a zqdonor $h zqpaid
542 0# $a zqrights
561 0# $a zqowner
561 1# $a Former owner
583 ## $a zqaction
583 1# $a Rebound $k zqagent $x zqremark
590 ## $a Precio: zqcolumn
595 ## $a zqstaff
852 ## $b Main $p 77 $x zqcopy $x status: missing $x 952g: zqcarried $z Ask at the desk
856 40 $u https://example.org/text $x zqlink
866 ## $a v.1 $x zqrun
876 ## $a 1 $c zqitemcost $e zqsource
880 ## $6 541-01 $a zqscript
887 ## $a zqforeign
952 ## $a Main $p 78 $y BK $e zqseller $g zqbought $v zqreplace $x zqkoha $z Signed
952 ## $x zqother
999 ## $a zqnine
CAT ## $a zqcataloguer"""
SUPPRESSED = """100 1# $a Zqauthor, Ann
245 10 $a Visible zqsuppressed
650 #4 $a Zqsubject
490 0# $a Zqseries
852 ## $h zqshelf
942 ## $n 1"""
SECRETS = [word for word in f"{PLANTED} {SUPPRESSED}".lower().replace(",", "").split() if word[:2] == "zq"]


@pytest.fixture
def planted(catalogue_path, web):
    with Catalogue.open(catalogue_path, operator="zqoperator") as catalogue:
        put(catalogue, PLANTED, SUPPRESSED + "\n773 0# $t Visible title $w c1")
    return web


def test_no_route_shows_it(planted):
    kinds = [*DOWNLOADS, *INDEXES]
    everywhere = [path for number in (1, 2) for path in paths(number, kinds)]
    addresses = [f"{path}{query}" for path in everywhere for query in ("", "?q=visible", "?like=1&part_of=1")]
    addresses += [f"/unapi?id={number}&format={one.name}" for number in (1, 2) for one in DOWNLOADS.values()]
    addresses += [f"/sru?query=visible&recordSchema={schema}" for schema in ("marcxml", "dc")]
    addresses += [f"/oai?verb=ListRecords&metadataPrefix={prefix}" for prefix in ("marc21", "oai_dc")]
    answers = {address: planted.get(address).content.lower() for address in addresses}
    assert [address for address, answer in answers.items() if b"zq" in answer] == []
    pages = ("/record/1", "/record/1.mrc", "/search?q=visible", "/bibliography.ris?q=visible", "/new.atom")
    for address in (*addresses[-4:], "/api/records/1?q=visible", "/api/search?q=visible", *pages):
        assert b"visible title" in re.sub(rb"</?mark>", b"", answers[address]), address
    for public in (b"former owner", b"rebound", b"ask at the desk", b"signed", b"status: missing"):
        assert public in answers[addresses[-2]]


def test_the_printed_bibliography_does_not_show_it(planted):
    pdf = planted.get("/bibliography.pdf?q=visible").content
    text = subprocess.run([judge("pdftotext"), "-", "-"], input=pdf, capture_output=True).stdout.lower()
    assert b"visible title" in text
    assert b"zq" not in text


def test_no_search_finds_it(planted):
    def total(query):
        return planted.get("/api/search", params={"q": query}).json()["total"]

    tags = [line[:3] for line in PLANTED.split("\n") if line[0].isdigit()]
    assert [secret for secret in SECRETS if total(secret) or total(f"notes = {secret}")] == []
    assert [tag for tag in tags if total(f"{tag} = zq*") or total(f"{tag}$x = zq*")] == []
    assert total("any = zq*") == total("852 = (zqcopy NEAR status)") == total("number = 2") == 0
    assert total("visible AND NOT 541 = zqdonor") == total("visible AND NOT 541 = nobody") == 1
    assert total("852 = desk") == total("001 = c1") == total("former owner") == total("") == 1


def test_a_suppressed_record_is_gone_for_the_public_but_not_for_the_staff(planted, asiento):
    assert planted.get("/api/records/2").status_code == 404
    assert planted.get("/oai?verb=ListIdentifiers&metadataPrefix=oai_dc").text.count('"deleted"') == 1
    for query in ("zqsuppressed", "541 = zqdonor"):
        assert "Visible" in asiento("search", query).out


def test_no_respelling_gives_it_away(planted):
    for secret in SECRETS:
        for path in ("/api/search", "/search"):
            slip = f"{secret[:2]}w{secret[2:]}"
            assert secret not in planted.get(path, params={"q": f"visible {slip}"}).text.lower()


@pytest.mark.parametrize(
    "query",
    [
        "zqdonor",
        "visible zqdonor",
        "notes = zqowner",
        'notes = "precio zqcolumn"',
        "zqcol*",
        "zq?olumn",
        "precio NEAR zqcolumn",
        "zqstaff OR zqnothing",
    ],
)
def test_the_staff_find_a_hidden_note_by_its_words(planted, asiento, query):
    assert "Visible title" in asiento("search", query).out
    assert "Visible title" in asiento("search", "--rank", "zqdonor").out
    assert "Visible title" not in asiento("search", f"visible AND NOT ({query})").out
    assert planted.get("/api/search", params={"q": f"number = 1 AND ({query})"}).json()["total"] == 0


def test_a_hidden_note_stays_apart_from_other_fields(planted, asiento):
    for query in ("title = zqdonor", '"zqdonor zqrights"', '"#x_zqdonor"', "notes IS EMPTY AND number = 1"):
        assert "Visible title" not in asiento("search", f"number = 1 AND {query}").out
    assert planted.get("/api/search", params={"q": "#x_zqdonor"}).json()["total"] == 0
