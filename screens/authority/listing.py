"""What the authority screens share: a list, a pane about its current line, long jobs and undo."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, Generic, TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Container, VerticalScroll
from textual.events import Resize
from textual.widget import Widget
from textual.widgets import OptionList, Static

from screens.dialogs import Working
from screens.page import STYLES, Page
from screens.widgets.plain import plain
from workstation.errors import AsientoError
from workstation.intake.headings import Done
from workstation.intake.rewriting import undo
from workstation.language import N_, _
from workstation.progress import Progress

T = TypeVar("T")
R = TypeVar("R")

_WIDE = 110
_BATCH = 200


class PanedPage(Page[None]):
    CSS_PATH = STYLES / "authority.tcss"
    MANUAL = "authorities"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("ctrl+z", "undo", N_("Undo"), priority=True, show=False),
        Binding("ctrl+down", "turn_pane(1)", N_("Scroll the details down"), show=False),
        Binding("ctrl+up", "turn_pane(-1)", N_("Scroll the details up"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__(classes="authority")
        self._about = Static()
        self._changes: list[int] = []

    def compose_panes(self, main: Widget) -> ComposeResult:
        with Container(id="panes"):
            yield main
            with VerticalScroll(id="about", can_focus=False):
                yield self._about

    def on_resize(self, event: Resize) -> None:
        self.set_class(event.size.width >= _WIDE, "wide")

    def describe(self, make: Callable[[], Text]) -> None:
        def described() -> Text:
            try:
                return make()
            except AsientoError as error:
                return plain(str(error))

        self.query_one("#about").scroll_home(animate=False)
        self.background(described, self._about.update, group="about")

    def action_turn_pane(self, direction: int) -> None:
        pane = self.query_one("#about")
        pane.scroll_relative(y=direction * (pane.size.height - 1), animate=False)

    def reload(self) -> None:
        """Show the catalogue as it is now."""

    def work(self, label: str, job: Callable[[Progress], R], then: Callable[[R], object]) -> None:
        """Run a job behind a progress bar. `then` is not called if it fails or is cancelled."""

        def ended(result: Any) -> None:
            if result is not None:
                then(result)

        self.app.push_screen(Working(label, job), ended)

    def changed(self, done: Done | None, said: str = "") -> None:
        if done:
            self._changes.append(done.change)
            said = said or (str(done) if done.records else _("Saved."))
            self.app.clear_notifications()
            self.app.notify(f"{said} {_('Ctrl+Z undoes it.')}", timeout=4)
            self.refresh_bindings()
            self.reload()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return bool(self._changes) if action == "undo" else True

    def action_undo(self) -> None:
        def undone(_result: object) -> None:
            self._changes.pop()
            self.app.clear_notifications()
            self.app.notify(_("Undone."), timeout=3)
            self.refresh_bindings()
            self.reload()

        self.work(_("Undoing"), lambda _progress: undo(self.catalogue, self._changes[-1]), undone)


class ListPage(PanedPage, Generic[T]):
    """Subclasses say how an item is drawn and described, and call `fill`."""

    AUTO_FOCUS = "OptionList"
    EMPTY: ClassVar[str] = ""
    MARKS: ClassVar[bool] = False
    NEED_A_LINE: ClassVar[tuple[str, ...]] = ()
    """The actions that mean nothing while the list is empty."""
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("space", "mark", N_("Mark"), show=False),
        Binding("ctrl+a", "mark_all", N_("Mark all, or none"), show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.items: Sequence[T] = ()
        self.marked: set[int] = set()
        self.options = OptionList(compact=True)
        self._standing = Static(id="standing")

    def line(self, item: T) -> Text:
        raise NotImplementedError

    def about(self, item: T) -> Text:
        """It runs in a thread."""
        raise NotImplementedError

    def opened(self, item: T) -> None:
        """Enter was pressed on it."""

    def compose_body(self) -> ComposeResult:
        yield self._standing
        yield from self.compose_panes(self.options)

    def on_mount(self) -> None:
        self.call_later(self.reload)

    def stand(self, text: str) -> None:
        self._standing.update(plain(text))

    def fill(self, items: Sequence[T], row: int | None = None) -> None:
        """The cursor stays on its line, which the next item may have moved up to, unless `row` is given."""
        row = min((self.options.highlighted or 0) if row is None else row, len(items) - 1)
        self.items, self.marked = items, set()
        self._draw(row)
        if not items:
            self.describe(lambda: plain(_(self.EMPTY)))
        self.refresh_bindings()

    def _draw(self, row: int) -> None:
        self.options.set_options(map(self._drawn, range(min(row + _BATCH, len(self.items)))))
        self.options.highlighted = row if self.items else None

    def _drawn(self, row: int) -> Text:
        mark = ("✓ " if row in self.marked else "  ") if self.MARKS else ""
        return Text.assemble(mark, self.line(self.items[row]), no_wrap=True, overflow="ellipsis")

    def on_option_list_option_highlighted(self) -> None:
        # Lines are drawn as they are reached: the queue of a large import has tens of thousands.
        drawn = self.options.option_count
        if (self.options.highlighted or 0) > drawn - _BATCH // 2 and drawn < len(self.items):
            self.options.add_options(map(self._drawn, range(drawn, min(drawn + _BATCH, len(self.items)))))
        if self.items:
            item = self.current
            self.describe(lambda: self.about(item))

    def on_option_list_option_selected(self) -> None:
        self.opened(self.current)

    @property
    def current(self) -> T:
        return self.items[self.options.highlighted or 0]

    @property
    def chosen(self) -> list[T]:
        """The marked items, or else the current one."""
        return [self.items[row] for row in sorted(self.marked)] or [self.current]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("mark", "mark_all"):
            return self.MARKS and bool(self.items)
        return bool(self.items) if action in self.NEED_A_LINE else super().check_action(action, parameters)

    def mark(self, rows: set[int]) -> None:
        self.marked = rows
        self._draw(self.options.highlighted or 0)

    def action_mark(self) -> None:
        row = self.options.highlighted or 0
        self.marked ^= {row}
        self.options.replace_option_prompt_at_index(row, self._drawn(row))
        self.options.highlighted = min(row + 1, len(self.items) - 1)

    def action_mark_all(self) -> None:
        self.mark(set() if self.marked else set(range(len(self.items))))
