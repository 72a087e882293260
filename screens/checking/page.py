"""What the screens of this area share."""

from collections.abc import Callable
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.dialogs import Ask
from screens.page import STYLES, Page
from workstation.search import lookup


class ChecksPage(Page[None]):
    CSS_PATH = STYLES / "checking.tcss"
    DEFAULT_CLASSES = "checks"
    MANUAL = "checks"
    # As a priority binding, Tab moves the focus before the keys typed right after it are handed out.
    BINDINGS: ClassVar[list[BindingType]] = [Binding("tab", "app.focus_next", priority=True)]

    def ask_text(
        self, question: str, then: Callable[[str], object], value: str = "", *, blank: bool = False
    ) -> None:
        """`then` is given the answer, unless it is cancelled or, without `blank`, empty."""

        def answered(answer: str | None) -> None:
            if answer or (blank and answer is not None):
                then(answer)

        self.app.push_screen(Ask(question, value, blank=blank), answered)

    def edit(self, number: int, then: Callable[[], None]) -> None:
        from screens.entry.screen import EntryScreen

        self.app.push_screen(EntryScreen(editing=lookup.get(self.catalogue, number)), lambda _saved: then())

    def colour(self, severity: str) -> str:
        theme = self.app.current_theme
        return {"error": theme.error, "warning": theme.warning}.get(severity, theme.secondary) or ""
