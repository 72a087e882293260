"""The library's name, paper, further fonts and printer."""

import asyncio
from typing import ClassVar

from textual import on
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Input, Static

from screens.dialogs import Dialog
from screens.printing.choice import Choice, select
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.settings import keep_settings, settings_for
from workstation.store.catalogue import Catalogue
from workstation.store.documents.print_settings import PrintSettings


class SettingsDialog(Dialog[PrintSettings]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save")]

    def __init__(self, catalogue: Catalogue) -> None:
        super().__init__(_("Print settings, for everyone who uses this catalogue."))
        self._catalogue = catalogue
        self._settings = settings_for(catalogue)

    def compose_answer(self) -> ComposeResult:
        settings = self._settings
        fonts = Input("; ".join(settings.fonts), placeholder=_(".ttf files, separated by ;"))
        yield Choice("library", _("Library"), Input(settings.library))
        yield Choice("paper", _("Paper"), select([("A4", "a4"), (_("US Letter"), "letter")], settings.paper))
        yield Choice("fonts", _("Further fonts"), fonts)
        yield Choice("printer", _("Printer"), Input(settings.printer, placeholder=_("the system's own")))
        yield Static(plain(_("Enter accepts   Esc cancels")), classes="hint")

    @on(Input.Submitted)
    async def action_save(self) -> None:
        library, paper, fonts, printer = (choice.value for choice in self.query(Choice))
        wanted = PrintSettings(library, paper, tuple(fonts.split(";")), printer)
        try:
            self.dismiss(await asyncio.to_thread(keep_settings, self._catalogue, wanted))
        except AsientoError as error:
            self.query_one(".hint", Static).update(plain(str(error), "bold"))
