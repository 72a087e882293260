"""One widget that draws every row, since mounting a widget for each would take seconds on a long record."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import accumulate, pairwise, zip_longest
from operator import add
from typing import ClassVar, NamedTuple

from rich.cells import cell_len, set_cell_size
from rich.segment import Segment
from rich.style import Style
from textual.geometry import Offset, Region
from textual.message import Message
from textual.strip import Strip
from textual.widget import Widget

from screens.form.editor import Choice, Editor, Remark, Row
from screens.form.line import Line
from workstation.checks.finding import Finding
from workstation.language import _
from workstation.record.text import printable
from workstation.record.wrapping import line_starts, wrapped

SIGNS = {"error": "✗", "warning": "!", "note": "→"}
_MOST_OFFERED = 8
_GRAVITY = {"note": 0, "warning": 1, "error": 2}
Drawn = tuple[tuple[str, str], ...]
"""A line of the terminal, as pieces of text with the name of their style."""


def fitted(text: str, width: int) -> str:
    text = printable(text)
    return set_cell_size(text, width) if cell_len(text) <= width else set_cell_size(text, width - 1) + "…"


def choice_line(choice: Choice, width: int, chosen: bool) -> Drawn:
    """The label, then the detail at the right; the label has the first claim on the room."""
    label = ("▸ " if chosen else "  ") + (f"{choice.key.upper()}  " if choice.key else "") + choice.label
    room = min(cell_len(choice.detail), max(width - cell_len(label) - 3, width // 4))
    detail = f" {fitted(choice.detail, room)} " if room else " "
    return (
        (fitted(label, width - cell_len(detail)), "chosen" if chosen else "choice"),
        (detail, "chosen" if chosen else "detail"),
    )


def _typed_part(line: Line, start: int, end: int, width: int, has_cursor: bool) -> Drawn:
    """A part of the text being typed, with what it has of the selection."""
    first, last = line.span
    cursor = (line.cursor, line.following()) if has_cursor else ()
    cuts = sorted({start, end, *(cut for cut in (first, last, *cursor) if start < cut < end)})
    pieces = [
        (
            printable(line.text[left:right]),
            "cursor"
            if has_cursor and left == line.cursor
            else "selected"
            if first <= left < last
            else "input",
        )
        for left, right in pairwise(cuts)
    ]
    pieces += [(" ", "cursor")] * (has_cursor and line.cursor == end)
    return (*pieces, (" " * (width - _length(tuple(pieces))), "input"))


def _framed(
    offered: Sequence[Choice], first: int, chosen: int | None, indent: int, width: int
) -> list[Drawn]:
    """A list that hangs from its row, so that it cannot be taken for the value of the next."""
    margin, side = (" " * indent, "text"), ("│", "label")
    count = f"{(chosen or 0) + 1}/{len(offered)} " * (len(offered) > _MOST_OFFERED)
    hint = fitted(count + _("↓ and Enter take one from the list. Esc closes it."), width - 4).rstrip()
    foot = (("╰ ", "label"), (hint, "muted"), (" " + "─" * (width - 4 - cell_len(hint)) + "╯", "label"))
    lines = [
        (margin, side, *choice_line(c, width - 2, at == chosen), side)
        for at, c in enumerate(offered[first : first + _MOST_OFFERED], first)
    ]
    return [*lines, (margin, *foot)] if offered else []


class Lines(Widget):
    """Draws lines that were laid out elsewhere, repainting only those that changed."""

    ALLOW_SELECT = False
    COMPONENT_CLASSES: ClassVar[set[str]] = {
        f"lines--{name}"
        for name in (
            "text", "label", "current", "input", "cursor", "selected", "muted", "error", "warning", "note",
            "choice", "detail", "chosen", "box", "prompt",
        )
    }  # fmt: skip
    DEFAULT_CSS = """
    Lines {
        & > .lines--label { color: $primary; }
        & > .lines--current { color: $accent; text-style: bold; }
        & > .lines--input { background: $panel; }
        & > .lines--cursor { text-style: reverse; }
        & > .lines--selected { background: $primary 40%; text-style: underline; }
        & > .lines--muted { color: $text-muted; }
        & > .lines--error { color: $error; text-style: bold; }
        & > .lines--warning { color: $warning; }
        & > .lines--note { color: $secondary; }
        & > .lines--prompt { background: $panel; color: $text-muted; }
        & > .lines--choice, & > .lines--box { background: $surface; }
        & > .lines--detail { background: $surface; color: $text-muted; }
        & > .lines--chosen { background: $primary; color: $background; text-style: bold; }
    }
    """

    class Resized(Message):
        """The lines must be laid out again."""

    def __init__(self, id: str | None = None) -> None:
        super().__init__(id=id)
        self._lines: Sequence[Drawn] = ()
        self._looks: dict[str, Style] = {}

    def draw(self, lines: Sequence[Drawn]) -> None:
        before, self._lines = self._lines, lines
        changed = [y for y in range(max(len(before), len(lines))) if before[y : y + 1] != lines[y : y + 1]]
        if changed:
            self.refresh(Region(0, changed[0], self.size.width, changed[-1] - changed[0] + 1))

    def on_resize(self) -> None:
        self.post_message(self.Resized())

    def notify_style_update(self) -> None:
        super().notify_style_update()
        self._looks = {}

    def _look(self, name: str) -> Style:
        if name not in self._looks:
            self._looks[name] = self.rich_style + self.get_component_rich_style(f"lines--{name}")
        return self._looks[name]

    def render_line(self, y: int) -> Strip:
        pieces = self._lines[y] if y < len(self._lines) else ()
        strip = Strip([Segment(text, self._look(name)) for text, name in pieces if text])
        return strip.adjust_cell_length(self.size.width, self._look("text"))


class _Place(NamedTuple):
    """Where a row stands across the sheet."""

    x: int
    label: int
    text: int


def _places(rows: Sequence[Row], margin: int, width: int) -> list[_Place]:
    """The places of rows that share a line."""
    labels = [margin, *(cell_len(row.label) + 3 for row in rows[1:])]
    spare = width - 1 - sum(labels) - sum(row.box.width for row in rows)
    share = max(spare // max(sum(not row.box.width for row in rows), 1), 4)
    texts = [row.box.width or share for row in rows]
    starts = accumulate(map(add, labels, texts, strict=False), initial=0)
    return list(map(_Place, starts, labels, texts, strict=False))


def _length(line: Drawn) -> int:
    return sum(cell_len(text) for text, _name in line)


def _side_by_side(left: list[Drawn], right: list[Drawn], x: int) -> list[Drawn]:
    return [
        (*one, (" " * (x - _length(one)), "text"), *other)
        for one, other in zip_longest(left, right, fillvalue=())
    ]


class Sheet(Lines):
    """One that can take the focus stands among other things, and is as high as its rows."""

    DEFAULT_CSS = "Sheet { height: 1; }"

    def __init__(self) -> None:
        super().__init__()
        self.length = 0
        """How many lines all the rows take."""
        self._top = self._first_offered = 0
        self._laid_out: dict[tuple[Row, str, _Place], list[Drawn]] = {}
        self._drawn_at: list[tuple[int, _Place]] = []
        """For each row, its first line and its place."""
        self._listed = range(0)
        """The lines of the list of completions."""
        self._text_width = 4
        """That of the current row."""

    def offer_at(self, y: int) -> int | None:
        line = y + self._top
        return line - self._listed.start + self._first_offered if line in self._listed[:-1] else None

    def spot(self, editor: Editor, x: int, y: int) -> tuple[int, int | None] | None:
        """The row at a point, and the place in its text unless the point is on its label or a remark."""
        line = y + self._top
        if line in self._listed or len(self._drawn_at) != len(editor.rows):
            return None
        line -= len(self._listed) * (line >= self._listed.stop)
        if not 0 <= line < self.length:
            return None
        begun = [(first, place.x) for first, place in self._drawn_at]
        at = bisect_right(begun, (max(first for first, _x in begun if first <= line), max(x, 0))) - 1
        (first, place), text = self._drawn_at[at], editor.rows[at].text
        starts, column = line_starts(text, place.text - 1), x - place.x - place.label
        if column < 0 or line - first >= len(starts):
            return at, None
        start, end = starts[line - first], (*starts, len(text) + 1)[line - first + 1] - 1
        return at, start + bisect_right(list(accumulate(map(cell_len, text[start:end]))), column)

    def cursor_one_line_away(self, line: Line, step: int) -> int | None:
        """Where Up or Down leads inside a wrapped text; None from its first or last line."""
        starts = line_starts(line.text, self._text_width - 1)
        here = bisect_right(starts, line.cursor) - 1
        if not 0 <= here + step < len(starts):
            return None
        end = (*starts, len(line.text) + 1)[here + step + 1] - 1
        return min(starts[here + step] + line.cursor - starts[here], end)

    def show(self, editor: Editor, offered: Sequence[Choice], chosen: int | None) -> None:
        width, height = self.size
        if not height:
            return
        active = not self.can_focus or self.screen.focused is self
        lines, current, cursor = self._lay_out(editor, active, width)
        self.length = len(lines)
        place = self._drawn_at[editor.at][1]
        indent = place.x + place.label
        self._first_offered = first = max((chosen or 0) - _MOST_OFFERED + 1, 0)
        listed = _framed(offered, first, chosen, indent, max(min(width - indent - 1, 72), 12))
        lines[current.stop : current.stop] = listed
        self._listed = range(current.stop, current.stop + len(listed))
        if self.can_focus:
            height = self.styles.height = min(len(lines), self.screen.size.height * 2 // 3)
        self._bring_into_view(current.start, self._listed.stop, cursor.y, len(lines), height)
        self.draw(self._with_arrows(lines[self._top : self._top + height], len(lines), width))
        if active and self.screen.is_active:
            # An input method shows what it is composing at the terminal's own cursor.
            self.app.cursor_position = self.content_region.offset + cursor - (0, self._top)

    def _lay_out(self, editor: Editor, active: bool, width: int) -> tuple[list[Drawn], range, Offset]:
        """All the lines, those of the current row, and the cursor."""
        rows, labels = editor.rows, editor.labels()
        leading = [at for at, row in enumerate(rows) if not (at and row.box.beside)]
        widest = max(editor.LEAST_LABEL_WIDTH, *(cell_len(labels[at]) for at in leading))
        margin = min(widest, max(editor.LABEL_WIDTH, width // 4), width // 2) + 3
        alone = [_Place(0, margin, max(width - margin - 1, 4))]
        if len(self._laid_out) > 4 * len(rows) + 200:
            self._laid_out.clear()
        lines: list[Drawn] = []
        self._drawn_at = []
        for start, end in pairwise((*leading, len(rows))):
            first = len(lines)
            places = _places(rows[start:end], margin, width) if rows[end - 1].box.name else alone
            for at, place in enumerate(places, start):
                if at == editor.at:
                    self._text_width = width if rows[at].box.choices else place.text
                    drawn, cursor = _current(rows[at], labels[at], place, editor.line)
                    cursor += (0, first)
                if at != editor.at or not active:
                    if (key := (rows[at], labels[at], place)) not in self._laid_out:
                        self._laid_out[key] = _resting(*key, "box" if editor.SHOWS_BOXES else "text")
                    drawn = self._laid_out[key]
                lines[first:] = _side_by_side(lines[first:], drawn, place.x) if place.x else drawn
                self._drawn_at.append((first, place))
            if start <= editor.at < end:
                current = range(first, len(lines))
        return lines, current, cursor

    def _bring_into_view(self, first: int, last: int, cursor: int, total: int, height: int) -> None:
        """Keep the cursor in view, its row if that fits, and a line on either side if that fits too."""
        top = self._top
        for start, end in ((first - 1, last + 1), (first, last), (cursor, cursor + 1)):
            top = min(max(top, end - height), start)
        self._top = max(0, min(top, total - height))

    def _with_arrows(self, lines: list[Drawn], total: int, width: int) -> list[Drawn]:
        for y, arrow, more in ((0, "↑", self._top > 0), (-1, "↓", self._top + len(lines) < total)):
            if more:
                lines[y] = (*lines[y], (arrow.rjust(width - _length(lines[y])), "current"))
        return lines


def _unwritten(row: Row, width: int, look: str) -> Drawn:
    """A row that is chosen and not typed."""
    if row.box.tick:
        return ((fitted(row.text, min(cell_len(row.text), width)), "text" if look == "box" else look),)
    return ((fitted(f"{fitted(row.text, width - 2).rstrip()} ▾", width), look),)


def _shown(row: Row, text: str, width: int) -> str:
    return fitted(row.shown, max(width - cell_len(text) - 3, 1)).rstrip()


def _resting(row: Row, label: str, place: _Place, look: str) -> list[Drawn]:
    texts = _parts(row.text, place.text - 1)
    body: list[Drawn] = [((fitted(t, place.text) if look == "box" else printable(t), look),) for t in texts]
    if row.box.choices:
        body = [_unwritten(row, place.text, look)]
    elif row.box.placeholder and not row.text:
        body = [((fitted(row.box.placeholder, place.text), "detail"),)]
    elif row.shown:
        body[-1] += (("  " + _shown(row, texts[-1], place.text), "note"),)
    return _labelled(row, f"  {fitted(label, place.label - 3)} ", "label", place, body)


def _current(row: Row, label: str, place: _Place, line: Line) -> tuple[list[Drawn], Offset]:
    width = place.text
    starts, texts = line_starts(row.text, width - 1), _parts(row.text, width - 1)
    y = bisect_right(starts, line.cursor) - 1
    column = line.cursor - starts[y]
    body: list[Drawn] = []
    for at, text in enumerate(texts):
        shown = _shown(row, text, width) if at == len(texts) - 1 else ""
        room = width - (cell_len(shown) + 1 if shown else 0)
        pieces = _typed_part(line, starts[at], starts[at] + len(text), room, has_cursor=at == y)
        body.append((*pieces, (f" {shown}" if shown else "", "note")))
    if row.box.choices:
        body, y, column = [_unwritten(row, width, "input")], 0, 0
    elif row.box.placeholder and not row.text:
        hint = fitted(row.box.placeholder, width)
        body = [((hint[0], "cursor"), (hint[1:], "prompt"))]
    cursor = Offset(place.x + place.label + cell_len(texts[y][:column]), y)
    return _labelled(row, f"▸ {fitted(label, place.label - 3)} ", "current", place, body), cursor


def _labelled(row: Row, label: str, look: str, place: _Place, body: list[Drawn]) -> list[Drawn]:
    lines = [*body, *_remarks(row, place.text)]
    return [((" " * place.label, "text") if y else (label, look), *line) for y, line in enumerate(lines)]


def _remarks(row: Row, width: int) -> Iterator[Drawn]:
    # The record's check repeats in other words what the field said, unless it finds something worse.
    worst = max((_GRAVITY[remark.severity] for remark in row.remarks), default=-1)
    found = [_remark(finding) for finding in row.findings if _GRAVITY[finding.severity] > worst]
    for severity, text in dict.fromkeys((*row.remarks, *found)):
        for place, part in enumerate(wrapped(text, width - 2)):
            yield ((f"{' ' if place else SIGNS[severity]} {part}", severity),)


def _parts(text: str, width: int) -> list[str]:
    return [text[start:end] for start, end in pairwise((*line_starts(text, width), len(text)))]


def _remark(finding: Finding) -> Remark:
    mend = "" if finding.fix is None else " " + _("F5 mends it.")
    return Remark(finding.severity, f"{finding.message}{mend}")
