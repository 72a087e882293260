"""Two records side by side, with their differences marked."""

import re
from collections.abc import Sequence
from typing import ClassVar

from textual.app import ComposeResult
from textual.binding import Binding, BindingType
from textual.containers import Vertical, VerticalScroll
from textual.content import Content
from textual.widget import Widget

from workstation.language import N_, _
from workstation.matching.alignment import LEADER, Row, align
from workstation.record.marc import Field, Record
from workstation.record.text import printable

TAG_WIDTH = 6
DIVIDER = " │ "
_DIFFERENT = "bold underline $warning"
_WORDS = re.compile(r"\S+")
_LONGEST_SHOWN = 2000


def reading_order(rows: Sequence[Row]) -> list[int]:
    """The places of the rows as a person reads them: the description first, then numbers and codes."""
    return sorted(range(len(rows)), key=lambda n: 2 if rows[n].tag == LEADER else int(rows[n].tag < "100"))


def field_content(field: Field | None, other: Field | None) -> Content:
    """A field's text, with what the other lacks underlined."""
    if field is None:
        return Content.styled("–", "dim")
    if field.is_control or field.tag == LEADER:
        text = printable(field.content[:_LONGEST_SHOWN]).replace(" ", "#")
        marked = Content(text)
        if other and not Row(field, other).same:
            theirs = other.content.replace(" ", "#")
            for place in range(min(len(text), 40)):
                if text[place] != theirs[place : place + 1]:
                    marked = marked.stylize(_DIFFERENT, place, place + 1)
        return marked
    text, theirs = _written(field, other), _written(other, field) if other else ""
    marked, known = Content(text), set(theirs.split())
    for word in _WORDS.finditer(text):
        if other and word[0] not in known:
            marked = marked.stylize(_DIFFERENT, *word.span())
        elif len(word[0]) == 2 and word[0][0] == "$":
            marked = marked.stylize("dim", *word.span())
    return marked


def _written(field: Field, other: Field | None) -> str:
    """Its tag and indicators are shown only where they differ, and a leading $a is understood."""
    text = str(field)[7:].removeprefix("$a ")
    if other and other.tag != field.tag:
        text = f"{str(field)[:6]} {text}"
    elif other and other.indicators != field.indicators:
        text = f"{str(field)[4:6]} {text}"
    return printable(text if len(text) <= _LONGEST_SHOWN else text[:_LONGEST_SHOWN] + "…")


def columns(label: Content, left: Content, right: Content, width: int) -> Content:
    """A label and two texts, each wrapped in its half of the width."""
    half = max(4, (width - TAG_WIDTH - len(DIVIDER)) // 2)
    ours, theirs = left.wrap(half), right.wrap(half)
    blank = Content("")
    return Content("\n").join(
        Content.assemble(
            _padded(blank if line else label, TAG_WIDTH),
            _padded(ours[line] if line < len(ours) else blank, half),
            (DIVIDER, "dim"),
            theirs[line] if line < len(theirs) else blank,
        )
        for line in range(max(len(ours), len(theirs)))
    )


def _padded(text: Content, width: int) -> Content:
    return text + " " * (width - text.cell_length)


def row_label(row: Row) -> Content:
    sign = "=" if row.same else "≠" if row.left and row.right else "‹" if row.left else "›"
    return Content.assemble((sign, "dim" if row.same else "bold $warning"), " ", printable(row.tag))


class ColumnTitles(Widget):
    DEFAULT_CSS = "ColumnTitles { height: 1; padding-right: 1; background: $surface; text-wrap: nowrap; }"

    def __init__(self, left: str, right: str) -> None:
        super().__init__()
        self._titles = left, right

    def show(self, left: str, right: str) -> None:
        self._titles = left, right
        self.refresh()

    def render(self) -> Content:
        half = max(4, (self.size.width - TAG_WIDTH - len(DIVIDER)) // 2)
        left, right = (
            Content.styled(printable(title), "bold $primary").truncate(half, ellipsis=True)
            for title in self._titles
        )
        return columns(Content(""), left, right, self.size.width)


class _Rows(Widget):
    DEFAULT_CSS = "_Rows { height: auto; text-wrap: nowrap; }"

    def __init__(self) -> None:
        super().__init__()
        self._rows: list[Row] = []
        self._drawn: dict[int, Content] = {}

    def show(self, rows: list[Row]) -> None:
        self._rows, self._drawn = rows, {}
        self.refresh(layout=True)

    def _at_width(self, width: int) -> Content:
        if width not in self._drawn:
            lines = [
                columns(row_label(row), field_content(*row), field_content(row.right, row.left), width)
                for row in self._rows
            ]
            self._drawn = {width: Content("\n").join(lines or [Content(_("No differences."))])}
        return self._drawn[width]

    def get_content_height(self, container: object, viewport: object, width: int) -> int:
        return self._at_width(width).plain.count("\n") + 1

    def render(self) -> Content:
        return self._at_width(self.size.width)


class Comparison(Vertical):
    """`=` marks a field both have, `≠` one that differs, and `‹` or `›` one that only that side has."""

    DEFAULT_CSS = """
    Comparison { height: 1fr; }
    Comparison VerticalScroll { height: 1fr; scrollbar-gutter: stable; }
    """
    BINDINGS: ClassVar[list[BindingType]] = [
        Binding("equals_sign", "only_differences", N_("Differences only"), key_display="=", show=False)
    ]

    def __init__(
        self,
        left: Record,
        right: Record,
        left_title: str,
        right_title: str,
        *,
        only_differences: bool = False,
    ) -> None:
        super().__init__()
        self._titles = ColumnTitles(left_title, right_title)
        self._body = _Rows()
        self._scroll = VerticalScroll(self._body)
        self._only_differences = only_differences
        self._set(left, right)

    def compose(self) -> ComposeResult:
        yield self._titles
        yield self._scroll

    def show(self, left: Record, right: Record, left_title: str, right_title: str) -> None:
        self._titles.show(left_title, right_title)
        self._set(left, right)
        self._scroll.scroll_home(animate=False)

    def turn_page(self, direction: int) -> None:
        """Scroll for a screen that keeps the focus elsewhere."""
        self._scroll.scroll_relative(y=direction * max(1, self._scroll.size.height - 1), animate=False)

    def action_only_differences(self) -> None:
        self._only_differences = not self._only_differences
        self._draw()

    def _set(self, left: Record, right: Record) -> None:
        rows = align(left, right)
        # A record without fields stands for none at all, and has no leader to compare.
        if not (left.fields and right.fields):
            del rows[0]
        self._all = [rows[place] for place in reading_order(rows)]
        self._draw()

    def _draw(self) -> None:
        self._body.show([row for row in self._all if not (self._only_differences and row.same)])
