"""A short list that shares its page with a form or a sample, and has the keys while it has the focus."""

from collections.abc import Callable, Iterable, Sequence

from textual.events import Key, Paste

from screens.in_order import TakesKeys
from screens.lists.rows import Cell, RowList, Table

_MOVES = ("up", "down", "pageup", "pagedown", "home", "end")


class InsetList(RowList, TakesKeys, can_focus=True):
    """`entered` is called on Enter, and on a click on the row under the cursor."""

    DEFAULT_CSS = "InsetList:blur > .rows--cursor { background: $panel; }"

    def __init__(
        self,
        name: str,
        moved: Callable[[], object] = tuple,
        entered: Callable[[], object] = tuple,
        wraps: bool = False,
        at_one_click: bool = False,
    ) -> None:
        super().__init__(self._table, wraps=wraps)
        self.id = name
        self._rows: list[Sequence[Cell]] = []
        self._moved, self._entered = moved, entered
        self._at_one_click = at_one_click

    def _table(self, part: slice) -> Table:
        # Every screen imports the dialogs, and so this module; the listings would slow the start.
        from workstation.listings.model import Column

        return [Column("")] * len(self._rows[0]), self._rows[part]

    def fill(self, rows: Iterable[Sequence[Cell]]) -> None:
        self._rows = list(rows)
        self.read_again(len(self._rows))

    async def typed(self, event: Key | Paste) -> bool:
        key = event.key if isinstance(event, Key) else ""
        if key in ("up", "down") and self.count:
            self._move(self.row_after(key) % self.count)
        elif key in _MOVES:
            self._move(self.row_after(key))
        elif key == "enter" and self.count:
            self._entered()
        else:
            return False
        return True

    def on_row_list_clicked(self, event: RowList.Clicked) -> None:
        if event.row == self.cursor or self._at_one_click:
            self.app.post_message(Key("enter", None))
        self._move(event.row)

    def _move(self, row: int) -> None:
        self.go_to(row)
        self._moved()
