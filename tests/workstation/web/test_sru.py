import subprocess
from xml.etree import ElementTree

import pytest

from tests.support import judge, put
from workstation.formats.marc.marcxml import records_in
from workstation.publishing.sru.indexes import INDEXES
from workstation.remote import searching
from workstation.remote.asking import Wanted
from workstation.store import records
from workstation.store.documents.servers import Server


def book(year, language, lines):
    return f"001 c{year}\n008 {'250101s' + str(year):<15}{'mx':<20}{language} d\n{lines}"


@pytest.fixture
def library(catalogue, web):
    put(
        catalogue,
        book(1955, "spa", "020 ## $a 9780802133908\n100 1# $a Rulfo, Juan\n245 10 $a Pedro Páramo"),
        book(1953, "spa", "100 1# $a Rulfo, Juan\n245 13 $a El llano en llamas\n650 #4 $a Cuentos $z México"),
        book(1990, "eng", "245 00 $a Water quality & <rivers>?\n520 ## $a Wells.\n650 #4 $a Water"),
        book(2001, "eng", "245 00 $a Quality of ground water\n650 #4 $a Water $z México\n700 1# $a Ash, Jo"),
    )
    return web


def ask(web, **parameters):
    reply = web.get("/sru", params={"version": "1.2", "operation": "searchRetrieve"} | parameters)
    assert reply.status_code == 200
    return ElementTree.fromstring(reply.content)


def texts(tree, name):
    return [one.text for one in tree.iterfind(f".//{{*}}{name}")]


FINDS = {
    "paramo rulfo": 10,
    '"paramo rulfo"': [1],
    "dc.title = PARAMO": [1],
    'title = "water quality"': [3],
    'dc.title all "water - quality"': [3, 4],
    'dc.title any "llano pedro"': [1, 2],
    'dc.title == "pedro paramo"': [1],
    "dc.title exact pedro": [],
    'dc.creator = "Juan Rulfo"': [1, 2],
    'bath.name adj "juan rulfo"': [],
    "dc.subject == water": [3],
    'dc.subject = "Water -- Mexico"': [4],
    "bath.isbn = 0-8021-3390-8": [1],
    "dc.identifier = c1990": [3],
    "rec.id = 2": [2],
    "dc.description = wells": [3],
    "dc.language <> spa": [3, 4],
    "dc.date < 1955": [2],
    "dc.date >= 1955": [1, 3, 4],
    'dc.date within "1954 1990"': [1, 3],
    "title = lla*": [2],
    "title = p?dro": [1],
    r'title = "rivers\?"': [3],
    "title =/unmasked lla*": [],
    'title = "[p]edro"': [],
    "rulfo or water and mexico": [2, 4],
    "rulfo or (water and mexico)": [1, 2, 4],
    "water NOT ground": [3],
    "title = quality prox title = water": [3],
    "title = quality prox/unit=word/distance<=3/ordered title = water": [4],
    '> x = "info:srw/cql-context-set/1/dc-v1.1" x.title = pedro': [1],
    "cql.allRecords = 1 sortBy dc.date": [2, 1, 3, 4],
    "cql.allRecords = 1 sortby dc.date/sort.descending": [4, 3, 1, 2],
    "cql.allRecords = 1 sortby title": [2, 1, 4, 3],
    "dc.title =": 10,
    '"open': 10,
    "(water": 10,
    "x" * 1001: 12,
    "(" * 40 + "water" + ")" * 40: 13,
    "foo.title = a": 15,
    "dc.colour = red": 16,
    "title encloses a": 19,
    "title =/stem a": 20,
    "dc.subject > a": 22,
    'title = ""': 27,
    "title = ^pedro": 31,
    "dc.date = soon": 36,
    " or ".join("a" * 60): 38,
    "title = a prox subject = b": 39,
    "a prox/unit=sentence b": 42,
    "a and/rel.combine=sum b": 46,
    "a*b*c*d*e": 47,
    "water sortby dc.subject": 88,
}


