import email
import email.policy
import json
import socket
import ssl
import subprocess
from contextlib import contextmanager
from dataclasses import replace

import pytest
from aiosmtpd.controller import Controller
from aiosmtpd.smtp import AuthResult

from tests.lending_support import on
from tests.support import judge
from workstation.circulation import calendar, fines, mail, notices, policies, privacy, readers
from workstation.circulation.lending import lend
from workstation.circulation.reserving import reserve
from workstation.circulation.returning import take_back
from workstation.crash import crash_report
from workstation.errors import AsientoError


class Postbox:
    def __init__(self):
        self.letters, self.unknown = [], set()

    async def handle_DATA(self, server, session, envelope):
        if self.unknown.intersection(envelope.rcpt_tos):
            return "550 No such user"
        self.letters.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"


@contextmanager
def mail_server(library, security="none", user="", **options):
    with socket.socket() as free:
        free.bind(("127.0.0.1", 0))
        port = free.getsockname()[1]
    server = Controller(
        box := Postbox(),
        hostname="127.0.0.1",
        port=port,
        server_hostname="localhost",
        ready_timeout=30,
        **options,
    )
    server.start()
    mail.keep_server(
        library, mail.MailServer("127.0.0.1", port, security, user, "Préstamo <desk@example.org>")
    )
    try:
        yield box
    finally:
        server.stop()


@pytest.fixture
def postbox(library):
    with mail_server(library) as box:
        yield box


@pytest.fixture
def behindhand(library):
    """On 23 March a letter of each kind is due."""
    for card, copy in (("S1", "101"), ("T1", "102"), ("T1", "103")):
        lend(library, card, copy, on("03-02"))
    reserve(library, "R2", 1, on("03-03"))
    take_back(library, "101", on("03-23"))
    return library


def due(library, day="2026-03-23"):
    return [(one.kind, one.reader.card) for one in notices.due(library, day)]


def test_nothing_is_sent_until_a_server_is_set_up(behindhand, asiento):
    assert "No mail server" in asiento("notice", "send", "--date", "2026-03-23").err
    assert due(behindhand) == [("overdue", "T1"), ("reservation", "R2"), ("suspension", "S1")]


def test_a_notice_goes_once_and_a_failed_one_stays_due(behindhand, postbox, asiento):
    asiento("notice", "text", "overdue", "--text", "¡{name}, aviso {notice}! {no es un hueco}")
    postbox.unknown.add("r2@example.org")
    stale = notices.due(behindhand, "2026-03-23")
    result = asiento("notice", "send", "--date", "2026-03-23", "--json")
    assert (result.status, result.json["failed"][0]["reason"]) == (1, "550 No such user")
    assert due(behindhand) == [("reservation", "R2")]
    postbox.unknown.clear()
    mail.send(behindhand, stale)
    assert [letter["To"] for letter in postbox.letters] == [
        f"{card}@example.org" for card in ("t1", "s1", "r2")
    ]
    for words in (
        "¡Ibáñez, Tomás, aviso 1! {no es un hueco}",
        "Rayuela [edición crítica] (102)",
        "Ficciones",
    ):
        assert words in postbox.letters[0].get_content()
    assert (due(behindhand, "2026-03-29"), due(behindhand, "2026-03-30")) == ([], [("overdue", "T1")])


def test_a_server_that_cannot_keep_the_letters_private_gets_none(behindhand, postbox):
    mail.keep_server(behindhand, replace(mail.server(behindhand), security="starttls"))
    with pytest.raises(AsientoError, match=r"Nothing was sent.*STARTTLS"):
        mail.send(behindhand, notices.due(behindhand, "2026-03-23"))
    assert (postbox.letters, len(due(behindhand))) == ([], 3)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
@pytest.mark.filterwarnings("ignore:Requiring AUTH")
@pytest.mark.parametrize("security", ["starttls", "tls"])
def test_it_signs_in_over_tls_to_a_server_that_it_can_trust(behindhand, tmp_path, monkeypatch, security):
    making = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1"
    files = ["-keyout", tmp_path / "key", "-out", tmp_path / "certificate"]
    subprocess.run([judge("openssl"), *making.split(), *files], check=True, capture_output=True)
    (tls := ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)).load_cert_chain(files[3], files[1])

    def check(*given):
        return AuthResult(success=given[-1].password == b"right", handled=False)

    letters = notices.due(behindhand, "2026-03-23")
    # aiosmtpd does not count a connection that began in TLS as secure.
    options = {"ssl_context": tls, "auth_require_tls": False} if security == "tls" else {"tls_context": tls}
    with mail_server(behindhand, security, "desk", authenticator=check, auth_required=True, **options) as box:
        with pytest.raises(AsientoError, match="certificate"):
            mail.send(behindhand, letters, "right")
        monkeypatch.setenv("SSL_CERT_FILE", str(files[3]))
        for password, reason in (("", mail.PASSWORD), ("wrong", "535")):
            with pytest.raises(AsientoError, match=reason):
                mail.send(behindhand, letters, password)
        mail.send(behindhand, letters, "right")
    assert (len(box.letters), due(behindhand)) == (3, [])


