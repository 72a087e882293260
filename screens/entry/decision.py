"""Two records side by side, and a choice that a stray key cannot make."""

from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.events import Click, Key, Paste
from textual.widgets import Static

from screens.form.editor import Choice
from screens.form.sheet import Lines, choice_line
from screens.in_order import character_of
from screens.page import STYLES, Page
from screens.widgets.comparison import Comparison
from screens.widgets.plain import plain
from workstation.language import N_, _


class Decision(Page[Choice]):
    """Nothing is chosen at first and no letter chooses: the next book may be being typed already."""

    CSS_PATH = STYLES / "form.tcss"
    MANUAL = "keying"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,tab", "point(1)", N_("Choose"), key_display="↑↓"),
        Binding("up,shift+tab", "point(-1)"),
        Binding("enter", "decide", N_("Accept")),
        Binding("pagedown", "turn(1)", N_("Scroll")),
        Binding("pageup", "turn(-1)"),
    ]

    def __init__(self, heading: str, why: str, comparison: Comparison, choices: Sequence[Choice]) -> None:
        super().__init__()
        self._heading, self._why, self._comparison, self._choices = heading, why, comparison, choices
        self._at: int | None = None
        self._list = Lines("choices")

    def compose_body(self) -> ComposeResult:
        yield Static(plain(f"! {self._why}"), id="why")
        yield self._comparison
        self._list.styles.height = len(self._choices) + 2
        yield self._list

    def on_mount(self) -> None:
        self.set_heading(self._heading)

    def on_lines_resized(self) -> None:
        self._draw()

    def _draw(self) -> None:
        width = min(self._list.size.width, 100)
        lines = [choice_line(choice, width, at == self._at) for at, choice in enumerate(self._choices)]
        self._list.draw(
            [((_("Choose with ↓ and Enter, or go back to the form with Esc."), "muted"),), *lines]
        )

    async def typed(self, event: Key | Paste) -> bool:
        if isinstance(event, Key) and event.key == "equals_sign":
            self._comparison.action_only_differences()
        elif isinstance(event, Paste) or event.key == "ctrl+s" or character_of(event):
            self.app.bell()
        else:
            return False
        return True

    def on_click(self, event: Click) -> None:
        """The first click points and the second decides, like ↓ and Enter."""
        at = event.screen_y - self._list.content_region.y - 1
        if event.widget is self._list and 0 <= at < len(self._choices):
            if at == self._at:
                self.action_decide()
            self._at = at
            self._draw()

    def action_point(self, step: int) -> None:
        self._at = 0 if self._at is None else (self._at + step) % len(self._choices)
        self._draw()

    def action_decide(self) -> None:
        if self._at is None:
            self.app.bell()
        else:
            self.dismiss(self._choices[self._at])

    def action_turn(self, direction: int) -> None:
        self._comparison.turn_page(direction)
