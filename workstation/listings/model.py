"""One description of a listing, which the text, HTML and PDF writers all read.

Every string is plain text. Blocks are read once, as they come, so a generator keeps memory bounded.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

from workstation.record.text import printable

Style = Literal["plain", "bold", "italic", "code", "sans", "small"]
Align = Literal["left", "right", "centre"]


class Span(NamedTuple):
    text: str
    style: Style = "plain"


Words = str | Span | Sequence[str | Span]
"""A text, or pieces of one that follow each other with nothing put between them."""


def spans(words: Words) -> Iterator[Span]:
    """The pieces of a text, on one line and without control characters."""
    for piece in [words] if isinstance(words, str | Span) else words:
        text, style = Span(piece) if isinstance(piece, str) else piece
        if text:
            yield Span(printable(text), style)


def text_of(words: Words) -> str:
    return "".join(span.text for span in spans(words))


@dataclass(frozen=True, slots=True)
class Section:
    """A new part, on a new page, with its own title, running head and bookmark."""

    title: str
    columns: int = 1


@dataclass(frozen=True, slots=True)
class Letter:
    """The large initial, or year, that opens a run of an index. It is a bookmark."""

    text: str


@dataclass(frozen=True, slots=True)
class Heading:
    """Stays with what follows it, and is repeated when that runs over.

    Level 1 is a bookmark. Level 2 is a heading of an index, and gives the guide words.
    """

    text: str
    level: Literal[1, 2] = 1


@dataclass(frozen=True, slots=True)
class Entry:
    """A paragraph with a hanging indent."""

    text: Words
    label: str = ""
    """A number or a code, in a margin of `label_width` characters."""
    label_width: int = 0
    indent: int = 0
    aside: str = ""
    """Set flush right at the end: a call number."""
    note: str = ""
    """Set smaller below: an abstract."""
    guide: str = ""
    """What the running head says of this entry."""
    close: bool = False
    """No space above it."""


@dataclass(frozen=True, slots=True)
class Paragraph:
    """Running text, with space above it. In a plain string, a line break starts a new line."""

    text: Words
    align: Align = "left"


@dataclass(frozen=True, slots=True)
class Preformatted:
    """Lines in a fixed-width font, with their spaces kept."""

    text: str


@dataclass(frozen=True, slots=True)
class Context:
    """A line of a keyword-in-context index."""

    before: str
    keyword: str
    after: str
    reference: str


@dataclass(frozen=True, slots=True)
class Column:
    title: str
    align: Align = "left"


Rows = tuple[list[Column], list[list[str]]]
"""A small table of plain cells, for a screen or a command to show."""


@dataclass(frozen=True, slots=True)
class Bar:
    """A cell drawn as a bar, from 0 to 1 of its column."""

    share: float


@dataclass(frozen=True, slots=True)
class Total:
    """A row of totals or subtotals: bold, under a rule."""

    cells: Sequence[str]


Cells = Sequence[str | Bar]


@dataclass(frozen=True, slots=True)
class Table:
    """Columns take their width from the first rows; long cells wrap; the titles repeat on each page."""

    columns: Sequence[Column]
    rows: Iterable[Cells | Total]


@dataclass(frozen=True, slots=True)
class PageBreak:
    pass


@dataclass(frozen=True, slots=True)
class Step:
    """Not printed: how far the work has come. It moves the progress bar and lets the run be cancelled."""

    done: int
    total: int


@dataclass(frozen=True, slots=True)
class Notice:
    """Not printed: something to tell whoever asked for the listing."""

    text: str


@dataclass(frozen=True, slots=True)
class Piece:
    """A card or a label. The type is made smaller if the lines would not fit."""

    lines: Sequence[Span] = ()
    barcode: str = ""
    """Drawn in Code 128 under the lines, with its text."""


@dataclass(frozen=True, slots=True)
class Stock:
    """A sheet of cards or labels, in millimetres. The grid is centred on the page."""

    page: tuple[float, float]
    columns: int
    rows: int
    size: tuple[float, float]
    gap: tuple[float, float] = (0, 0)
    cut: bool = False
    """Whether it needs lines to cut along."""


Block = (
    Section | Letter | Heading | Entry | Paragraph | Preformatted | Context | Table | PageBreak | Piece
    | Step | Notice
)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Listing:
    title: str
    blocks: Iterable[Block]
    selection: str = ""
    """What it covers, said under the title."""
    library: str = ""
    columns: int = 1
    """Columns on a PDF page."""
    heads: bool = True
    """False for letters, which have no title block, running head or page number."""
    stock: Stock | None = None
    """With a stock, the blocks are pieces."""
    roll: int = 0
    """The width in millimetres of a receipt printer's paper, on which it is as long as it needs."""
    printer: str = ""
    """If it is not the library's usual one."""
