"""Sheets of labels and cards: their measurements, and pieces laid out on them."""

import re
import tomllib
from collections.abc import Iterator
from functools import cache

from workstation.errors import AsientoError
from workstation.language import _
from workstation.listings.model import Listing, Piece, Stock
from workstation.parallel import chunks
from workstation.resources import data_path

PAPERS = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}
CARD = (125.0, 75.0)
ROLL_MARGIN = 5
"""At each side of a receipt: a printer of 58 mm reaches 48."""

_MEASURE = r"(\d+(?:\.\d+)?)"
_GRID = re.compile(rf"([1-9]\d?)x([1-9]\d?):{_MEASURE}x{_MEASURE}(?:\+{_MEASURE}x{_MEASURE})?")
_SMALLEST_LABEL = 10


@cache
def label_sheets() -> dict[str, Stock]:
    table = tomllib.loads(data_path("labels.toml").read_text(encoding="utf-8"))
    return {name: label_stock(sheet["grid"], sheet["paper"], known=False) for name, sheet in table.items()}


def label_stock(name: str, paper: str, *, known: bool = True) -> Stock:
    """A sheet by its name, or by its grid on this paper: `3x7:63.5x38.1+2.5x0`."""
    name = name.strip().lower()
    if known and name in label_sheets():
        return label_sheets()[name]
    grid = _GRID.fullmatch(name.replace(" ", "").replace(",", ".").replace("×", "x"))
    if grid is None:
        raise AsientoError(
            _("There is no label sheet {name}. Choose {known}, or give a grid such as 3x8:70x37.").format(
                name=name, known=", ".join(label_sheets())
            )
        )
    columns, rows, width, height, gap_x, gap_y = map(float, grid.groups("0"))
    stock = Stock(PAPERS[paper], int(columns), int(rows), (width, height), (gap_x, gap_y))
    if min(origin(stock, 0)) < -0.1 or min(width, height) < _SMALLEST_LABEL:
        raise AsientoError(
            _("The labels {name} do not fit the paper, or are under 10 mm on a side.").format(name=name)
        )
    return stock


def card_stock(paper: str, *, single: bool = False) -> Stock:
    """Four cards on a sheet turned sideways, or one to a page for a printer that feeds cards."""
    short, long = PAPERS[paper]
    return Stock(CARD, 1, 1, CARD) if single else Stock((long, short), 2, 2, CARD, cut=True)


def origin(stock: Stock, place: int) -> tuple[float, float]:
    """From the top left corner of the page to that of a piece. Places run across, then down."""
    row, column = divmod(place, stock.columns)
    pitch_x, pitch_y = stock.size[0] + stock.gap[0], stock.size[1] + stock.gap[1]
    left = (stock.page[0] - stock.columns * pitch_x + stock.gap[0]) / 2
    top = (stock.page[1] - stock.rows * pitch_y + stock.gap[1]) / 2
    return left + column * pitch_x, top + row * pitch_y


def padding(stock: Stock) -> tuple[float, float]:
    """The margin inside a piece, which forgives a sheet that is fed a little askew."""
    return min(stock.size[0] * 0.06, 5), min(stock.size[1] * 0.08, 4)


def sheets(listing: Listing, stock: Stock) -> Iterator[list[Piece]]:
    """At least one sheet, since a document cannot have no page."""
    filled = chunks(
        (block for block in listing.blocks if isinstance(block, Piece)), stock.columns * stock.rows
    )
    yield next(filled, [Piece()])
    yield from filled