def test_each_query_finds_its_records_or_gets_its_diagnostic(library):
    def outcome(query):
        tree = ask(library, query=query)
        refused = [int(uri.rpartition("/")[2]) for uri in texts(tree, "uri")]
        return refused[0] if refused else list(map(int, texts(tree, "recordIdentifier")))

    assert {query: outcome(query) for query in FINDS} == FINDS


def test_a_bad_parameter_gets_its_diagnostic(library):
    for parameters, number in (
        ({"operation": "scan"}, 4),
        ({"version": "3.0"}, 5),
        ({"startRecord": "0"}, 6),
        ({"maximumRecords": "-1"}, 6),
        ({"query": ["a", "b"]}, 6),
        ({"query": ""}, 7),
        ({"colour": "red"}, 8),
        ({"startRecord": "9" * 30}, 61),
        ({"recordSchema": "mods"}, 66),
        ({"recordPacking": "zip"}, 71),
        ({"stylesheet": "x.xsl"}, 110),
    ):
        tree = ask(library, **{"query": "water"} | parameters)
        assert texts(tree, "uri") == [f"info:srw/diagnostic/1/{number}"], parameters


def test_pages_follow_one_another(library):
    first = ask(library, query="cql.allRecords=1", maximumRecords=3, sortKeys="dc.date,,0")
    assert texts(first, "numberOfRecords") == texts(first, "nextRecordPosition") == ["4"]
    last = ask(library, query="cql.allRecords=1", startRecord=4, sortKeys="dc.date,,0")
    assert (texts(last, "recordPosition"), texts(last, "recordIdentifier")) == (["4"], ["2"])
    assert not texts(last, "nextRecordPosition")
    assert not texts(ask(library, query="water", maximumRecords=0), "record")


def test_version_two_by_post_with_dublin_core_packed_as_a_string(library):
    form = {"query": "rivers", "recordSchema": "dc", "recordXMLEscaping": "string"}
    tree = ElementTree.fromstring(library.post("/sru", data=form).content)
    assert tree.tag == "{http://docs.oasis-open.org/ns/search-ws/sruResponse}searchRetrieveResponse"
    record = ElementTree.fromstring(texts(tree, "recordData")[0])
    assert texts(record, "title") == ["Water quality & <rivers>?"]
    assert texts(record, "identifier") == [f"{library.base_url}/record/3"]
    assert [texts(record, name) for name in ("date", "language", "subject")] == [["1990"], ["eng"], ["Water"]]


def test_every_index_that_explain_names_can_be_searched(library):
    explained = ElementTree.fromstring(library.get("/sru").content)
    names = [f"{one.get('set')}.{one.text}" for one in explained.iterfind(".//{*}map/{*}name")]
    assert names == list(INDEXES)
    for name in names:
        assert not texts(ask(library, query=f"{name} = {'book' if name == 'dc.type' else 12}"), "uri"), name


@pytest.mark.parametrize(
    ("method", "version"), [("get", "1.1"), ("post", "1.2"), ("get", "2.0"), ("post", "2.0"), ("soap", "1.2")]
)
def test_zoomsh_searches_and_reads_diagnostics(library, catalogue, method, version):
    script = [f"set sru {method}", f"set sru_version {version}", f"connect {library.base_url}/sru"]
    script += ["search cql:dc.creator=rulfo", "show 0 2", "search cql:dc.colour=red", "quit"]
    done = subprocess.run(
        [judge("zoomsh")], input="\n".join(script), capture_output=True, text=True, timeout=60
    )
    assert "2 hits" in done.stdout
    assert list(records_in(done.stdout)) == [stored.record for stored in records.several(catalogue, [1, 2])]
    assert "Unsupported index" in done.stdout


def test_another_asiento_copies_from_it(library):
    server = Server("Next door", f"{library.base_url}/sru")
    for wanted in (Wanted(isbn="0802133908"), Wanted(title="Pedro Páramo", author="Rulfo")):
        (offer,) = searching.answer_of(server, wanted).offers
        assert offer.record.value("245", "a") == "Pedro Páramo"
