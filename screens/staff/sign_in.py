"""The dialog that asks who is working. It hides whatever is under it."""

import asyncio
from math import inf
from time import monotonic
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.events import Key, Paste

from screens.dialogs import Dialog
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.widgets.bars import buttons
from workstation.access import signing_in
from workstation.errors import AsientoError
from workstation.language import _
from workstation.store.catalogue import Catalogue
lazy from screens.consult.screen import ConsultScreen

PAUSE_SECONDS = 1.0


class SignIn(Dialog[bool]):
    """It is left only by signing in, or by quitting."""

    DEFAULT_CLASSES = "opaque"
    BINDINGS: ClassVar[list[BindingType]] = [Binding("f3,ctrl+o", "consult"), Binding("f1,ctrl+g", "help")]

    def __init__(self, catalogue: Catalogue, name: str, why: str = "") -> None:
        super().__init__(why or _("Sign in to Asiento. Consulting needs no account."))
        self._catalogue = catalogue
        self._boxes = Boxes(Box("name", _("Name"), name), Box("password", _("Password"), secret=True))
        self._boxes.visit("password" if name else "name")
        self._form = Form(self._boxes, submit=self._entered)
        self._deaf_until = inf

    def compose_answer(self) -> ComposeResult:
        yield self._form
        hint = _("Enter accepts   F3 consults   F1 help   Ctrl+Q quits")
        yield buttons(hint, "enter", "f3", "f1", "ctrl+q")

    def on_mount(self) -> None:
        self.call_after_refresh(self._listen)

    def _listen(self) -> None:
        if self._deaf_until == inf:
            self._deaf_until = monotonic()

    async def take(self, event: Key | Paste) -> None:
        """What was typed before the dialog could be seen may be a password, and would land in the name."""
        if event.time > self._deaf_until or (isinstance(event, Key) and event.key == "ctrl+q"):
            await super().take(event)
        else:
            # The rest of it is still coming, until the typist looks up.
            self._deaf_until = monotonic() + PAUSE_SECONDS
            self._form.complain(_("What was typed before this appeared is ignored. Wait a second."))

    async def _entered(self) -> None:
        name, password = self._boxes["name"], self._boxes["password"]
        if not name.strip() or not password or self._boxes.row.name == "name":
            self._boxes.visit("password" if name.strip() else "name")
            return
        self._boxes.put(password="")
        await asyncio.to_thread(signing_in.sign_in, self._catalogue, name, password)
        self.dismiss(True)

    def complain(self, error: AsientoError | str) -> None:
        self._form.complain(str(error))

    def action_cancel(self) -> None:
        self._boxes.put(name="", password="")
        self._boxes.visit("name")
        self._form.redraw()

    def action_consult(self) -> None:
        self.app.push_screen(ConsultScreen())

    def action_help(self) -> None:
        from screens.manual import ManualScreen

        self.app.push_screen(ManualScreen("staff"))
