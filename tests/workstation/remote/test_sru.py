import socket
from base64 import b64encode
from urllib.parse import parse_qs, urlsplit

import pytest

from tests.workstation.remote.servers import mock
from workstation.errors import AsientoError
from workstation.remote.asking import Wanted
from workstation.remote.searching import search
from workstation.remote.servers import Server


def drip(handler, ended):
    handler.reply()
    while not ended.wait(0.02):
        handler.wfile.write(b" ")


@pytest.mark.parametrize("answer", [lambda handler, ended: ended.wait(), drip])
def test_a_silent_or_dripping_server_times_out(answer):
    with mock(answer) as slow, pytest.raises(AsientoError, match=r"did not answer within 0\.2 seconds"):
        search(slow, Wanted(title="x"), patience=0.2)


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
        search(bad, Wanted(title="x"))


def test_a_redirection_to_another_server_is_not_followed():
    asked = []
    with (
        mock(lambda handler, ended: asked.append(handler.path)) as other,
        mock(lambda handler, ended: handler.reply(status=302, Location=other.url)) as first,
        pytest.raises(AsientoError, match="points to"),
    ):
        search(first, Wanted(title="x"))
    assert not asked


def test_a_server_that_is_down():
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        with pytest.raises(AsientoError, match="Cannot reach Down"):
            search(Server("Down", f"http://127.0.0.1:{unheard.getsockname()[1]}/"), Wanted(title="x"))


NOTHING = b"<searchRetrieveResponse><numberOfRecords>0</numberOfRecords></searchRetrieveResponse>"
BUSY = b"<diagnostics><diagnostic><uri>info:srw/diagnostic/1/2</uri></diagnostic></diagnostics>"


def test_what_is_sent():
    asked = []

    def answer(handler, ended):
        asked.append((parse_qs(urlsplit(handler.path).query)["query"], handler.headers["Authorization"]))
        handler.reply(NOTHING)

    with mock(answer) as server:
        search(server, Wanted(isbn="9780140449136 (v. 2)"))
        signed = Server("Mock", server.url.replace("//", "//ana:se#cret@"), title_index="bib.title all")
        search(signed, Wanted(title="हिन्दी l'été"))
    assert asked == [
        (['bath.isbn="9780140449136" or bath.isbn="0140449132"'], None),
        (['bib.title all "हिन्दी" and bib.title all "l\'été"'], "Basic " + b64encode(b"ana:se#cret").decode()),
    ]


@pytest.mark.parametrize(
    "failure",
    [lambda handler: handler.reply(status=503), lambda handler: None, lambda handler: handler.reply(BUSY)],
)
def test_a_passing_failure_is_tried_again(failure):
    replies = [failure, lambda handler: handler.reply(NOTHING)]
    with mock(lambda handler, ended: replies.pop(0)(handler)) as server:
        assert search(server, Wanted(title="x")).total == 0
    assert not replies


def test_a_lasting_failure_is_not():
    asked = []
    with (
        mock(lambda handler, ended: (asked.append(1), handler.reply(status=401))) as server,
        pytest.raises(AsientoError, match="did not let us in"),
    ):
        search(server, Wanted(title="x"))
    assert asked == [1]
