"""The list of hits. It reads only the records that are in sight, so its length costs nothing."""

from collections.abc import Sequence
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding, BindingType
from textual.events import Click
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.strip import Strip

from screens.widgets.plain import plain
from screens.widgets.record_view import Marker, marked
from workstation.language import _
from workstation.record import summary
from workstation.record.copies import ON_ORDER, status_name
from workstation.search import lookup
from workstation.search.display import is_on_order
from workstation.store.catalogue import Catalogue
from workstation.store.stored import Stored

_ROOM_FOR_AUTHORS = 64
_ROOM_FOR_CALL_NUMBERS = 100
_KEPT_RECORDS = 500


class HitList(ScrollView, can_focus=True):
    COMPONENT_CLASSES: ClassVar[set[str]] = {"hits--cursor", "hits--aside"}
    ALLOW_SELECT = False
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("up", "step(-1)"),
        Binding("down", "step(1)"),
        Binding("pageup", "turn(-1)"),
        Binding("pagedown", "turn(1)"),
        Binding("home", "end(False)"),
        Binding("end", "end(True)"),
    ]

    class Moved(Message):
        pass

    class Exhausted(Message):
        """Rows beyond the numbers it was given have come into sight."""

    def __init__(self, catalogue: Catalogue, marks: dict[int, None]) -> None:
        super().__init__()
        self._catalogue = catalogue
        self._marks = marks
        self._loaded: dict[int, Stored | None] = {}
        self._marker: Marker | None = None
        self._asked_for_more = False
        self.numbers: Sequence[int] = ()
        self.total = 0
        self.cursor = 0

    def show(self, numbers: Sequence[int], total: int, marker: Marker | None, cursor: int = 0) -> None:
        """`numbers` may be only the first of the `total`."""
        self.numbers, self.total, self._marker = numbers, total, marker
        self._asked_for_more = False
        self._loaded.clear()
        self.virtual_size = Size(0, total)
        self.go_to(cursor)

    def extend(self, numbers: Sequence[int]) -> None:
        self.show(numbers, len(numbers), self._marker, self.cursor)

    @property
    def current(self) -> Stored | None:
        return self._stored(self.cursor)

    def go_to(self, place: int) -> None:
        self.cursor = max(0, min(place, self.total - 1))
        self.scroll_to_region(Region(0, self.cursor, 1, 1), animate=False, force=True, immediate=True)
        self.refresh()
        self.post_message(self.Moved())

    def action_step(self, rows: int) -> None:
        self.go_to(self.cursor + rows)

    def action_turn(self, pages: int) -> None:
        self.go_to(self.cursor + pages * max(self.size.height - 1, 1))

    def action_end(self, last: bool) -> None:
        self.go_to(self.total if last else 0)

    def on_click(self, event: Click) -> None:
        self.go_to(event.y + self.scroll_offset.y)

    def on_resize(self) -> None:
        self.scroll_to_region(Region(0, self.cursor, 1, 1), animate=False, force=True)

    def _stored(self, place: int) -> Stored | None:
        if place >= len(self.numbers):
            if place < self.total and not self._asked_for_more:
                self._asked_for_more = True
                self.post_message(self.Exhausted())
            return None
        if self.numbers[place] not in self._loaded:
            if len(self._loaded) > _KEPT_RECORDS:
                self._loaded.clear()
            wanted = [n for n in self.numbers[place : place + self.size.height + 1] if n not in self._loaded]
            self._loaded.update(dict.fromkeys(wanted))
            self._loaded.update({stored.number: stored for stored in lookup.several(self._catalogue, wanted)})
        return self._loaded[self.numbers[place]]

    def render_line(self, y: int) -> Strip:
        place, width = y + self.scroll_offset.y, self.scrollable_content_region.width
        if place >= self.total:
            return Strip.blank(width, self.rich_style)
        style = self.get_component_rich_style("hits--cursor") if place == self.cursor else self.rich_style
        segments = self._row(place, width).render(self.app.console)
        return Strip(segments).adjust_cell_length(width).apply_style(style)

    def _row(self, place: int, width: int) -> Text:
        stored = self._stored(place)
        is_marked = stored is not None and stored.number in self._marks
        quiet = "" if place == self.cursor else self.get_component_rich_style("hits--aside", partial=True)
        digits = len(str(min(self.scroll_offset.y + self.size.height, self.total)))
        row = Text.assemble(
            "▸" if place == self.cursor else " ", (f"{place + 1:>{digits}}", quiet), "✓" if is_marked else " "
        )
        if stored is None:
            return row + plain(_("(deleted)") if place < len(self.numbers) else "…")
        record = stored.record
        last = f" {status_name(ON_ORDER)}" if is_on_order(record) else f" {summary.year(record) or '':>4}"
        asides = []
        if width >= _ROOM_FOR_AUTHORS:
            asides.append(
                _cut(marked("  " + "; ".join(summary.authors(record)), "author", self._marker), width // 4)
            )
        if width >= _ROOM_FOR_CALL_NUMBERS:
            asides.append(_cut(plain("  " + summary.call_number(record)), width // 7))
        aside = Text.assemble(*asides, last, " ", style=quiet)
        title = marked(summary.title(record), "title", self._marker)
        return Text.assemble(row, _cut(title, width - row.cell_len - aside.cell_len), aside)


def _cut(text: Text, width: int) -> Text:
    text.truncate(max(width, 1), overflow="ellipsis", pad=True)
    return text
