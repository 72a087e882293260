"""Pop-up lists: one that is searched as one types, and a menu chosen from by letter."""

import asyncio
from collections.abc import Sequence

from textual.app import ComposeResult
from textual.events import Key, Paste

from screens.dialogs import Choose
from screens.form.boxes import Boxes
from screens.form.editor import Box, Choice, Search
from screens.form.form import Form
from screens.lists.rows import Cell
from screens.widgets.plain import plain
from workstation.language import _
from workstation.record.text import fold, words
from workstation.record.wrapping import cells, clip

_ROOM = 63
"""The cells that a label and its detail share in a dialog."""
_MOVES = {"tab": "down", "shift+tab": "up", **{key: key for key in ("up", "down", "pageup", "pagedown")}}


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


def _listed(choices: Sequence[Choice]) -> list[tuple[Sequence[Cell], Choice]]:
    """The labels have the first claim on the room."""
    labels = [f"{choice.key.upper()}  " * bool(choice.key) + choice.label for choice in choices]
    room = max(_ROOM - max(map(cells, labels), default=0), _ROOM // 4)
    return [
        ((label, plain(clip(choice.detail, "", cells, room), "dim")), choice)
        for label, choice in zip(labels, choices, strict=True)
    ]


class Menu(Choose[Choice]):
    """Answers the Choice that was chosen."""

    def __init__(self, title: str, choices: Sequence[Choice]) -> None:
        super().__init__(title, _listed(choices))

    async def typed(self, event: Key | Paste) -> bool:
        key = event.key.lower() if isinstance(event, Key) else None
        if key in _MOVES:
            self._list.go_to(self._list.row_after(_MOVES[key]))
        elif lettered := [choice for _row, choice in self._choices if choice.key == key]:
            self.dismiss(lettered[0])
        else:
            return await (self._list.typed(event) if key == "enter" else super().typed(event))
        return True


class Pick(Menu):
    def __init__(self, title: str, search: Search, query: str = "") -> None:
        super().__init__(title, ())
        self._search = search
        self._query = Boxes(Box("query", _("Search"), query))
        self._form = Form(self._query)
        self._list.can_focus, self._list.styles.height = False, 12

    def compose_answer(self) -> ComposeResult:
        yield self._form
        yield from super().compose_answer()

    async def on_mount(self) -> None:  # type: ignore[override]
        await self._find()

    async def typed(self, event: Key | Paste) -> bool:
        before = self._query["query"]
        taken = await super().typed(event)
        if self._query["query"] != before:
            await self._find()
        return taken

    async def _find(self) -> None:
        self._choices = _listed(await asyncio.to_thread(self._search, self._query["query"]))
        self._fill()
        self._list.go_to(0)
        self._query.amend(0, shown="" if self._choices else _("Nothing matches."))
        self._form.redraw()
