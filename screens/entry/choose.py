"""Choosing the worksheet for a new record."""

from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.events import Key, MouseDown, Paste

from screens.entry.screen import EntryScreen
from screens.form.editor import Choice
from screens.form.ordered import InOrder
from screens.form.sheet import Lines, choice_line
from screens.page import STYLES, Page
from workstation.errors import AsientoError
from workstation.language import N_, _
from workstation.settings.profile import load_profile
from workstation.store.catalogue import Catalogue


def new_entry(catalogue: Catalogue, worksheet: str) -> EntryScreen:
    names = [known.name for known in load_profile(catalogue).worksheets_of()]
    if worksheet not in names:
        raise AsientoError(
            _("There is no worksheet “{name}” for records. There are: {names}.").format(
                name=worksheet, names=", ".join(names)
            )
        )
    return EntryScreen(worksheet)


class ChooseWorksheet(Page[None], InOrder):
    HEADING = N_("New record")
    MANUAL = "keying"
    CSS_PATH = STYLES / "form.tcss"
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("down,tab", "point(1)", N_("Choose"), key_display="↑↓"),
        Binding("up,shift+tab", "point(-1)"),
        Binding("enter", "open", N_("Open")),
    ]

    def compose_body(self) -> ComposeResult:
        worksheets = load_profile(self.catalogue).worksheets_of()
        width = max(len(str(worksheet.title)) for worksheet in worksheets) + 2
        self._choices = [
            Choice(sheet.name, f"{sheet.title!s:{width}}{sheet.about}", key=str(place) if place < 10 else " ")
            for place, sheet in enumerate(worksheets, 1)
        ]
        self._at = self._top = 0
        self._list = Lines("worksheets")
        yield self._list

    def on_lines_resized(self) -> None:
        self.action_point(0)

    def action_point(self, step: int) -> None:
        self._at = (self._at + step) % len(self._choices)
        width, height = self._list.size
        self._top = max(self._at - height + 1, 0) if height else 0
        lines = [choice_line(choice, width, at == self._at) for at, choice in enumerate(self._choices)]
        self._list.draw(lines[self._top :])

    async def typed(self, event: Key | Paste) -> bool:
        keys = [choice.key for choice in self._choices]
        if isinstance(event, Key) and event.key in keys:
            self._open(keys.index(event.key))
            return True
        return False

    def on_mouse_down(self, event: MouseDown) -> None:
        place = self._top + event.screen_y - self._list.content_region.y
        if event.widget is self._list and self._top <= place < len(self._choices):
            self._open(place)

    def action_open(self) -> None:
        self._open(self._at)

    def _open(self, place: int) -> None:
        self.action_point(place - self._at)
        self.app.push_screen(EntryScreen(self._choices[place].value))
