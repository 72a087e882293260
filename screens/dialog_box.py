"""The box in which a question stands over the current screen."""

from typing import ClassVar, Generic, TypeVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.screen import ModalScreen
from textual.widgets import Static

from screens.in_order import OrderedScreen
from screens.widgets.plain import plain

T = TypeVar("T")


class Dialog(ModalScreen[T | None], OrderedScreen[T | None], Generic[T]):
    """Esc answers None."""

    BINDINGS: ClassVar[list[BindingType]] = [Binding("escape", "cancel")]

    def __init__(self, question: str) -> None:
        super().__init__()
        self._question = question

    def compose(self) -> ComposeResult:
        with Vertical(classes="dialog"):
            with VerticalScroll(classes="question", can_focus=False):
                yield Static(plain(self._question))
            yield from self.compose_answer()

    def compose_answer(self) -> ComposeResult:
        yield from ()

    def action_cancel(self) -> None:
        self.dismiss(None)
