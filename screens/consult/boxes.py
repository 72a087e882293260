"""A page of text boxes that takes its keys in order, so that a burst of typing lands where it was meant."""

from typing import ClassVar, TypeVar

from textual.binding import Binding, BindingType
from textual.content import Content
from textual.events import Key, Paste
from textual.message import Message
from textual.widget import Widget
from textual.widgets import Input

from screens.form.line import one_line
from screens.form.ordered import InOrder, character_of
from screens.page import STYLES, Page
from workstation.language import N_

R = TypeVar("R")


def box(name: str, placeholder: str = "") -> Input:
    return Input(id=name, placeholder=placeholder, compact=True, select_on_focus=False, classes="box")


class Toggle(Widget, can_focus=True):
    """Textual's checkbox shows its state by colour alone."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("space", "flip", N_("Switch on or off"))]
    ALLOW_SELECT = False

    class Changed(Message):
        pass

    def __init__(self, name: str, label: str) -> None:
        super().__init__(id=name)
        self._label = label
        self.value = False

    def render(self) -> Content:
        return Content(f"[{'x' if self.value else ' '}] {self._label}")

    def set(self, value: bool) -> None:
        self.value = value
        self.refresh()

    def action_flip(self) -> None:
        self.set(not self.value)
        self.post_message(self.Changed())

    def on_click(self) -> None:
        self.action_flip()


class BoxPage(Page[R], InOrder):
    CSS_PATH = STYLES / "consult.tcss"
    MANUAL = "searching"

    def __init__(self) -> None:
        super().__init__(classes="consulting")

    async def typed(self, event: Key | Paste) -> bool:
        text = one_line(event.text) if isinstance(event, Paste) else character_of(event)
        if text and isinstance(self.focused, Input):
            self.focused.replace(text, *self.focused.selection)
        elif isinstance(event, Key):
            before = self.focused
            await self.run_key(event.key.lower())
            if self.focused is not before and isinstance(self.focused, Input):
                self.focused.select_all()
        return True
