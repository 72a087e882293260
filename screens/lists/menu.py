"""A menu: a list page of things to do, each started by Enter, a click or its letter."""

from collections.abc import Callable, Sequence
from string import ascii_lowercase
from typing import Any, ClassVar, NamedTuple

from textual.binding import Binding, BindingType
from textual.events import Key, Paste

from screens.lists.page import ListPage
from screens.lists.rows import Cell, RowList
from screens.page import Page
from screens.widgets.plain import plain
from workstation.access.door import may
from workstation.access.rights import Right
from workstation.language import N_
from workstation.record.text import fold


class Task(NamedTuple):
    title: str
    about: str
    start: Callable[[], object]
    letter: str = ""
    """Found in the title unless it is given."""
    rights: tuple[Right, ...] = ()
    """It is shown to whoever has any of these; with none, to everybody."""


def lettered(tasks: Sequence[Task]) -> list[Task]:
    """Each title's initial; if an earlier title has that, the first of its other letters that is free."""
    initials = [task.letter or fold(task.title)[:1] or " " for task in tasks]
    letters: list[str] = []
    for task, initial in zip(tasks, initials, strict=True):
        others = (one for one in fold(task.title).replace(" ", "") + ascii_lowercase if one not in initials)
        letters.append(next((letter for letter in (initial, *others) if letter not in letters), " "))
    return [task._replace(letter=letter) for task, letter in zip(tasks, letters, strict=True)]


class MenuPage(ListPage[Task]):
    """A subclass writes `tasks`."""

    DEFAULT_CLASSES = "menu"
    COLUMNS: ClassVar[Sequence[str]] = ("", "", "")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("enter", "start", N_("Open")),
        Binding("tab", "move('down')"),
        Binding("shift+tab", "move('up')"),
    ]

    def tasks(self) -> Sequence[Task]:
        raise NotImplementedError

    def opening(self, page: Callable[[], Page[Any]]) -> Callable[[], object]:
        return lambda: self.app.push_screen(page())

    def reload(self, row: int | None = None) -> None:
        # Lettered first, so that a task has the same letter for everybody.
        self.fill(list(filter(self.may_start, lettered(self.tasks()))), row)

    def may_start(self, task: Task) -> bool:
        return not task.rights or may(self.catalogue, *task.rights)

    def rights_changed(self) -> None:
        super().rights_changed()
        if self.is_active:
            self.reload()

    def cells(self, item: Task) -> Sequence[Cell]:
        return plain(item.letter.upper(), "bold"), item.title, plain(item.about, "dim")

    async def typed(self, event: Key | Paste) -> bool:
        letters = [task.letter for task in self.items]
        if isinstance(event, Key) and (letter := (event.character or "").lower()) in letters:
            self.go_to(letters.index(letter))
            return await self.run_key("enter")
        return False

    def on_row_list_clicked(self, event: RowList.Clicked) -> None:
        """One click is enough: the list page's own handler runs next, and finds the cursor there."""
        self.go_to(event.row)

    def action_move(self, key: str) -> None:
        row = self.rows.row_after(key)
        self.go_to(row % len(self.items) if key in ("up", "down") else row)

    def action_start(self) -> None:
        self.current.start()
