"""A list to choose from that takes the keyboard in its turn: suggestions, class areas, their subjects."""

from collections.abc import Callable, Iterable
from typing import ClassVar

from textual.binding import Binding, BindingType

from screens.lists.rows import MOVES, RowList
from workstation.listings.model import Column


class Options(RowList, can_focus=True):
    BINDINGS: ClassVar[list[BindingType]] = [*MOVES, Binding("enter", "choose")]

    def __init__(self, chosen: Callable[[int], object], *, wraps: bool = False) -> None:
        super().__init__(lambda part: ([Column("")], [[text] for text in self._texts[part]]), wraps=wraps)
        self._texts: list[str] = []
        self._chosen = chosen

    def fill(self, texts: Iterable[str]) -> None:
        self._texts, self.cursor = list(texts), 0
        self.show(len(self._texts))

    def action_move(self, key: str) -> None:
        self.go_to(self.row_after(key))

    def action_choose(self) -> None:
        if self.count:
            self._chosen(self.cursor)

    def on_row_list_clicked(self, event: RowList.Clicked) -> None:
        self.go_to(event.row)
        self.action_choose()
