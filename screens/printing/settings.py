"""The library's name, paper, further fonts and printer."""

import asyncio
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from screens.dialogs import Dialog
from screens.form.boxes import Boxes, one_of
from screens.form.editor import Box
from screens.form.form import Form
from screens.widgets.bars import buttons
from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.settings import PrintSettings, keep_settings, settings_for
from workstation.store.catalogue import Catalogue


class SettingsDialog(Dialog[PrintSettings]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save")]

    def __init__(self, catalogue: Catalogue) -> None:
        super().__init__(_("Print settings, for everyone who uses this catalogue."))
        self._catalogue = catalogue
        now = settings_for(catalogue)
        self._boxes = Boxes(
            Box("library", _("Library"), now.library),
            one_of("paper", _("Paper"), [("a4", "A4"), ("letter", _("US Letter"))], now.paper),
            Box("fonts", _("Further fonts"), "; ".join(now.fonts), _(".ttf files, separated by ;")),
            Box("printer", _("Printer"), now.printer, _("the system's own")),
        )
        self._form = Form(self._boxes, submit=self.action_save)

    def compose_answer(self) -> ComposeResult:
        yield self._form
        yield buttons(_("Enter accepts   Esc cancels"), "enter", "escape")

    async def action_save(self) -> None:
        library, paper, fonts, printer = self._boxes.values.values()
        wanted = PrintSettings(library, paper, tuple(fonts.split(";")), printer)
        self.dismiss(await asyncio.to_thread(keep_settings, self._catalogue, wanted))

    def complain(self, error: AsientoError | str) -> None:
        self._form.complain(str(error))
