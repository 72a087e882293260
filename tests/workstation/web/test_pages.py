"""The pages that need no account, over HTTP."""

import re
import shutil
import subprocess
from datetime import date
from io import BytesIO
from xml.etree import ElementTree

import pymarc
import pytest
from jinja2 import nodes

from tests.pages_support import (
    ALEPH,
    LABYRINTHS,
    MARKED_UP,
    MARKUP,
    SUPPRESSED,
    THESIS,
    Seen,
    open_web_library,
)
from tests.support import ROOT, put
from tests.web_support import served
from tests.workstation.web.template_messages import parsed_templates, template_messages
from workstation.acquisitions import funds, ordering, parties, receiving
from workstation.acquisitions.ordering import Order
from workstation.acquisitions.parties import Supplier
from workstation.commands.sample import make_sample
from workstation.language import translations
from workstation.publishing import failed_searches
from workstation.search import facets
from workstation.web.pages import results

ATOM = "{http://www.w3.org/2005/Atom}"
PUBLIC = (
    "/", "/new", "/help", "/advanced", "/search", "/search?q=cuentos", "/search?q=marcado", "/search?q=zzqq",
    "/browse/author", "/browse/descriptor", "/browse/series", "/browse/shelf", "/account/sign-in", "/nowhere",
    f"/record/{ALEPH}", f"/record/{THESIS}", f"/record/{MARKED_UP}", f"/search?like={ALEPH}",
)  # fmt: skip


@pytest.fixture
def library(catalogue):
    return open_web_library(catalogue)


@pytest.fixture
def see(library, web):
    def seen(path, status=200, **options):
        response = web.get(path, **options)
        assert response.status_code == status
        return Seen(response)

    return seen


def test_every_message_of_the_templates_is_in_spanish():
    messages = set(template_messages())
    assert "Where to find it" in messages
    assert messages - translations("es").keys() == set()


def test_no_template_has_words_outside_a_message_or_turns_escaping_off():
    loose = set()
    for name, tree in parsed_templates():
        written = "".join(f"{data.data} " for data in tree.find_all(nodes.TemplateData))
        loose |= set(re.findall(r"[^\W\d]{3,}", re.sub(r"<[^>]*>", "", written)))
        assert "safe" not in [one.name for one in tree.find_all(nodes.Filter)], name
    assert loose <= {"Español", "English", "RIS", "BibTeX", "hreflang"}


def test_a_long_list_of_copies_is_folded_so_that_the_rest_of_the_page_is_in_reach(library, web):
    copies = "".join(f"\n852 ## $b CEN $p C{number}" for number in range(1, 41))
    (number,) = put(library, f"245 00 $a Calculadora.{copies}")
    in_sight, folded, *_marc = web.get(f"/record/{number}").text.split("<details")
    assert re.findall(r">C(\d+)<", in_sight + folded) == [str(number) for number in range(1, 41)]
    assert ">C9<" not in in_sight
    assert "32 more copies" in folded
    assert "more copies" not in web.get("/record/3").text


def test_the_box_forgives_and_says_what_it_assumed(see):
    page = see("/search?q=aleph+borjes")
    assert page.records == [ALEPH]
    assert "borjes → borges" in page.text


def test_the_form_joins_date_author_and_descriptor(see):
    assert see("/search?author=borges&descriptor=cuentos+argentinos&from=1950&to=&q=").records == [LABYRINTHS]
    assert "The range runs backwards" in see("/search?from=1990&to=1950", 400).text


def test_each_narrowing_leaves_as_many_as_it_said(see):
    offers = [(text, address) for text, address in see("/search?q=cuentos").links if "cuentos&" in address]
    counted = [(text, address) for text, address in offers if text[-1].isdigit()]
    kinds = {re.search(r"&(\w+)=", address)[1] for _text, address in counted}
    assert kinds == {"year", "type", "language", "subject", "branch"}
    for text, address in counted:
        narrowed = see(address)
        assert len(narrowed.records) == int(text.split()[-1]) < 3
        assert narrowed.link("Search without") == "/search?q=cuentos"


