import random
import socket
from urllib.parse import urlsplit

import pytest

from tests.support import judge
from tests.workstation.remote.servers import listening, raw_mock
from workstation.errors import AsientoError
from workstation.record import summary
from workstation.remote import asking
from workstation.remote.asking import Wanted
from workstation.remote.searching import search
from workstation.remote.servers import Server


@pytest.fixture(scope="module")
def ztest():
    """It finds as many records as the number that is searched for."""
    with listening(judge("yaz-ztest")) as port:
        yield Server("Test", f"127.0.0.1:{port}/Default")


def relaying(server, alter):
    """A mock that passes each request on, and the server's reply back as `alter` leaves it."""

    def answer(line):
        with socket.create_connection(("127.0.0.1", urlsplit(f"//{server.url}").port)) as real:
            while request := line.recv(1 << 20):
                real.sendall(request)
                sound = real.recv(1 << 20)
                for piece in (pieces := alter(sound)):
                    line.sendall(piece)
                if b"".join(pieces) != sound:
                    break

    return raw_mock(answer)


def test_a_reply_that_comes_in_pieces(ztest):
    with relaying(ztest, lambda reply: [reply[at : at + 7] for at in range(0, len(reply), 7)]) as slow:
        page = search(slow, Wanted(title="3"))
    assert (page.total, page.problems) == (3, ())
    assert page.records == search(ztest, Wanted(title="3")).records
    assert summary.title(page.records[0]) == "How to program a computer"


def test_a_dropped_line_is_tried_again(ztest):
    dropped = []
    with relaying(ztest, lambda reply: [reply] if dropped else dropped.append(1) or []) as unsteady:
        assert search(unsteady, Wanted(title="2")).total == 2


def test_an_injured_reply_gives_records_or_a_message(ztest, monkeypatch):
    monkeypatch.setattr(asking, "_PAUSES", ())
    chance = random.Random(3950)

    def injured(reply):
        data = bytearray(reply)
        if chance.random() < 0.5:
            data[chance.randrange(min(len(data), 70))] = chance.randrange(256)
        return [bytes(data)]

    outcomes = set()
    with relaying(ztest, injured) as server:
        for _round in range(150):
            try:
                outcomes.add(type(search(server, Wanted(title="1"))))
            except AsientoError as error:
                assert "Mock" in str(error)
                outcomes.add(AsientoError)
    assert outcomes == {asking.Page, AsientoError}


@pytest.mark.parametrize(
    "reply", [b"HTTP/1.1 400 Bad Request\r\n\r\n", b"\xb5\x80" + b"\xab\x80" * 5000 + b"\0\0" * 5001]
)
def test_another_protocol(reply):
    with (
        raw_mock(lambda line: (line.recv(1000), line.sendall(reply))) as other,
        pytest.raises(AsientoError, match=r"did not answer in Z39\.50"),
    ):
        search(other, Wanted(title="x"))


def test_a_silent_server():
    with (
        raw_mock(lambda line: (line.recv(1000), line.recv(1000))) as silent,
        pytest.raises(AsientoError, match=r"did not answer within 0\.2 seconds"),
    ):
        search(silent, Wanted(title="x"), patience=0.2)
