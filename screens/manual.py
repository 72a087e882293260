"""The manual, on screen."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.widgets import Markdown

from screens.dialogs import Choose
from screens.page import Page
from workstation.language import N_, _
from workstation.profile.manual import manual_contents, manual_page


class ManualScreen(Page[None]):
    HEADING = N_("Manual")
    BINDINGS: ClassVar[list[BindingType]] = [Binding("f1,ctrl+g", "help", N_("Contents"), priority=True)]

    def __init__(self, page: str = "start") -> None:
        super().__init__()
        self._page = page

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        """A public terminal has only the readers' page, which links to no other."""
        return not (action == "help" and self.catalogue.read_only)

    def compose_body(self) -> ComposeResult:
        with VerticalScroll():
            yield Markdown(manual_page(self._page), open_links=False)

    def action_help(self) -> None:
        self.ask(Choose(_("Contents"), manual_contents()), self._show)

    def on_markdown_link_clicked(self, event: Markdown.LinkClicked) -> None:
        page = event.href.removesuffix(".md")
        if page in [name for _title, name in manual_contents()]:
            self._show(page)

    def _show(self, page: str) -> None:
        self.query_one(Markdown).update(manual_page(page))
        self.query_one(VerticalScroll).scroll_home()