@pytest.mark.parametrize("few", [10, 1000])
def test_counts_are_exact_from_a_sample_and_pages_miss_nothing(catalogue, web, monkeypatch, few):
    monkeypatch.setattr(facets, "_FEW", few)
    put(
        catalogue,
        *(f"245 00 $a Río {n}.\n260 ## $c {1900 + n // 2}.\n650 #4 $a T{n % 7}." for n in range(130)),
    )
    page = Seen(web.get("/search?q=rio"))
    assert "T0 19" in page.text and "1960–1969 10" in page.text
    numbers = page.records
    while "Next page" in page.text:
        page = Seen(web.get(page.link("Next page")))
        numbers += page.records
    assert sorted(numbers) == list(range(1, 131))
    assert Seen(web.get("/search?q=rio&page=99")).records == page.records


def test_a_work_in_two_languages_is_counted_under_both(library, see):
    put(
        library,
        "008 260105s1990    xxu           000 0 eng d\n041 0# $a eng $a spa\n245 00 $a Cuentos bilingües.",
    )
    assert len(see(see("/search?q=cuentos").link("Spanish 3")).records) == 3


def test_a_second_branch_narrows_further(library, see):
    both = see(see("/search?branch=SUR").link("Central 1"))
    assert both.records == [3]


def test_an_earlier_title_is_a_link_only_if_the_library_has_it(catalogue, web):
    put(catalogue, "245 00 $a Anales.", "245 00 $a Revista.\n780 00 $t Anales\n785 00 $t Nueva revista")
    page = Seen(web.get("/record/2"))
    assert Seen(web.get(page.link("Anales"))).records == [1]
    assert "Later titleNueva revista" in page.text and "Nueva revista" not in dict(page.links)


def test_very_many_hits_are_counted_only_when_a_reader_asks(see, monkeypatch):
    monkeypatch.setattr(results, "_COUNTED_UNASKED", 2)
    assert "Thesis 1" not in (page := see("/search?q=cuentos")).text
    assert "Thesis 1" in see(page.link("Narrow the results")).text


def test_a_search_that_finds_nothing_offers_one_that_does(see):
    page = see("/search?q=zzqq&author=borges")
    assert sorted(see(page.link("No record has “zzqq”")).records) == [ALEPH, LABYRINTHS]
    assert see(see('/search?q="aleph', 400).link("Search for the words alone")).records == [ALEPH]


def test_failed_searches_are_counted_with_nothing_of_the_visitor(library, catalogue_path):
    with served(catalogue_path) as web:
        for path in ("q=Zzqq", "q=zzqq", "author=nobody", "q=aleph", "year=1200"):
            web.get(f"/search?{path}")
    today = date.today().isoformat()
    assert failed_searches.every(library) == [("Zzqq", 2, today), ("Author: nobody", 1, today)]


def test_a_catalogue_that_cannot_be_written_counts_nothing_and_offers_no_account(library, catalogue_path):
    with served(catalogue_path, read_only=True) as web:
        assert "My account" not in web.get("/search?q=zzqq").raise_for_status().text
        assert web.get("/account/sign-in").status_code == 404
    assert failed_searches.every(library) == []


def test_a_record_has_its_copies_and_its_headings_lead_to_searches(see):
    page = see(f"/record/{ALEPH}")
    assert "863 BOR 201 On the shelf" in page.text and "Central" in page.text
    assert "Borges, Jorge Luis. El Aleph : cuentos. Buenos Aires : Losada, 1949." in page.text
    assert {LABYRINTHS, THESIS} < set(page.records)
    assert see(page.link("Borges")).records == [LABYRINTHS, ALEPH]
    assert see(page.link("Infinito")).records == [THESIS, ALEPH]
    assert see(page.link("Prosistas")).records == [ALEPH]
    assert LABYRINTHS in see(page.link("Find similar")).records
    assert LABYRINTHS in see(page.link("See what stands")).records


