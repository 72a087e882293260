"""Sending notices by SMTP. Nothing is sent until the library names its server."""

import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, field, replace
from email.utils import formatdate, make_msgid, parseaddr
from typing import TYPE_CHECKING, Any

from workstation.access.door import needs
from workstation.access.rights import Right
from workstation.circulation import notices, papers
from workstation.circulation.notices import Notice
from workstation.circulation.readers import is_email
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.progress import Progress, unwatched
from workstation.record.text import printable
from workstation.store.catalogue import Catalogue
from workstation.store.documents import lending_rules
from workstation.store.documents.lending_rules import MailServer

if TYPE_CHECKING:
    from email.message import EmailMessage
    from smtplib import SMTP

__all__ = ["MailServer"]

PASSWORD = "ASIENTO_SMTP_PASSWORD"
"""The variable that holds it. It is not kept in the catalogue, whose backups travel."""
SECURITIES = {"starttls": "STARTTLS", "tls": "TLS", "none": N_("None (a server of your own)")}
_PATIENCE_SECONDS = 30


@dataclass(slots=True)
class Mailing:
    sent: list[Notice] = field(default_factory=list)
    failed: list[tuple[Notice, str]] = field(default_factory=list)
    unaddressed: list[Notice] = field(default_factory=list)

    def __str__(self) -> str:
        words = _(
            "Sent: {sent}. Failed, and still due: {failed}. Without an e-mail address, to print: {others}."
        )
        said = words.format(sent=len(self.sent), failed=len(self.failed), others=len(self.unaddressed))
        return "\n".join([said, *(f"{notice.reader.card}: {why}" for notice, why in self.failed[:10])])


def server(catalogue: Catalogue) -> MailServer:
    return lending_rules.load(catalogue).server


@needs(Right.SETTINGS)
def keep_server(catalogue: Catalogue, wanted: MailServer) -> MailServer:
    """Without a host, nothing is sent."""
    wanted = replace(wanted, host=wanted.host.strip(), user=wanted.user.strip(), sender=wanted.sender.strip())
    if wanted.host:
        if not is_email(parseaddr(wanted.sender)[1]):
            raise AsientoError(_("'{text}' is not an e-mail address.").format(text=wanted.sender))
        if wanted.security not in SECURITIES or not 0 < wanted.port < 65536:
            raise AsientoError(_("The port is from 1 to 65535, and the security starttls, tls or none."))
        if wanted.user and wanted.security == "none":
            raise AsientoError(_("A password is not sent in the clear. Choose STARTTLS or TLS."))
    lending_rules.keep(catalogue, MailServer, [wanted])
    return wanted


def needs_password(catalogue: Catalogue) -> bool:
    return bool(server(catalogue).user) and not os.environ.get(PASSWORD)


@contextmanager
def _connected(to: MailServer, password: str) -> Iterator[SMTP]:
    import smtplib
    import ssl

    options: dict[str, Any] = {"local_hostname": _domain(to.sender), "timeout": _PATIENCE_SECONDS}
    link: SMTP | None = None
    try:
        try:
            if to.security == "tls":
                link = smtplib.SMTP_SSL(to.host, to.port, context=ssl.create_default_context(), **options)
            else:
                link = smtplib.SMTP(to.host, to.port, **options)
            if to.security == "starttls":
                link.starttls(context=ssl.create_default_context())
            if to.user:
                link.login(to.user, password)
        except (OSError, UnicodeError) as error:
            words = _("Nothing was sent: the mail server {host}:{port} could not be used ({reason}).")
            raise AsientoError(words.format(host=to.host, port=to.port, reason=_reason(error))) from error
        yield link
        with suppress(OSError):
            link.quit()
    finally:
        if link:
            link.close()


def _domain(sender: str) -> str:
    return parseaddr(sender)[1].partition("@")[2]


def _reason(error: Exception) -> str:
    answers = [*getattr(error, "recipients", {}).values(), error.args][0]
    return " ".join(
        part.decode(errors="replace") if isinstance(part, bytes) else str(part) for part in answers
    )


def _message(catalogue: Catalogue, notice: Notice, sender: str) -> EmailMessage:
    from email.message import EmailMessage

    message = EmailMessage()
    message["From"], message["To"] = sender, notice.reader.email
    message["Subject"] = printable(notices.filled(catalogue, notice).subject)
    message["Date"] = formatdate(localtime=True)
    message["Message-ID"] = make_msgid(domain=_domain(sender))
    message["Auto-Submitted"] = "auto-generated"
    message.set_content(papers.as_message(catalogue, notice), cte="quoted-printable")
    return message


@needs(Right.READERS)
def send(
    catalogue: Catalogue, these: Sequence[Notice], password: str = "", progress: Progress = unwatched
) -> Mailing:
    """Each is recorded before it goes, so that neither a second terminal nor a crash sends it twice."""
    to = server(catalogue)
    if not to.host:
        raise AsientoError(_("No mail server is set up, so nothing was sent."))
    if needs_password(catalogue) and not password:
        raise AsientoError(_("Put the mail server's password in {variable}.").format(variable=PASSWORD))
    mailing = Mailing(unaddressed=[notice for notice in these if not notice.reader.email])
    if not (addressed := [notice for notice in these if notice.reader.email]):
        return mailing
    with _connected(to, password or os.environ.get(PASSWORD, "")) as link:
        for done, notice in enumerate(addressed):
            progress(done, len(addressed))
            message = _message(catalogue, notice, to.sender)
            if not (claimed := notices.record(catalogue, notice, "sending")):
                continue
            try:
                link.send_message(message)
            except (OSError, UnicodeError) as error:
                notices.make_due_again(catalogue, [one.id for one in claimed])
                mailing.failed.append((notice, _reason(error)))
            else:
                notices.confirm(catalogue, claimed, "email")
                mailing.sent.append(notice)
    return mailing
