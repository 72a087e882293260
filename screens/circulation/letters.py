"""The letters that are due to readers, their texts and the mail server."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.circulation.report import Report
from screens.dialogs import Choose
from screens.entering import Entering, Values
from screens.form.boxes import one_of
from screens.form.editor import Box
from screens.lists.page import ListPage
from screens.page import Rights
from screens.printing.preview import PreviewScreen
from workstation.access.rights import Right
from workstation.circulation import mail, notices, papers, tables
from workstation.circulation.notices import Notice, Told, Wording
from workstation.circulation.readers import Reader
from workstation.language import N_, _
from workstation.listings.model import Rows


class LettersScreen(ListPage[Notice]):
    HEADING = N_("Letters to readers")
    MANUAL = "circulation"
    EMPTY = N_("No letter is due.")
    NEED_A_ROW = ("send", "print")
    MARKS = True
    PANE = 8
    RIGHTS: ClassVar[Rights] = {"texts": Right.SETTINGS, "server": Right.SETTINGS}
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("e", "send", N_("E-mail")),
        Binding("p", "print", N_("Print")),
        Binding("t", "texts", N_("Texts")),
        Binding("s", "server", N_("Server")),
        Binding("h", "sent", N_("Sent")),
    ]

    def fetch(self) -> Sequence[Notice]:
        return notices.due(self.catalogue)

    def table(self, items: Sequence[Notice]) -> Rows:
        return tables.notices_due(items)

    def detail(self, item: Notice) -> str:
        return papers.as_message(self.catalogue, item).replace("\n\n", "\n")

    @property
    def _wanted(self) -> Sequence[Notice]:
        """The marked ones, or else all."""
        return self.chosen if self.rows.marked else self.items

    def action_send(self) -> None:
        these = self._wanted

        def send(password: str = "") -> None:
            job = partial(mail.send, self.catalogue, these, password)
            self.with_progress(_("Sending…"), job, lambda mailing: self.inform(str(mailing)))

        if not mail.server(self.catalogue).host:
            self.action_server()
        elif mail.needs_password(self.catalogue):
            question, box = _("The mail server's password. It is not kept."), Box("it", "", secret=True)
            self.ask(Entering(question, [box], lambda values: values["it"]), send)
        else:
            count = sum(bool(one.reader.email) for one in these)
            self.confirm(_("Letters to e-mail: {count}. Send them?").format(count=count), send)

    def action_print(self) -> None:
        these = self._wanted
        record = partial(self.change, partial(notices.record_printed, self.catalogue, these))
        question = _("Record these letters as sent? They will no longer be due.")
        self.app.push_screen(
            PreviewScreen(partial(papers.letters, self.catalogue, these)),
            lambda _none: self.confirm(question, record),
        )

    def action_texts(self) -> None:
        def edit(kind: str) -> None:
            now = notices.wording(self.catalogue, kind)
            boxes = [
                Box("subject", _("Subject line"), now.subject),
                Box("greeting", _("Greeting"), now.greeting),
                Box("text", _("Text"), now.text, _("empty brings the usual letter back")),
                Box("closing", _("Closing"), now.closing),
            ]
            question = _("These are filled in: {known}").format(known=notices.BLANKS)
            self.ask(
                Entering(
                    question,
                    boxes,
                    lambda values: notices.keep_wording(self.catalogue, Wording(kind, **values)),
                ),
                bool,
            )

        self.ask(Choose(_("Which letter?"), [(_(name), kind) for kind, name in notices.KINDS.items()]), edit)

    def action_server(self) -> None:
        def keep(values: Values) -> mail.MailServer:
            values["port"] = int(values["port"] or 0)
            return mail.keep_server(self.catalogue, mail.MailServer(**values))

        now = mail.server(self.catalogue)
        boxes = [
            Box("host", _("Server"), now.host),
            Box("port", _("Port"), str(now.port), digits=5),
            one_of(
                "security",
                _("Security"),
                [(kind, _(name)) for kind, name in mail.SECURITIES.items()],
                now.security,
            ),
            Box("user", _("User"), now.user),
            Box("sender", _("Sender"), now.sender),
        ]
        self.ask(Entering(_("The mail server. Until one is named, nothing is sent."), boxes, keep), bool)

    def action_sent(self) -> None:
        self.app.push_screen(
            SentScreen(_("Sent"), partial(notices.sent, self.catalogue), tables.notices_sent)
        )


class SentScreen(Report[tuple[Told, Reader]]):
    MARKS = True
    NEED_A_ROW = ("again",)
    BINDINGS: ClassVar[list[BindingType]] = [Binding("a", "again", N_("Make due again"))]

    def action_again(self) -> None:
        self.change(
            partial(notices.make_due_again, self.catalogue, [told.id for told, _reader in self.chosen])
        )
