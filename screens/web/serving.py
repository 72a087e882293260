"""The web catalogue, served for as long as this page is open."""

import socket
from contextlib import ExitStack

from textual.app import ComposeResult
from textual.widgets import Static

from screens.page import Page
from screens.widgets.plain import plain
from workstation.language import N_, _, language
from workstation.web.application import serving


class ServingScreen(Page[None]):
    HEADING = N_("Web catalogue")
    MANUAL = "web"
    DEFAULT_CSS = "ServingScreen > Static { padding: 1 2; }"

    def __init__(self, *, to_the_network: bool) -> None:
        super().__init__()
        self._to_the_network = to_the_network
        self._site = ExitStack()

    def compose_body(self) -> ComposeResult:
        yield Static(id="address")

    def on_mount(self) -> None:
        host = "0.0.0.0" if self._to_the_network else "127.0.0.1"
        site = serving(self.catalogue.path, host, language())
        self.background(lambda: self._site.enter_context(site), self._show, keys_wait=True)

    def _show(self, port: int) -> None:
        name = socket.gethostname() if self._to_the_network else "127.0.0.1"
        words = _(
            "Open this address in a browser:\n\n{address}\n\n"
            "The site runs until you leave this page with Esc. Staff can work meanwhile in another terminal."
        )
        self.query_one("#address", Static).update(plain(words.format(address=f"http://{name}:{port}/")))

    def on_unmount(self) -> None:
        self._site.close()
