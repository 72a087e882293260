"""One widget that draws every row, since mounting a widget for each would take seconds on a long record."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import ClassVar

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


def with_cursor(text: str, cursor: int, width: int) -> Drawn:
    after = Line(text, cursor).following()
    pieces = (printable(text[:cursor]), printable(text[cursor:after]) or " ", printable(text[after:]))
    padding = " " * (width - cell_len("".join(pieces)))
    return (pieces[0], "input"), (pieces[1], "cursor"), (pieces[2] + padding, "input")


class Lines(Widget):
    """Draws lines that were laid out elsewhere, repainting only those that changed."""

    ALLOW_SELECT = False
    COMPONENT_CLASSES: ClassVar[set[str]] = {
        f"lines--{name}"
        for name in (
            "text", "label", "current", "input", "cursor", "selected", "muted", "error", "warning", "note",
            "choice", "detail", "chosen",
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
        & > .lines--choice { background: $surface; }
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


class Sheet(Lines):
    def __init__(self) -> None:
        super().__init__()
        self.length = 0
        """How many lines all the rows take."""
        self._top = 0
        self._label_width = 0
        self._text_width = 0
        self._laid_out: dict[tuple[Row, str], list[Drawn]] = {}
        self._owners: list[int] = []

    def row_at(self, y: int) -> int | None:
        return self._owners[y] if 0 <= y < len(self._owners) else None

    def cursor_one_line_away(self, line: Line, step: int) -> int | None:
        """Where Up or Down leads inside a wrapped text; None from its first or last line."""
        starts = line_starts(line.text, self._text_width - 1)
        here = sum(start <= line.cursor for start in starts) - 1
        if not 0 <= here + step < len(starts):
            return None
        end = (*starts, len(line.text) + 1)[here + step + 1] - 1
        return min(starts[here + step] + line.cursor - starts[here], end)

    def show(self, editor: Editor, offered: Sequence[Choice], chosen: int | None) -> None:
        width, height = self.size
        if not height:
            return
        labels = editor.labels()
        label_width = (
            min(max(16, *map(cell_len, labels)), max(editor.LABEL_WIDTH, width // 4), width // 2) + 3
        )
        widths = label_width, max(width - label_width - 1, 4)
        if widths != (self._label_width, self._text_width) or len(self._laid_out) > 4 * len(labels) + 200:
            self._laid_out.clear()
        self._label_width, self._text_width = widths
        lines: list[Drawn] = []
        owners: list[int] = []
        for at, (row, label) in enumerate(zip(editor.rows, labels, strict=True)):
            if at == editor.at:
                first = len(lines)
                drawn, cursor = self._current(row, label, editor.line)
                last = first + len(drawn)
            else:
                drawn = self._resting(row, label)
            lines += drawn
            owners += [at] * len(drawn)
        self.length = len(lines)
        box = min(self._text_width, 72)
        lines[last : last + len(offered)] = [
            ((" " * label_width, "text"), *choice_line(choice, box, place == chosen))
            for place, choice in enumerate(offered)
        ]
        self._bring_into_view(first, last + len(offered), first + cursor.y, len(lines), height)
        self._owners = owners[self._top : self._top + height]
        self.draw(self._with_arrows(lines[self._top : self._top + height], len(lines), width))
        if self.screen.is_active:
            # An input method shows what it is composing at the terminal's own cursor.
            self.app.cursor_position = self.content_region.offset + cursor + (0, first - self._top)

    def _bring_into_view(self, first: int, last: int, cursor: int, total: int, height: int) -> None:
        """Keep the cursor in view, its row if that fits, and a line on either side if that fits too."""
        top = self._top
        for start, end in ((first - 1, last + 1), (first, last), (cursor, cursor + 1)):
            top = min(max(top, end - height), start)
        self._top = max(0, min(top, total - height))

    def _with_arrows(self, lines: list[Drawn], total: int, width: int) -> list[Drawn]:
        for y, arrow, more in ((0, "↑", self._top > 0), (-1, "↓", self._top + len(lines) < total)):
            if more:
                used = sum(cell_len(text) for text, _name in lines[y])
                lines[y] = (*lines[y], (arrow.rjust(width - used), "current"))
        return lines

    def _label(self, text: str, name: str, sign: str = " ") -> tuple[str, str]:
        return f"{sign} {fitted(text, self._label_width - 3)} ", name

    def _resting(self, row: Row, label: str) -> list[Drawn]:
        if (row, label) not in self._laid_out:
            texts = _parts(row.text, self._text_width - 1)
            body: list[Drawn] = [((printable(text), "text"),) for text in texts]
            if row.shown:
                body[-1] += (("  " + fitted(row.shown, self._room(texts[-1])).rstrip(), "note"),)
            self._laid_out[row, label] = self._labelled(self._label(label, "label"), body, row)
        return self._laid_out[row, label]

    def _room(self, text: str) -> int:
        return max(self._text_width - cell_len(text) - 3, 1)

    def _current(self, row: Row, label: str, line: Line) -> tuple[list[Drawn], Offset]:
        width = self._text_width
        starts, texts = line_starts(row.text, width - 1), _parts(row.text, width - 1)
        y = sum(start <= line.cursor for start in starts) - 1
        column = line.cursor - starts[y]
        body: list[Drawn] = []
        for place, text in enumerate(texts):
            shown = fitted(row.shown, self._room(text)).rstrip() if place == len(texts) - 1 else ""
            room = width - (cell_len(shown) + 1 if shown else 0)
            pieces: Drawn = ((fitted(text, room), "input"),)
            if place == y:
                pieces = with_cursor(text, column, room)
                if line.selected:
                    pieces = ((pieces[0][0], "selected"), *pieces[1:])
            body.append((*pieces, (f" {shown}" if shown else "", "note")))
        cursor = Offset(self._label_width + cell_len(texts[y][:column]), y)
        return self._labelled(self._label(label, "current", "▸"), body, row), cursor

    def _labelled(self, label: tuple[str, str], body: list[Drawn], row: Row) -> list[Drawn]:
        margin = (" " * self._label_width, "text")
        lines = [*body, *self._remarks(row)]
        return [(label if place == 0 else margin, *line) for place, line in enumerate(lines)]

    def _remarks(self, row: Row) -> Iterator[Drawn]:
        # The record's check repeats in other words what the field said, unless it finds something worse.
        worst = max((_GRAVITY[remark.severity] for remark in row.remarks), default=-1)
        found = [_remark(finding) for finding in row.findings if _GRAVITY[finding.severity] > worst]
        for severity, text in dict.fromkeys((*row.remarks, *found)):
            for place, part in enumerate(wrapped(text, self._text_width - 2)):
                yield ((f"{' ' if place else SIGNS[severity]} {part}", severity),)


def _parts(text: str, width: int) -> list[str]:
    return [text[start:end] for start, end in pairwise((*line_starts(text, width), len(text)))]


def _remark(finding: Finding) -> Remark:
    mend = "" if finding.fix is None else " " + _("F5 mends it.")
    return Remark(finding.severity, f"{finding.message}{mend}")
