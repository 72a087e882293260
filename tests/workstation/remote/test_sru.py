import socket
from dataclasses import replace

import pytest

from tests.workstation.remote.servers import HELD_ELSEWHERE, mock, zebra
from workstation.errors import AsientoError
from workstation.record import summary
from workstation.record.marc import Record
from workstation.remote import sru
from workstation.remote.sru import Wanted
from workstation.store.documents.servers import Server, servers


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with zebra(tmp_path_factory.mktemp("zebra")) as started:
        yield started


def test_a_new_catalogue_knows_no_server(catalogue):
    assert servers(catalogue) == []


@pytest.mark.parametrize(
    "wanted",
    [
        Wanted(isbn="978-84-376-0494-7"),
        Wanted(title='años "[soledad]\\'),
        Wanted(title="cien", author="Márquez"),
    ],
)
def test_search_by_isbn_title_or_author(server, wanted):
    page = sru.search(server, wanted)
    assert (page.total, page.records, page.next_start) == (1, (HELD_ELSEWHERE[0],), None)


def test_paging(server):
    first = sru.search(server, Wanted(author="paz"))
    second = sru.search(server, Wanted(author="paz"), first.next_start)
    assert (first.total, len(first.records), len(second.records), second.next_start) == (12, 10, 2, None)
    assert len({summary.title(record) for record in first.records + second.records}) == 12
    assert sru.search(server, Wanted(author="nadie")).total == 0


def test_a_diagnostic_is_told_in_the_server_s_words(server):
    with pytest.raises(AsientoError, match=r"Vecina refused the search: Unsupported index"):
        sru.search(replace(server, title_index="dc.nothing"), Wanted(title="x"))


def drip(handler, ended):
    handler.reply()
    while not ended.wait(0.02):
        handler.wfile.write(b" ")


@pytest.mark.parametrize("answer", [lambda handler, ended: ended.wait(), drip])
def test_a_silent_or_dripping_server_times_out(answer):
    with mock(answer) as slow, pytest.raises(AsientoError, match=r"did not answer within 0\.2 seconds"):
        sru.search(slow, Wanted(title="x"), patience=0.2)


@pytest.mark.parametrize(
    ("answer", "words"),
    [
        (lambda handler, ended: handler.reply(b" " * (9 << 20)), "more than 8 MB"),
        (lambda handler, ended: handler.reply(b"<html>Welcome</html>"), "did not answer in SRU"),
        (lambda handler, ended: handler.reply(status=503), "HTTP error 503"),
        (lambda handler, ended: handler.wfile.write(b"not HTTP\r\n"), "Cannot reach"),
    ],
)
def test_a_bad_reply_is_explained(answer, words):
    with mock(answer) as bad, pytest.raises(AsientoError, match=words):
        sru.search(bad, Wanted(title="x"))


def test_a_redirection_to_another_server_is_not_followed():
    asked = []
    with (
        mock(lambda handler, ended: asked.append(handler.path)) as other,
        mock(lambda handler, ended: handler.reply(status=302, Location=other.url)) as first,
        pytest.raises(AsientoError, match="points to"),
    ):
        sru.search(first, Wanted(title="x"))
    assert not asked


def test_a_server_that_is_down():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(AsientoError, match="Cannot reach Down"):
            sru.search(Server("Down", f"http://127.0.0.1:{unheard.getsockname()[1]}/"), Wanted(title="x"))


def test_only_web_addresses_are_servers(tmp_path):
    with pytest.raises(AsientoError, match="must look like"):
        sru.check_server(Server("File", (tmp_path / "x").as_uri()))


def test_a_taken_record_has_our_copies_and_names_its_origin():
    taken = sru.adopted(HELD_ELSEWHERE[0], Record.from_lines("245 00 $a Cien\n852 ## $p ours"))
    assert [field.tag for field in taken.fields] == ["020", "035", "100", "245", "852"]
    assert (taken.value("035", "a"), taken.value("852", "p")) == ("(OTHER)77", "ours")