def test_a_lent_copy_has_its_due_date_and_not_its_reader(see):
    for page in (see("/record/1"), see("/search?q=paramo")):
        assert re.search(r"Due \d+ \w+ 20", page.text) and "Quiroga" not in page.text


def test_only_web_addresses_become_links(see):
    away = [address for _text, address in see(f"/record/{ALEPH}").links if not address.startswith("/")]
    assert away == ["#content", "https://example.org/aleph?a=1&b=2"]


def test_a_merged_record_redirects_and_a_missing_one_is_not_found(asiento, see, web):
    assert asiento("merge", ALEPH, LABYRINTHS).status == 0
    moved = web.get(f"/record/{LABYRINTHS}")
    assert (moved.status_code, moved.headers["location"]) == (301, f"/record/{ALEPH}")
    for number in (SUPPRESSED, 0, 999, "9" * 30, "x"):
        assert "no such record" in see(f"/record/{number}", 404).text


def test_downloads_have_their_media_types_and_zotero_can_find_them(see, web):
    tags = see(f"/record/{ALEPH}").tags
    server = next(tag["href"] for _name, tag in tags if tag.get("rel") == "unapi-server")
    (number,) = (tag["title"] for _name, tag in tags if tag.get("class") == "unapi-id")
    assert ("meta", {"name": "citation_author", "content": "Borges, Jorge Luis"}) in tags
    listed = web.get(server, params={"id": number})
    assert listed.status_code == 300
    files = {}
    for offered in ElementTree.fromstring(listed.content):
        response = web.get(server, params={"id": number, "format": offered.get("name")})
        assert response.headers["content-type"].startswith(offered.get("type"))
        files[offered.get("name")] = response.content
    assert b"TY  - BOOK\r\n" in files["ris"] and files["bibtex"].startswith(b"@book{")
    assert pymarc.Record(files["marc"])["245"]["a"] == "El Aleph :"
    assert pymarc.parse_xml_to_array(BytesIO(files["marcxml"]))[0]["100"]["d"] == "1899-1986."
    assert web.get(f"/record/{ALEPH}.ris").content == files["ris"]
    assert web.get(server, params={"id": number, "format": "mods"}).status_code == 406


@pytest.mark.skipif(not shutil.which("pdftotext"), reason="needs poppler")
def test_results_come_as_the_printed_bibliography(see, web):
    pdf = web.get(see("/search?q=cuentos&language=spa").link("Printed bibliography"))
    assert pdf.headers["content-type"] == "application/pdf"
    text = subprocess.run(["pdftotext", "-", "-"], input=pdf.content, capture_output=True).stdout.decode()
    assert all(words in text for words in ("Biblioteca del Sur", "El Aleph", "Zapata", "Subject index"))
    assert not re.search("Labyrinths|SECRET|Hidden", text)


def test_nothing_private_or_suppressed_is_on_any_page_or_in_any_file(library, web):
    files = [
        f"/{name}.{end}"
        for name in (f"record/{ALEPH}", "bibliography")
        for end in ("ris", "bib", "mrc", "xml")
    ]
    for path in (*PUBLIC, *files, "/new.atom"):
        assert not re.search("SECRET|Hidden|863 BOQ|Quiroga", web.get(path).text), path


def test_markup_stays_text(see, web):
    assert f"Marcado {MARKUP}" in see(f"/record/{MARKED_UP}").text
    typed = [f"/search?{name}={MARKUP}".replace(" & ", "") for name in ("q", "author", "by", "branch")]
    for path in (*PUBLIC, *typed, f"/advanced?title={MARKUP}", f"/browse/author?from={MARKUP}"):
        assert not {"script", "b"} & {name for name, _tag in Seen(web.get(path)).tags}, path


