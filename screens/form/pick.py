"""Pop-up lists: one that is searched as one types, and a menu chosen from by letter."""

import asyncio
from collections.abc import Sequence

from textual.app import ComposeResult
from textual.events import Click, Key, Paste

from screens import clipboard
from screens.dialog_box import Dialog
from screens.form.editor import Choice, Search
from screens.form.line import COPIES, EDITS, Line, one_line
from screens.form.sheet import Drawn, Lines, choice_line, typed_part
from screens.in_order import character_of
from screens.widgets.bars import buttons
from workstation.language import _
from workstation.record.text import fold, words

_ROWS = 12
_STEPS = {"up": -1, "down": 1, "shift+tab": -1, "tab": 1, "pageup": -_ROWS, "pagedown": _ROWS}


def among(choices: Sequence[Choice]) -> Search:
    """A search of a fixed list: the choices that have every typed word, those that begin so first."""

    def search(query: str) -> list[Choice]:
        wanted, begun = words(query), fold(query)

        def rank(choice: Choice) -> tuple[bool, bool, int]:
            # A label is often a code and then its name, and people look for either.
            code, _space, name = fold(choice.label).partition(" ")
            return not f"{code} {name}".startswith(begun), not name.startswith(begun), len(name)

        found = [c for c in choices if all(word in fold(f"{c.label} {c.detail}") for word in wanted)]
        return sorted(found, key=rank) if wanted else found

    return search


class Menu(Dialog[Choice]):
    """Answers the Choice that was chosen."""

    def __init__(self, title: str, choices: Sequence[Choice]) -> None:
        super().__init__(title)
        self._choices = choices
        self._at = self._top = 0
        self._height = max(min(len(choices), _ROWS + 2), 1)
        self._list = Lines()

    def compose_answer(self) -> ComposeResult:
        self._list.styles.height = self._height + len(self._head())
        yield self._list
        yield buttons(_("Enter chooses   Esc cancels"), "enter", "escape")

    def on_lines_resized(self) -> None:
        self._draw()

    async def typed(self, event: Key | Paste) -> bool:
        if not isinstance(event, Key):
            return True
        lettered = [choice for choice in self._choices if choice.key == event.key.lower()]
        if event.key in _STEPS:
            self._step(_STEPS[event.key])
        elif lettered or (event.key == "enter" and self._choices):
            self.dismiss(lettered[0] if lettered else self._choices[self._at])
        else:
            return False
        return True

    def _step(self, rows: int) -> None:
        self._at = max(0, min(self._at + rows, len(self._choices) - 1))
        self._draw()

    def on_mouse_scroll_down(self) -> None:
        self._step(1)

    def on_mouse_scroll_up(self) -> None:
        self._step(-1)

    def on_click(self, event: Click) -> None:
        place = self._top + event.screen_y - self._list.region.y - len(self._head())
        if event.widget is self._list and self._top <= place < len(self._choices):
            self.dismiss(self._choices[place])

    @property
    def _width(self) -> int:
        return max(self._list.size.width, 20)

    def _head(self) -> list[Drawn]:
        return []

    def _draw(self) -> None:
        self._top = min(max(self._top, self._at - self._height + 1), self._at)
        shown = self._choices[self._top : self._top + self._height]
        lines = [choice_line(c, self._width, at == self._at) for at, c in enumerate(shown, self._top)]
        self._list.draw([*self._head(), *(lines or [((_("Nothing matches."), "muted"),)])])


class Pick(Menu):
    def __init__(self, title: str, search: Search, query: str = "", current: str = "") -> None:
        super().__init__(title, ())
        self._search = search
        self._line = Line.of(query, selected=True)
        self._height = _ROWS
        if current:
            self._choices = search("")
            self._at = [choice.label for choice in self._choices].index(current)
            self._height = min(len(self._choices), _ROWS)

    async def on_mount(self) -> None:
        if not self._choices:
            await self._find()

    async def typed(self, event: Key | Paste) -> bool:
        before = self._line.text
        if isinstance(event, Paste):
            self._line = self._line.inserting(one_line(event.text))
        elif event.key in EDITS:
            if event.key in COPIES and self._line.selected:
                await clipboard.copy(self.app, self._line.selected)
            self._line = EDITS[event.key](self._line)
        elif character := character_of(event):
            self._line = self._line.inserting(character)
        else:
            return await super().typed(event)
        self._draw()
        if self._line.text != before:
            await self._find()
        return True

    async def _find(self) -> None:
        self._choices = await asyncio.to_thread(self._search, self._line.text)
        self._at = 0
        self._draw()

    def _head(self) -> list[Drawn]:
        label = _("Search") + " "
        return [
            ((label, "label"), *typed_part(self._line, 0, len(self._line.text), self._width - len(label)))
        ]
