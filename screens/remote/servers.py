"""The servers that copy cataloguing may ask: choosing among them, and setting up another."""

import asyncio
from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType

from screens.dialogs import Dialog
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.lists.page import ListPage
from screens.page import Rights
from screens.widgets.bars import buttons
from workstation.access.rights import Right
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.remote import servers
from workstation.remote.addresses import without_password
from workstation.remote.servers import Server
from workstation.store.catalogue import Catalogue


class ServersScreen(ListPage[Server]):
    HEADING = N_("Servers")
    MANUAL = "exchange"
    COLUMNS = ("", N_("Name"), N_("Address"))
    RIGHTS: ClassVar[Rights] = dict.fromkeys(("new", "edit", "remove"), Right.SETTINGS)
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space,enter", "choose", N_("Choose")),
        Binding("n,insert", "new", N_("New")),
        Binding("e", "edit", N_("Edit")),
        Binding("delete", "remove", N_("Remove")),
    ]

    def on_mount(self) -> None:
        self.stand(_("A search asks all that are ticked, and prefers the highest."))

    def fetch(self) -> Sequence[Server]:
        return servers.known(self.catalogue)

    def cells(self, item: Server) -> Sequence[str]:
        return "[x]" if item.chosen else "[ ]", item.name, without_password(item.url)

    def action_choose(self) -> None:
        server = self.current

        def choose() -> int:
            servers.set_chosen(self.catalogue, server, not server.chosen)
            return [other.name for other in self.fetch()].index(server.name)

        self.background(choose, self.reload, keys_wait=True)

    def action_new(self) -> None:
        self.app.push_screen(ServerDialog(self.catalogue, Server("", "")))

    def action_edit(self) -> None:
        self.app.push_screen(ServerDialog(self.catalogue, self.current))

    def action_remove(self) -> None:
        remove = partial(servers.remove, self.catalogue, self.current.name)
        self.confirm(
            _("Remove the server {name}?").format(name=self.current.name), lambda: self.change(remove)
        )


class ServerDialog(Dialog[None]):
    BINDINGS: ClassVar[list[BindingType]] = [Binding("ctrl+s", "save")]

    def __init__(self, catalogue: Catalogue, server: Server) -> None:
        super().__init__(_("The other library publishes its address. The indexes are for SRU alone."))
        self._catalogue, self._server = catalogue, server
        self._boxes = Boxes(
            Box("name", _("Name"), server.name),
            Box("url", _("Address"), without_password(server.url), _("host:210/database, or https://…")),
            Box("isbn_index", _("ISBN index"), server.isbn_index),
            Box("title_index", _("Title index"), server.title_index),
            Box("author_index", _("Author index"), server.author_index),
        )
        self._form = Form(self._boxes)

    def compose_answer(self) -> ComposeResult:
        yield self._form
        yield buttons(_("Ctrl+S saves   Esc cancels"), "ctrl+s", "escape")

    async def action_save(self) -> None:
        server = replace(self._server, **{name: text.strip() for name, text in self._boxes.values.items()})
        await asyncio.to_thread(servers.save, self._catalogue, server, self._server.name)
        self.dismiss()

    def complain(self, error: AsientoError | str) -> None:
        self._form.complain(str(error))
