"""One record in the short, card or MARC display, with the words that were searched for marked."""

from collections.abc import Callable
from typing import Any

from rich.console import Group, RenderableType
from rich.table import Table
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import VerticalScroll
from textual.widget import Widget

from screens.widgets.plain import plain
from workstation.record.citation import card_text
from workstation.record.marc import Record
from workstation.search.display import ALONE, Row, copy_rows, marc_rows, short_rows
from workstation.search.related import Surroundings

Marker = Callable[[str, str], list[tuple[int, int]]]
"""Given an index and a text of that index, where the matches are."""

MATCH_STYLE = "bold underline"
_ROOM_FOR_LABELS = 50
_WIDEST_CARD = 72


def marked(text: str, index: str, marker: Marker | None) -> Text:
    shown = plain(text)
    for start, end in marker(index, shown.plain) if marker else ():
        shown.stylize(MATCH_STYLE, start, end)
    return shown


class _Display(Widget):
    DEFAULT_CSS = "_Display { height: auto; }"

    def __init__(self) -> None:
        super().__init__()
        self.draw: Callable[[int], RenderableType] = lambda _width: Text()

    def render(self) -> RenderableType:
        return self.draw(self.size.width)

    def get_content_height(self, container: Any, viewport: Any, width: int) -> int:
        console = self.app.console
        return len(console.render_lines(self.draw(width), console.options.update_width(max(width, 1))))


class RecordView(VerticalScroll):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        self._display = _Display()

    def compose(self) -> ComposeResult:
        yield self._display

    def show(
        self,
        record: Record | None,
        number: int | None = None,
        style: str = "short",
        marker: Marker | None = None,
        around: Surroundings = ALONE,
    ) -> None:
        """None leaves it blank."""

        def draw(width: int) -> RenderableType:
            if record is None:
                return Text()
            if style == "marc":
                return self._labelled(marc_rows(record), marker)
            if style == "short":
                return self._rows(short_rows(record, number, around), width, marker)
            card = card_text(record, max(20, min(width, _WIDEST_CARD)))
            return Group(
                marked(card, "any", marker), Text(), self._rows(copy_rows(record, around), width, marker)
            )

        self._display.draw = draw
        self._display.refresh(layout=True)
        self.scroll_home(animate=False)

    @property
    def _label_style(self) -> str:
        return self.app.current_theme.primary

    def _rows(self, rows: list[Row], width: int, marker: Marker | None) -> RenderableType:
        if width >= _ROOM_FOR_LABELS:
            return self._labelled(rows, marker)
        # Too narrow for a column of labels: each runs into its text, and further lines hang.
        lines: list[Text] = []
        for row in rows:
            label = Text(f"{row.label or '·'} ", self._label_style)
            text = Text.assemble(label, marked(row.text, row.index, marker))
            first, *further = text.wrap(self.app.console, max(width - 2, 1))
            lines += [first, *(Text.assemble("  ", line) for line in further)]
        return Group(*lines)

    def _labelled(self, rows: list[Row], marker: Marker | None) -> Table:
        table = Table.grid(padding=(0, 1), expand=True)
        table.add_column(style=self._label_style, no_wrap=True)
        table.add_column(overflow="fold", ratio=1)
        for row in rows:
            table.add_row(plain(row.label), marked(row.text, row.index, marker))
        return table
