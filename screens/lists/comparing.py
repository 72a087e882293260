"""A list page whose pane sets side by side the two records that the current row is about."""

from typing import ClassVar, NamedTuple

from textual.binding import Binding, BindingType
from textual.containers import Vertical
from textual.widget import Widget
from textual.widgets import Static

from screens.lists.page import ListPage
from screens.widgets.comparison import Comparison
from screens.widgets.plain import plain
from workstation.language import N_
from workstation.record.marc import Record


class Compared(NamedTuple):
    note: str
    left: Record
    right: Record
    left_title: str
    right_title: str


class ComparingPage[T](ListPage[T]):
    """A subclass writes `compared` in place of `detail`."""

    PANE = 1
    ONLY_DIFFERENCES: ClassVar[bool] = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("pagedown", "turn_pane(1)", N_("Further down the records"), show=False, priority=True),
        Binding("pageup", "turn_pane(-1)", N_("Further up the records"), show=False, priority=True),
        Binding("equals_sign", "only_differences", N_("Differences only"), key_display="=", show=False),
    ]

    def compared(self, item: T) -> Compared:
        raise NotImplementedError

    def make_pane(self) -> Widget:
        self._note = Static(id="note")
        self._comparison = Comparison(Record(), Record(), "", "", only_differences=self.ONLY_DIFFERENCES)
        return Vertical(self._note, self._comparison, id="compared")

    def describe(self, item: T) -> None:
        compared = self.compared(item)
        self.rows.styles.height = len(self.items) + 1
        self._note.update(plain(compared.note))
        self._comparison.show(*compared[1:])

    def action_turn_pane(self, direction: int) -> None:
        self._comparison.turn_page(direction)

    def action_only_differences(self) -> None:
        self._comparison.action_only_differences()