def test_closing_the_day_that_a_loan_was_due_repeats_no_notice(behindhand):
    notices.record_printed(behindhand, notices.due(behindhand, "2026-03-23"))
    assert calendar.close(behindhand, ["2026-03-17"]) == 2
    assert due(behindhand) == []
    (second,) = notices.due(behindhand, "2026-03-30")
    assert {matter.told.turn for matter in second.matters} == {2}


def test_printed_letters_are_no_longer_due(behindhand, asiento):
    assert "cannot fill in {nome}" in asiento("notice", "text", "overdue", "--text", "{nome}").err
    printed = asiento("notice", "print", "--date", "2026-03-23").out
    assert all(
        words in printed for words in ("Dear Ibáñez, Tomás,", "Pedro Páramo", "until after 2026-03-31")
    )
    assert due(behindhand) == []


def test_the_log_of_a_crash_names_no_reader(tmp_path, monkeypatch):
    monkeypatch.setattr("workstation.crash.user_log_path", lambda _name: tmp_path)
    monkeypatch.setattr("sys.argv", ["asiento", "--lang", "es", "reader", "add", "S1", "Quiroga, Inés"])
    crash_report(ValueError())
    assert "['asiento', '--lang', 'es', 'reader']\n" in (tmp_path / "errors.log").read_text()


@pytest.mark.file_only
def test_an_erased_reader_is_named_nowhere_and_the_figures_stand(library, asiento):
    opened = readers.reader(library, "T1")
    readers.change_reader(library, opened, replace(opened, card="CARD-9911", address="Calle Secreta 4"))
    lend(library, "CARD-9911", "101", on("03-02"), due="2026-03-17")
    reserve(library, "CARD-9911", 2, on("03-02"))
    notices.record_printed(library, notices.due(library, "2026-03-20"))
    assert "still has loans" in asiento("reader", "erase", "CARD-9911", "--yes").err
    take_back(library, "101", on("03-23"))
    assert "balance is 2.00" in asiento("reader", "erase", "CARD-9911", "--yes").err
    fines.enter(library, "CARD-9911", "waiver", None, "Ibáñez was ill")
    held = asiento("reader", "export", "CARD-9911").json
    assert held.pop("suggestions") == []
    held.pop("web_account")
    assert all(held.values()) and "Pedro Páramo" in json.dumps(held, ensure_ascii=False)
    figures = asiento("loan", "statistics").out

    assert asiento("reader", "erase", "CARD-9911", "--yes").status == 0
    stored = b"".join(path.read_bytes() for path in library.path.parent.glob(f"{library.path.name}*")).lower()
    traces = ("ibáñez", "ibanez", "card-9911", "secreta", "t1@example", "quiroga")
    assert [trace for trace in traces if trace.encode() in stored] == ["quiroga"]
    tied = [
        table
        for table, columns in library.engine.tables().items()
        if "reader" in columns and library.value(f"SELECT 1 FROM {table} WHERE reader = ?", (opened.id,))
    ]
    assert (tied, asiento("loan", "statistics").out) == (["fines"], figures)
    assert readers.add_reader(library, readers.Reader(0, "T1", "Otra")).id > opened.id


def test_history_loses_its_names_after_the_period_but_a_standing_notice_is_not_sent_again(library):
    policies.keep_settings(library, policies.Settings(history_days=30, notices=1))
    for copy in ("101", "102", "103"):
        lend(library, "T1", copy, on("03-02"))
    take_back(library, "101", on("03-23"))
    notices.record_printed(library, notices.due(library, "2026-03-23"))
    take_back(library, "102", on("04-23"))
    held = privacy.held_about(library, "T1")
    assert [loan["code"] for loan in held["loans"]] == ["103", "102"]
    assert [movement.code for movement in fines.statement(library, "T1")] == ["", "102"]
    assert due(library, "2026-04-23") == []
