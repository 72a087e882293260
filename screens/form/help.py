"""Levels 2 and 3 of a field's help."""

from collections.abc import Callable
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import VerticalScroll
from textual.events import Key, Paste
from textual.widgets import Markdown

from screens.in_order import character_of
from screens.page import Page
from workstation.language import N_, _


class FieldHelp(Page[Key | Paste]):
    """Answers the key that was meant for the form, if one was typed here."""

    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("f1,ctrl+g", "help", N_("Next level")),
        Binding("f2,ctrl+l", "manual", N_("Manual")),
    ]

    def __init__(self, label: str, text_of: Callable[[int], str], manual: str) -> None:
        super().__init__()
        self._label = label
        self._text_of = text_of
        self._manual = manual
        self._level = 2

    def compose_body(self) -> ComposeResult:
        with VerticalScroll():
            yield Markdown(self._text_of(self._level), open_links=False)

    def on_mount(self) -> None:
        self._name_level()

    def _name_level(self) -> None:
        heading = _("{field} · help, level {level} of 3")
        self.set_heading(heading.format(field=self._label, level=self._level))

    async def typed(self, event: Key | Paste) -> bool:
        if isinstance(event, Key) and event.key in ("enter", "circumflex_accent"):
            # Textual reports as `^` an Esc that has a long burst on its heels.
            self.dismiss(None)
        elif isinstance(event, Paste) or event.key == "ctrl+s":
            # An Esc followed at once by another key never arrives, so that key must do its work.
            self.dismiss(event)
        elif character := character_of(event):
            self.dismiss(Key(character, character))
        else:
            return False
        return True

    async def action_help(self) -> None:  # type: ignore[override]
        self._level = 3 if self._level == 2 else 2
        self._name_level()
        await self.query_one(Markdown).update(self._text_of(self._level))
        self.query_one(VerticalScroll).scroll_home()

    def action_manual(self) -> None:
        self.asiento.show_manual(self._manual)
