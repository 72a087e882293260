"""The list of readers."""

from collections.abc import Sequence
from pathlib import Path
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.circulation.desk import DeskScreen
from screens.circulation.files import ReadersPreview
from screens.circulation.reader_forms import reader_choices, reader_form
from screens.dialogs import AskFile, Choose
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.lists.page import ListPage
from workstation.access.door import may
from workstation.access.rights import Right
from workstation.circulation import accounts, papers, readers, tables
from workstation.circulation.readers import Reader
from workstation.language import N_, _, format_count
from workstation.listings.model import Rows


class ReadersScreen(ListPage[Reader]):
    HEADING = N_("Readers")
    MANUAL = "circulation"
    EMPTY = N_("No reader is listed. Ctrl+N adds one, and F3 imports a spreadsheet.")
    NEED_A_ROW = ("more", "cards")
    PANE = 2
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "more", N_("Open"), priority=True),
        Binding("ctrl+n", "new", N_("New"), priority=True),
        Binding("f3,ctrl+o", "import", N_("Import"), priority=True),
        Binding("f5,ctrl+l", "cards", N_("Print cards"), priority=True),
    ]

    def make_boxes(self) -> Boxes:
        return Boxes(Box("sought", _("Search"), "", _("a card, a name or a category")))

    def fetch(self) -> Sequence[Reader]:
        return readers.find(self.catalogue, self.boxes["sought"] if self.boxes else "")

    def table(self, items: Sequence[Reader]) -> Rows:
        return tables.readers(items)

    def detail(self, item: Reader) -> str:
        account = accounts.account(self.catalogue, item.card)
        out = _("on loan: {count}").format(count=len(account.loans))
        contact = " · ".join(filter(None, (out, item.email, item.phone, item.address)))
        return f"{contact}\n{' '.join([*map(str, account.blocks), *tables.standing(account)])}"

    def listed(self) -> None:
        self.set_heading(f"{_('Readers')} ({format_count(len(self.items))})")

    def action_new(self) -> None:
        saved = _("Reader {card} is saved.")
        self.ask(reader_form(self.catalogue, Reader()), lambda new: self.notify(saved.format(card=new.card)))

    def action_more(self) -> None:
        reader = self.current
        choices = reader_choices(self, reader, lambda _reader: self.reload())
        if may(self.catalogue, Right.LEND):
            choices.insert(1, (_("Open at the desk"), lambda: self.app.push_screen(DeskScreen(reader.card))))
        self.ask(Choose(reader.name, choices), lambda act: act())

    def action_import(self) -> None:
        def preview(path: Path) -> None:
            self.app.push_screen(ReadersPreview(path))

        self.ask(
            AskFile(_("Which spreadsheet? It needs a column of card numbers and one of names.")), preview
        )

    def action_cards(self) -> None:
        """For all who are listed."""
        self.preview(lambda: papers.cards(self.catalogue, self.items))
