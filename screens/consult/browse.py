"""The indexes, read from any point. Answers the search for the entry that was chosen."""

from typing import ClassVar, NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.content import Content
from textual.events import Click, Key, MouseScrollDown, MouseScrollUp, Paste
from textual.widget import Widget
from textual.widgets import Static

from screens.consult.page import ConsultPage
from screens.form.boxes import Boxes
from screens.form.editor import Box
from screens.form.form import Form
from screens.widgets.plain import plain
from workstation.language import N_, _, format_count
from workstation.record.text import printable
from workstation.search import browsing
from workstation.search.browsing import INDEXES, Entry
from workstation.store.query import Query

_BATCH = 100
_CONTEXT = 2


class _Line(NamedTuple):
    entry: Entry
    reference: str = ""
    target: str = ""


def _lines(entries: list[Entry]) -> list[_Line]:
    return [
        _Line(entry, *reference)
        for entry in entries
        for reference in [("", ""), *browsing.reference_lines(entry)]
    ]


class _Window(Widget):
    """The part of an index that has been read, a few batches around the cursor."""

    COMPONENT_CLASSES: ClassVar[set[str]] = {"hits--cursor", "hits--aside"}
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__(id="index")
        self.lines: list[_Line] = []
        self.cursor = self.top = 0

    def move(self, cursor: int) -> None:
        self.cursor = max(0, min(cursor, len(self.lines) - 1))
        self.top = max(
            0, min(max(self.top, self.cursor - max(self.size.height, _CONTEXT + 1) + 1), self.cursor)
        )
        self.refresh()

    def on_click(self, event: Click) -> None:
        self.move(self.top + event.y)

    def render(self) -> Text:
        if not self.lines:
            return plain(_("This index is empty."))
        shown = self.lines[self.top : self.top + self.size.height]
        return Text("\n").join(
            self._drawn(line, at == self.cursor) for at, line in enumerate(shown, self.top)
        )

    def _drawn(self, line: _Line, chosen: bool) -> Text:
        quiet = "" if chosen else self.get_component_rich_style("hits--aside", partial=True)
        entry = line.entry
        text = Text("▸" if chosen else " ", self.get_component_rich_style("hits--cursor") if chosen else "")
        if line.reference:
            text.append(" " * 12 + printable(line.reference), "italic")
        else:
            text.append(f"{format_count(entry.uses) if entry.uses else '':>7}  ", quiet)
            text.append(printable(entry.text)).append("  " + printable(entry.detail), quiet)
        text.truncate(self.size.width, overflow="ellipsis", pad=True)
        return text


class BrowseScreen(ConsultPage[Query]):
    HEADING = N_("Browse")
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("tab", "index(1)", N_("Next index")),
        Binding("shift+tab", "index(-1)", N_("Previous index"), show=False),
        Binding("f2,ctrl+b", "areas", N_("Class areas")),
    ]

    def __init__(self, index: str = "descriptor", start: str = "") -> None:
        super().__init__()
        self._index = index
        self._start = Boxes(
            Box("start", _("Begin at"), start, _("type where to begin; Enter shows the records"))
        )
        self._form = Form(self._start, self._open, self._choose)
        self._window = _Window()

    def compose_body(self) -> ComposeResult:
        yield Static(id="tabs")
        yield self._form
        yield self._window

    def on_mount(self) -> None:
        self.set_focus(self._form)
        self.action_index(0)

    async def typed(self, event: Key | Paste) -> bool:
        page = max(self._window.size.height - 1, 1)
        steps = {"up": -1, "down": 1, "pageup": -page, "pagedown": page}
        if not (isinstance(event, Key) and event.key in steps):
            return await super().typed(event)
        self._step(steps[event.key])
        return True

    def on_mouse_scroll_down(self, _event: MouseScrollDown) -> None:
        self._step(3)

    def on_mouse_scroll_up(self, _event: MouseScrollUp) -> None:
        self._step(-3)

    def action_index(self, step: int) -> None:
        names = list(INDEXES)
        self._index = names[(names.index(self._index) + step) % len(names)]
        tabs = (
            Content.styled(f"[{_(label)}]", "bold $accent")
            if name == self._index
            else Content(f" {_(label)} ")
            for name, label in INDEXES.items()
        )
        self.query_one("#tabs", Static).update(Content(" ").join(tabs))
        self._open()

    def _open(self) -> None:
        self._read_around(browsing.key_of(self._index, self._start["start"]), offset=0, row=_CONTEXT)

    def _read_around(self, key: str, offset: int, row: int) -> None:
        """Put the cursor `offset` lines after the entry that files at `key`, on this row of the screen."""
        index, window = self._index, self._window

        def read() -> tuple[list[_Line], list[_Line]]:
            before = browsing.entries(self.catalogue, index, key, _BATCH, backwards=True)
            return _lines(before), _lines(browsing.entries(self.catalogue, index, key, _BATCH))

        def show(found: tuple[list[_Line], list[_Line]]) -> None:
            window.lines = found[0] + found[1]
            window.top = max(len(found[0]) + offset - row, 0)
            window.move(len(found[0]) + offset)

        self.background(read, show, group="index", keys_wait=True)

    def _step(self, rows: int) -> None:
        window = self._window
        if not window.lines:
            return
        window.move(window.cursor + rows)
        ahead = len(window.lines) - 1 - window.cursor if rows > 0 else window.cursor
        if ahead < window.size.height:
            entry = window.lines[window.cursor].entry
            offset = window.cursor - window.lines.index(_Line(entry))
            self._read_around(entry.key, offset, window.cursor - window.top)

    def _choose(self) -> None:
        if not self._window.lines:
            return
        line = self._window.lines[self._window.cursor]
        if line.entry.heading and not line.target:
            self.dismiss(line.entry.heading)
        else:
            self._start.put(start=line.target or (line.entry.see + line.entry.see_also)[0])

    def action_areas(self) -> None:
        from screens.consult.areas import AreasScreen

        self.ask(AreasScreen(), self.dismiss)
