"""Pages of text on the screen. Only the lines in view are drawn."""

from bisect import bisect_right
from typing import ClassVar

from rich.cells import cell_len
from rich.segment import Segment
from rich.style import Style
from textual.geometry import Size
from textual.scroll_view import ScrollView
from textual.strip import Strip

from workstation.listings.writers.text import StyledLine

_BOLD = Style(bold=True)
_STYLES = {"bold": _BOLD, "sans": _BOLD, "italic": Style(italic=True)}
_COLOURED = {
    "title": "title",
    "letter": "title",
    "heading": "title",
    "bar": "bar",
    "rule": "faint",
    "small": "faint",
}


class PagesView(ScrollView, can_focus=True):
    COMPONENT_CLASSES: ClassVar[set[str]] = {"pages--title", "pages--bar", "pages--faint"}
    DEFAULT_CSS = """
    PagesView { height: 1fr; background: $background; overflow: auto auto; }
    PagesView > .pages--title { color: $primary; text-style: bold; }
    PagesView > .pages--bar { color: $secondary; }
    PagesView > .pages--faint { color: $text-muted; }
    """

    def __init__(self) -> None:
        super().__init__()
        self._lines: list[StyledLine] = []
        self._starts: list[int] = []

    @property
    def page(self) -> int:
        """The page at the top of the view, from 0."""
        return max(0, bisect_right(self._starts, self.scroll_offset.y) - 1)

    def show(self, pages: list[list[StyledLine]]) -> None:
        width = max(
            (sum(cell_len(text) for text, _style in line) for page in pages for line in page), default=0
        )
        self._lines, self._starts = [], []
        for page in pages:
            if self._starts:
                self._lines += [[("╌" * width, "rule")], []]
            self._starts.append(len(self._lines))
            self._lines += page
        self.virtual_size = Size(width, len(self._lines))
        self.scroll_to(0, 0, animate=False)
        self.refresh()

    def turn(self, pages: int) -> None:
        if self._starts:
            self.scroll_to(
                y=self._starts[min(max(self.page + pages, 0), len(self._starts) - 1)], animate=False
            )

    def render_line(self, y: int) -> Strip:
        left, top = self.scroll_offset
        base = self.rich_style
        line = self._lines[top + y] if top + y < len(self._lines) else []
        segments = [Segment(text, base + self._style(style)) for text, style in line]
        return Strip(segments).crop_extend(left, left + self.size.width, base)

    def _style(self, style: str) -> Style | None:
        if style in _COLOURED:
            return self.get_component_rich_style(f"pages--{_COLOURED[style]}")
        return _STYLES.get(style)