def test_an_index_is_read_forwards_and_backwards_without_a_gap(catalogue, web):
    put(catalogue, *(f"245 00 $a Obra.\n650 #4 $a Agua $x Tema {n}." for n in range(95)))

    def entries(page):
        return [int(text.split()[-2]) for text, address in page.links if "about=" in address]

    first = Seen(web.get("/browse/descriptor"))
    second = Seen(web.get(first.link("Next page")))
    third = Seen(web.get(second.link("Next page")))
    assert entries(first) + entries(second) + entries(third) == list(range(95))
    assert entries(Seen(web.get(third.link("Previous page")))) == entries(second)
    assert "Previous page" not in first.text and "Next page" not in third.text


@pytest.mark.file_only
def test_the_sample_has_references_holdings_and_parts_and_no_link_that_is_broken(tmp_path):
    make_sample(path := tmp_path / "sample.asiento")
    with served(path) as web:
        index = Seen(web.get("/browse/descriptor?from=biologia"))
        assert "Biology see Biología" in index.text and "see also Ecología" in index.text
        journal = Seen(web.get("/search?q=boletin+mensual")).records[0]
        assert "Issues held v.1 (" in Seen(web.get(f"/record/{journal}")).text
        for page in (index, Seen(web.get("/help?lang=es")), Seen(web.get("/record/1"))):
            for text, address in page.links:
                if address.startswith("/"):
                    assert web.get(address).status_code == 200, text


def test_a_set_and_its_parts_lead_to_each_other(catalogue, web):
    parts = (f"245 00 $a Capítulo {n}.\n773 0# $t Historia general $w H1" for n in range(7))
    put(catalogue, "001 H1\n245 00 $a Historia general.", *parts)
    assert 1 in Seen(web.get("/record/2")).records
    every = Seen(web.get("/record/1")).link("All 7 parts")
    assert sorted(Seen(web.get(every)).records) == list(range(2, 9))


def test_a_work_is_new_when_it_arrives_and_the_feed_says_so(library, see, web):
    parties.save_supplier(library, Supplier("LIB", "Librería"))
    funds.grant(library, "CEN", 100_000)
    order = ordering.place(library, Order(title="Vidas secas", branch="CEN", supplier="LIB", unit_cost=100))
    assert "Vidas secas" not in see("/new").text
    receiving.receive(library, order.number)
    entries = ElementTree.fromstring(web.get("/new.atom").content).findall(f"{ATOM}entry")
    assert [entry.findtext(f"{ATOM}title") for entry in entries[:2]] == ["Vidas secas", f"Marcado {MARKUP}"]
    assert "Vidas secas" in see(entries[0].find(f"{ATOM}link").get("href")).text


def test_the_language_is_the_browser_s_until_a_link_chooses_another(see):
    spanish = {"Accept-Language": "es-MX, en;q=0.5"}
    page = see("/search?q=cuentos&year=1949", headers=spanish)
    assert "1 registro para «cuentos»" in page.text
    assert "1 record for “cuentos”" in see(page.link("English"), headers=spanish).text
    assert "New arrivals" in see("/", headers=spanish).text


def test_under_a_sub_path_every_address_stays_there(library, catalogue_path):
    with served(catalogue_path, public_url="https://library.example/cat") as web:
        for path in PUBLIC:
            for name, tag in Seen(web.get(f"/cat{path}")).tags:
                address = tag.get("href") or tag.get("action") or tag.get("src") or "#"
                assert address.startswith(("/cat/", "#")) or (name, tag["class"]) == ("a", "away"), path
    assert "url(" not in (ROOT / "workstation/web/pages/static/site.css").read_text()


def test_an_empty_catalogue_has_every_page(web):
    for path in (*PUBLIC[:12], "/new.atom", "/bibliography.pdf"):
        assert web.get(path).status_code == 200, path
    assert "no records yet" in web.get("/").text
