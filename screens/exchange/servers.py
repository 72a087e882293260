"""Setting up the SRU servers that copy cataloguing may ask."""

from dataclasses import asdict
from functools import partial
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widgets import Input, OptionList, Static

from screens.dialogs import Confirm
from screens.page import STYLES, Page
from screens.printing.choice import Choice
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.remote.sru import check_server
from workstation.store.documents.servers import Server, put_server, remove_server, servers

_LABELS = {
    "name": N_("Name"),
    "url": N_("Address"),
    "isbn_index": N_("ISBN index"),
    "title_index": N_("Title index"),
    "author_index": N_("Author index"),
}
_NEW = Server("", "")


class ServersScreen(Page[str]):
    """Dismisses with the name of the server that was saved."""

    HEADING = N_("SRU servers")
    MANUAL = "exchange"
    CSS_PATH = STYLES / "exchange.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", N_("Save")),
        Binding("f8,ctrl+r", "remove", N_("Remove")),
    ]

    def compose_body(self) -> ComposeResult:
        self._servers = [*servers(self.catalogue), _NEW]
        with Vertical(classes="exchange servers"):
            lines = [f"{server.name}  {server.url}" for server in self._servers[:-1]] + [_("+ New server")]
            yield OptionList(*map(plain, lines), id="servers", compact=True)
            for name, label in _LABELS.items():
                yield Choice(name, _(label), Input(placeholder="https://…" if name == "url" else ""))
            hint = _(
                "The other library publishes its SRU address. Change an index only if a search is refused."
            )
            yield Static(plain("\n" + hint), classes="said")

    def on_mount(self) -> None:
        self.query_one("#servers" if self._servers[1:] else "#name").focus()

    @property
    def _current(self) -> Server:
        return self._servers[self.query_one(OptionList).highlighted or 0]

    def on_option_list_option_highlighted(self) -> None:
        for name, value in asdict(self._current).items():
            self.query_one(f"#{name}", Input).value = value

    def on_option_list_option_selected(self) -> None:
        self.focus_next()

    def on_input_submitted(self) -> None:
        self.focus_next()

    def action_save(self) -> None:
        server = Server(**{choice.choice: choice.value.strip() for choice in self.query(Choice)})
        if not server.name or any(s.name == server.name for s in self._servers if s != self._current):
            raise AsientoError(_("Give the server a name that no other has."))
        check_server(server)
        work = partial(put_server, self.catalogue, server, self._current.name)
        self.background(work, lambda _result: self._close(server.name))

    def action_remove(self) -> None:
        def answered(sure: bool | None) -> None:
            if sure:
                self.background(partial(remove_server, self.catalogue, name), lambda _result: self._close(""))

        if name := self._current.name:
            self.app.push_screen(Confirm(_("Remove the server {name}?").format(name=name)), answered)

    def _close(self, name: str) -> None:
        self.dismiss(name)
