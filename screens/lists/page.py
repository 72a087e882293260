"""A page that lists things, says more of the one under the cursor, and acts on it with one key."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, ClassVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, VerticalScroll
from textual.events import Key, Paste, Resize
from textual.widget import Widget
from textual.widgets import Static

from screens.form.boxes import Boxes
from screens.form.form import Form
from screens.in_order import character_of
from screens.lists.rows import MOVES, Cell, RowList, Table
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.listings.model import Column
from workstation.progress import Progress, unwatched

TALL = 8
"""A pane of this many lines stands beside the list on a wide terminal."""
_WIDE = 110


class ListPage[T](Page[Any]):
    """A subclass writes `fetch` and `cells`, perhaps `detail`, and an action for each of its keys.

    A click on the row under the cursor presses Enter.
    """

    CSS_PATH = STYLES / "lists.tcss"
    AUTO_FOCUS = "Form"
    COLUMNS: ClassVar[Sequence[str | Column]] = ("",)
    """Marked with `N_`. If none has a title there is no line of titles."""
    EMPTY: ClassVar[str] = N_("There are none.")
    """How to begin, said while there is nothing to list."""
    NEED_A_ROW: ClassVar[tuple[str, ...]] = ()
    """The actions that are not offered while there is nothing to list."""
    PANE: ClassVar[int] = 0
    """The lines kept for `detail`."""
    MARKS: ClassVar[bool] = False
    WRAPS: ClassVar[bool] = False
    SLOW: ClassVar[bool] = False
    """It is not read again on coming back from another screen."""

    BINDINGS: ClassVar[list[BindingType]] = [
        *MOVES,
        Binding("space", "mark", N_("Mark"), show=False),
        Binding("ctrl+a", "mark_all", N_("Mark all, or none"), show=False),
        Binding("ctrl+z", "undo", N_("Undo"), priority=True),
        Binding("ctrl+down", "turn_pane(1)", N_("Scroll the details down"), show=False),
        Binding("ctrl+up", "turn_pane(-1)", N_("Scroll the details up"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.items: Sequence[T] = ()
        self.rows = RowList(lambda part: self.table(self.items[part]), marks=self.MARKS, wraps=self.WRAPS)
        self.pane = self.make_pane()
        self.boxes = self.make_boxes()
        self._standing, self._empty = Static(id="standing"), Static(id="empty")
        self._standing.display = self._empty.display = False
        self._undoing: list[tuple[Callable[[Progress], object], bool]] = []
        self._read = False

    def fetch(self) -> Sequence[T]:
        """It runs in a thread."""
        raise NotImplementedError

    def cells(self, item: T) -> Sequence[Cell]:
        raise NotImplementedError

    def table(self, items: Sequence[T]) -> Table:
        """Write this in place of COLUMNS and `cells` where the area has its own table of these things."""
        columns = [Column(one) if isinstance(one, str) else one for one in self.COLUMNS]
        titled = [Column(column.title and _(column.title), column.align) for column in columns]
        return titled, [self.cells(item) for item in items]

    def detail(self, item: T) -> str | Text:
        """It runs in a thread."""
        return ""

    def listed(self) -> None:
        """Called when the list has been filled: the place to write a count in the title line."""

    def make_boxes(self) -> Boxes | None:
        """Boxes above the list, for `fetch` to read. The list follows what is typed in them."""
        return None

    def make_pane(self) -> Widget:
        pane = VerticalScroll(Static(id="detail"), id="pane", can_focus=False)
        pane.styles.min_height = self.PANE + 1
        return pane

    def compose_body(self) -> ComposeResult:
        if self.boxes:
            yield Form(self.boxes, self.boxes_changed)
        yield self._standing
        self.pane.display = False
        yield Container(self._empty, self.rows, self.pane, id="panes")

    def on_resize(self, event: Resize) -> None:
        self.set_class(self.PANE >= TALL and event.size.width >= _WIDE, "beside")

    def on_screen_resume(self) -> None:
        if not (self.SLOW and self._read):
            self._read = True
            self.reload()

    def reload(self, row: int | None = None) -> None:
        """Show the catalogue as it is now."""
        self.background(self.fetch, partial(self.fill, row=row), group="rows", keys_wait=True)

    def fill(self, items: Sequence[T], row: int | None = None, empty: str = "") -> None:
        """The cursor stays on its line, which the next item may have moved up to, unless `row` is given."""
        if items != self.items:
            self.rows.marked = set()
        self.items = items
        self._empty.update(plain(empty or _(self.EMPTY)))
        self._empty.display, self.rows.display = not items, bool(items)
        self.pane.display = bool(items and self.PANE)
        self.rows.read_again(len(items))
        self.go_to(self.rows.cursor if row is None else row)
        self.listed()

    def stand(self, text: str, style: str = "") -> None:
        """Write the line above the list."""
        self._standing.display = bool(text)
        self._standing.update(plain(text, style))

    @property
    def current(self) -> T:
        if not self.items:
            raise AsientoError(_(self.EMPTY))
        return self.items[self.rows.cursor]

    @property
    def chosen(self) -> list[T]:
        """The marked items, or else the current one."""
        return [self.items[row] for row in sorted(self.rows.marked)] or [self.current]

    def go_to(self, row: int) -> None:
        self.rows.go_to(row)
        self.refresh_bindings()
        if self.pane.display:
            self.describe(self.current)

    def describe(self, item: T) -> None:
        def detail() -> Text:
            try:
                text = self.detail(item)
            except AsientoError as error:
                text = str(error)
            return plain(text) if isinstance(text, str) else text

        self.pane.scroll_home(animate=False)
        self.background(detail, self.query_one("#detail", Static).update, group="detail")

    def change[R](self, work: Callable[[], R], then: Callable[[R], object] = lambda _result: None) -> None:
        """Change the catalogue in a thread, and show the list as it then is before the next key acts."""

        def changed(result: R) -> None:
            then(result)
            self.reload()

        self.background(work, changed, keys_wait=True)

    def undoable(self, take_back: Callable[[Progress], object], *, long: bool = False) -> None:
        """Say how Ctrl+Z takes back what was just done."""
        self._undoing.append((take_back, long))
        self.refresh_bindings()

    def start_afresh(self) -> None:
        """After a restore, the number of a change made here may belong to another change."""
        self._undoing.clear()
        if self.is_active:
            self.reload()
        else:
            self._read = False

    def delays(self, event: Key | Paste) -> bool:
        # What is typed in the box need not wait for the list that the letters before it asked for.
        typing = self.boxes is not None and isinstance(event, Key) and bool(character_of(event))
        return super().delays(event) and not (typing and self.awaited == {"rows"})

    async def typed(self, event: Key | Paste) -> bool:
        active = self.active_bindings.get(event.key) if isinstance(event, Key) else None
        return not (active and active.binding.priority) and await super().typed(event)

    def boxes_changed(self) -> None:
        self.reload(row=0)

    def on_row_list_clicked(self, event: RowList.Clicked) -> None:
        if event.row == self.rows.cursor:
            self.app.post_message(Key("enter", None))
        self.go_to(event.row)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("mark", "mark_all"):
            return self.MARKS and bool(self.items)
        offered = {"undo": self._undoing, "turn_pane": self.pane.display}
        return bool(self.items if action in self.NEED_A_ROW else offered.get(action, True))

    def action_move(self, key: str) -> None:
        self.go_to(self.rows.row_after(key))

    def action_turn_pane(self, direction: int) -> None:
        self.pane.scroll_relative(y=direction * max(self.pane.size.height - 1, 1), animate=False)

    def mark(self, rows: set[int]) -> None:
        self.rows.marked = rows
        self.rows.refresh()

    def action_mark(self) -> None:
        self.mark(self.rows.marked ^ {self.rows.cursor})
        self.action_move("down")

    def action_mark_all(self) -> None:
        self.mark(set() if self.rows.marked else set(range(len(self.items))))

    def action_undo(self) -> None:
        def undone(_result: object) -> None:
            self.app.clear_notifications()
            self.notify(_("Undone."), timeout=3)
            self._undoing.pop()
            self.reload()

        take_back, long = self._undoing[-1]
        if long:
            self.with_progress(_("Undoing"), take_back, undone)
        else:
            self.background(partial(take_back, unwatched), undone, keys_wait=True)
