"""Setting up the SRU servers that copy cataloguing may ask."""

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
from workstation.language import N_, _
from workstation.remote import servers
from workstation.remote.servers import Server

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
        self._servers = [*servers.chosen(self.catalogue), _NEW]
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
        for name in _LABELS:
            self.query_one(f"#{name}", Input).value = getattr(self._current, name)

    def on_option_list_option_selected(self) -> None:
        self.focus_next()

    def on_input_submitted(self) -> None:
        self.focus_next()

    def action_save(self) -> None:
        name, url, isbn, title, author = (choice.value.strip() for choice in self.query(Choice))
        server = Server(name, url, isbn, title, author)
        work = partial(servers.save, self.catalogue, server, self._current.name)
        self.background(work, lambda _result: self._close(server.name))

    def action_remove(self) -> None:
        def answered(sure: bool | None) -> None:
            if sure:
                self.background(
                    partial(servers.remove, self.catalogue, name), lambda _result: self._close("")
                )

        if name := self._current.name:
            self.app.push_screen(Confirm(_("Remove the server {name}?").format(name=name)), answered)

    def _close(self, name: str) -> None:
        self.dismiss(name)
