"""A listing on the screen, to be read, saved or printed."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.widgets import Static

from screens.page import Page
from screens.printing import delivery
from screens.printing.pages import PagesView
from screens.widgets.plain import plain
from workstation.language import N_, _
from workstation.listings.model import Listing
from workstation.listings.preview import Preview, preview
from workstation.progress import Progress

MOST_PAGES = 100


class PreviewScreen(Page[None]):
    """`make_listing` is called in a thread, afresh for the preview and for each output."""

    HEADING = N_("Preview")
    MANUAL = "printing"
    DEFAULT_CSS = """
    PreviewScreen { align-horizontal: center; }
    PreviewScreen PagesView { width: 80; max-width: 100%; padding-left: 1; }
    PreviewScreen .hint { width: 80; max-width: 100%; height: 1; padding: 0 1; background: $surface; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+s", "save", N_("Save")),
        Binding("ctrl+l", "send", N_("Print")),
        Binding("n", "turn(1)", N_("Next page")),
        Binding("p", "turn(-1)", N_("Previous page")),
    ]

    def __init__(self, make_listing: Callable[[], Listing]) -> None:
        super().__init__()
        self._make_listing = make_listing
        self._preview = Preview("", [], True, [])

    def compose_body(self) -> ComposeResult:
        yield PagesView()
        yield Static(classes="hint")

    def on_mount(self) -> None:
        catalogue = self.catalogue

        def job(progress: Progress) -> Preview:
            return preview(self._make_listing(), catalogue, MOST_PAGES, progress=progress)

        self.with_progress(_("Preparing the preview…"), job, self._show, self.action_back)

    def _show(self, ready: Preview) -> None:
        self._preview = ready
        self.set_heading(f"{_('Preview')} · {ready.title}")
        view = self.query_one(PagesView)
        view.show(ready.pages)
        view.focus()
        for notice in ready.notices:
            self.app.notify(notice, severity="warning")
        self.watch(view, "scroll_y", self._tell_page)

    def _tell_page(self) -> None:
        if self._preview.whole:
            standing = _("Page {page} of {count}")
        else:
            standing = _("Page {page} of the first {count}. Saving and printing give them all.")
        text = standing.format(page=self.query_one(PagesView).page + 1, count=len(self._preview.pages))
        self.query_one(".hint", Static).update(plain(text))

    def action_turn(self, pages: int) -> None:
        self.query_one(PagesView).turn(pages)

    def action_save(self) -> None:
        delivery.save(self, self._make_listing, self._preview.title)

    def action_send(self) -> None:
        delivery.send(self, self._make_listing, self._preview.title)
