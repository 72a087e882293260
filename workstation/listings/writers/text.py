"""The plain-text writer: pages for a line printer, a pager or the preview."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from workstation.listings.layout.paging import pages
from workstation.listings.layout.stock import ROLL_MARGIN, sheets
from workstation.listings.layout.typesetting import Mark, Row, Setter
from workstation.listings.model import Block, Listing, Piece, Stock
from workstation.record.text import printable
from workstation.record.wrapping import cells, clip

WIDTH = 78
LINES = {"a4": 64, "letter": 60}
"""What fits at six lines to the inch, with margins."""

_MILLIMETRES_A_CELL = 2.05
_MILLIMETRES_A_RECEIPT_CELL = 1.5
_LONGEST_RECEIPT = 10_000
_MOST_BLANK_LINES = 2
_EIGHTHS = " ▏▎▍▌▋▊▉"

StyledLine = list[tuple[str, str]]


class _Cells:
    em = 2.0
    width = staticmethod(cells)

    def leading(self, style: str) -> float:
        return 1

    def space(self, lines: float) -> float:
        return int(lines + 0.5)


def styled_pages(listing: Listing, paper: str = "a4", width: int = WIDTH) -> Iterator[list[StyledLine]]:
    """Each page's lines, as runs of text with the style that a screen may show them in."""
    if listing.stock:
        for sheet in sheets(listing, listing.stock):
            yield _sheet_lines(sheet, listing.stock, width)
        return
    area = width, LINES[paper]
    if listing.roll:
        area = (
            min(width, int((listing.roll - 2 * ROLL_MARGIN) / _MILLIMETRES_A_RECEIPT_CELL)),
            _LONGEST_RECEIPT,
        )
    for page in pages(listing, _Cells(), area, most_columns=1):
        lines: list[StyledLine] = []
        reached = 0
        for _x, y, row in page.rows:
            if row.marks:
                # The foot of a short page comes up to its text, so that a terminal does not scroll it away.
                lines += [*[[]] * min(int(y) - reached, _MOST_BLANK_LINES), _line(row)]
                reached = int(y) + 1
        yield lines


def unpaged(blocks: Iterable[Block], width: int) -> list[StyledLine]:
    """A few blocks as lines, for a screen."""
    setter = Setter(_Cells(), width)
    lines: list[StyledLine] = []
    for chunk in (chunk for block in blocks for chunk in setter.chunks(block)):
        lines += [_line(row) for row in [Row(1)] * int(chunk.above if lines else 0) + [*chunk.rows]]
    return lines


def text_pages(listing: Listing, paper: str = "a4", width: int = WIDTH) -> Iterator[str]:
    """Every page after the first begins with a form feed."""
    for place, lines in enumerate(styled_pages(listing, paper, width)):
        text = "".join("".join(run for run, _style in line).rstrip() + "\n" for line in lines)
        yield ("\f" if place else "") + text.replace("\u00a0", " ")


def _line(row: Row) -> StyledLine:
    line: StyledLine = []
    used = 0
    for mark in row.marks:
        if isinstance(mark, Mark):
            runs = mark.runs
        elif mark.bar:
            whole, eighths = divmod(round(mark.length * 8), 8)
            runs = [("█" * whole + _EIGHTHS[eighths], "bar")]
        else:
            runs = [("─" * int(mark.length), "rule")]
        line += [(" " * (int(mark.x) - used), "plain"), *runs]
        used = max(used, int(mark.x)) + sum(cells(text) for text, _style in runs)
    return line


def _sheet_lines(sheet: Sequence[Piece], stock: Stock, width: int) -> list[StyledLine]:
    """Pieces in frames, as many across as the sheet has if they fit."""
    texts = [_piece_lines(piece) for piece in sheet]
    longest = max(cells(line) for lines in texts for line in [*lines, ""])
    inside = max(longest, min(int(stock.size[0] / _MILLIMETRES_A_CELL), width // stock.columns - 4))
    across = max(1, min(stock.columns, width // (inside + 4)))
    drawn = []
    for start in range(0, len(texts), across):
        group = texts[start : start + across]
        drawn.append(f"┌{'─' * (inside + 2)}┐" * len(group))
        for beside in zip_longest(*group, fillvalue=""):
            drawn.append("".join(f"│ {cell}{' ' * (inside - cells(cell))} │" for cell in beside))
        drawn.append(f"└{'─' * (inside + 2)}┘" * len(group))
    return [[(line, "plain")] for line in drawn]


def _piece_lines(piece: Piece) -> list[str]:
    lines = [clip(printable(line.text), "", _Cells().width, WIDTH) for line in piece.lines]
    return [*lines, f"║│║ {printable(piece.barcode)} ║│║"] if piece.barcode else lines or [""]
