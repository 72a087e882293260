"""Both protocols against a real Zebra."""

from dataclasses import replace

import pytest

from tests.workstation.remote.servers import HELD_ELSEWHERE, mock, over_z3950, zebra
from workstation.errors import AsientoError
from workstation.record import summary
from workstation.record.marc import Record
from workstation.remote import searching, servers
from workstation.remote.addresses import address_of, without_password
from workstation.remote.asking import Wanted
from workstation.remote.searching import search
from workstation.remote.servers import Server


@pytest.fixture(scope="module")
def started(tmp_path_factory):
    with zebra(tmp_path_factory.mktemp("zebra")) as server:
        yield server


@pytest.fixture(params=["sru", "z39.50"])
def server(started, request):
    return started if request.param == "sru" else over_z3950(started)


@pytest.mark.parametrize(
    ("wanted", "place"),
    [
        (Wanted(isbn="9780140449136 (v. 2)"), 1),
        (Wanted(title='años "[soledad]\\'), 0),
        (Wanted(title="cien", author="Márquez"), 0),
    ],
)
def test_search_by_isbn_of_either_length_title_or_author(server, wanted, place):
    page = search(server, wanted)
    assert (page.total, page.next_start, page.problems) == (1, None, ())
    assert page.records[0].fields == HELD_ELSEWHERE[place].fields


def test_paging(server):
    first = search(server, Wanted(author="paz"))
    second = search(server, Wanted(author="paz"), first.next_start)
    assert (first.total, len(first.records), len(second.records), second.next_start) == (12, 10, 2, None)
    assert len({summary.title(record) for record in first.records + second.records}) == 12
    assert search(server, Wanted(author="nadie")).total == 0


def test_a_diagnostic_is_told(started):
    with pytest.raises(AsientoError, match=r"Vecina refused the search: Unsupported index"):
        search(replace(started, title_index="dc.nothing"), Wanted(title="x"))
    with pytest.raises(AsientoError, match=r"Vecina refused the search: .*database.*\(Other\)"):
        search(over_z3950(replace(started, url=started.url.replace("Default", "Other"))), Wanted(title="x"))


def test_signing_in(tmp_path):
    with zebra(tmp_path, settings="passwd: users\nperm.ana: r\n") as guarded:
        assert search(over_z3950(guarded, "ana:se#/c@ret@"), Wanted(author="paz")).total == 12
        assert (
            search(
                replace(guarded, url=guarded.url.replace("//", "//ana:se#/c@ret@")), Wanted(author="paz")
            ).total
            == 12
        )
        with pytest.raises(AsientoError, match="did not let us in") as refused:
            search(over_z3950(guarded, "ana:wrong@"), Wanted(author="paz"))
    assert "wrong" not in str(refused.value)


def test_a_server_in_marc8_that_indexes_without_accents(tmp_path):
    book = Record.from_lines("100 1# $a Marquez, G.\n245 10 $a Cien años.")
    with zebra(tmp_path, [book], charset="marc-8") as server:
        (found,) = search(over_z3950(server), Wanted(author="Márquez")).records
    assert summary.title(found) == "Cien años"


def test_the_best_record_for_an_isbn_has_it_and_a_silent_or_failing_server_does_not_stop_it(
    server, monkeypatch
):
    monkeypatch.setattr(searching, "_GRACE_SECONDS", 1)
    with (
        mock(lambda handler, ended: ended.wait()) as silent,
        mock(lambda handler, ended: handler.reply(status=404)) as failing,
    ):
        offers, failed = searching.by_isbn([silent, failing, server], "84-376-0494-X")
    assert [summary.title(offer.record) for offer in offers] == ["Cien años de [soledad]"]
    assert [answer.server for answer in failed] == [failing]


def test_a_taken_record_has_our_copies_and_names_its_origin():
    taken = searching.adopted(HELD_ELSEWHERE[0], Record.from_lines("245 00 $a Cien\n852 ## $p ours"))
    assert [field.tag for field in taken.fields] == ["020", "035", "100", "245", "852"]
    assert (taken.value("035", "a"), taken.value("852", "p")) == ("(OTHER)77", "ours")


def test_national_libraries_are_listed_and_none_is_chosen(catalogue):
    listed = servers.known(catalogue)
    assert "Library of Congress" in [server.name for server in listed]
    assert servers.chosen(catalogue) == []
    for server in listed:
        servers.save(catalogue, server)
    assert servers.known(catalogue) == listed
    servers.set_chosen(catalogue, servers.named(catalogue, "espana"), True)
    assert [server.name for server in servers.chosen(catalogue)] == ["Biblioteca Nacional de España"]


@pytest.mark.parametrize("written", ["host:7090/db", "tcp:host:7090/db", "z39.50s://host:7090/db"])
def test_the_ways_of_writing_a_z3950_address(written):
    address = address_of(written)
    assert (address.is_sru, *address.parts[1:3]) == (False, "host:7090", "/db")


@pytest.mark.parametrize("url", ["file:///etc/hosts", "host:210", "http://", "host:x/db", "a b/c", ""])
def test_what_is_no_address(catalogue, url):
    with pytest.raises(AsientoError, match="must look like"):
        servers.save(catalogue, Server("Other", url))


def test_a_password_is_not_shown():
    assert without_password("https://ana:a:b@c@host/db") == "https://ana:…@host/db"
    assert without_password("ana:secret@host:210/db") == "ana:…@host:210/db"
    assert without_password("host:210/db") == "host:210/db"
