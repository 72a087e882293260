"""The PDF writer."""

from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from workstation.listings.layout.fonts import Typefaces
from workstation.listings.layout.paging import Page, pages
from workstation.listings.layout.pieces import MM, Lettering, SheetSetter
from workstation.listings.layout.stock import PAPERS, ROLL_MARGIN, sheets
from workstation.listings.layout.typesetting import Mark
from workstation.listings.model import Listing, Stock
from workstation.listings.writers.pdf_file import PdfFile
from workstation.record.text import printable
from workstation.record.wrapping import Run

_SIDE, _TOP, _FOOT = 19 * MM, 15 * MM, 13 * MM
_LONGEST_RECEIPT = 1000 * MM
_BODY = 9.5
_SIZES = {"title": 22.0, "letter": 14.0, "heading": 10.5, "small": 8.2, "code": 8.5}
_LEADINGS = {"title": 29.0, "letter": 17.0, "heading": 14.5, "small": 10.0, "rule": 4.0, "cell": 13.0}
_BODY_LEADING = 11.4


class _Points:
    em = _BODY

    def __init__(self, typefaces: Typefaces) -> None:
        self._width = typefaces.width

    def width(self, text: str, style: str) -> float:
        return self._width(text, style) * _SIZES.get(style, _BODY)

    def leading(self, style: str) -> float:
        return _LEADINGS.get(style, _BODY_LEADING)

    def space(self, lines: float) -> float:
        return lines * _BODY_LEADING


def write_pdf(listing: Listing, stream: BinaryIO, paper: str, fonts: Sequence[str] = ()) -> list[str]:
    """Returns warnings about what could not be drawn."""
    width, height = listing.stock.page if listing.stock else PAPERS[paper]
    typefaces = Typefaces(fonts)
    if listing.roll:
        document, warnings = _receipt(listing, stream, typefaces), typefaces.warnings()
    else:
        document = _Document(stream, (width * MM, height * MM), typefaces)
        warnings = (
            document.add_sheets(listing, listing.stock) if listing.stock else document.add_pages(listing)
        )
    document.file.finish(*map(printable, (listing.title, listing.library, listing.selection)))
    return warnings


def _receipt(listing: Listing, stream: BinaryIO, typefaces: Typefaces) -> _Document:
    """Set first, to know where the paper is cut."""
    width, margin = listing.roll * MM, ROLL_MARGIN * MM
    ready = list(pages(listing, _Points(typefaces), (width - 2 * margin, _LONGEST_RECEIPT), most_columns=1))
    length = max((y + row.height for page in ready for _x, y, row in page.rows), default=0)
    # A page wider than it is long would be printed sideways.
    document = _Document(
        stream, (width, max(length + margin + _FOOT, width + 1)), typefaces, (margin, margin)
    )
    for page in ready:
        document.file.add_page("\n".join(document.drawn(page)))
    return document


class _Document:
    def __init__(
        self,
        stream: BinaryIO,
        size: tuple[float, float],
        typefaces: Typefaces,
        corner: tuple[float, float] = (_SIDE, _TOP),
    ) -> None:
        self._left, self._top = corner
        self.file = PdfFile(stream, size)
        self._width, self._height = size
        self._typefaces = typefaces

    def add_pages(self, listing: Listing) -> list[str]:
        area = (self._width - 2 * _SIDE, self._height - _TOP - _FOOT)
        for page in pages(listing, _Points(self._typefaces), area, most_columns=3):
            self.file.add_page("\n".join(self.drawn(page)))
            for text, y, section in page.bookmarks:
                self.file.add_bookmark(printable(text), self._height - _TOP - y + 6, section=section)
        return self._typefaces.warnings()

    def add_sheets(self, listing: Listing, stock: Stock) -> list[str]:
        setter = SheetSetter(stock, self._typefaces)
        for sheet in sheets(listing, stock):
            drawn = ["0.25 w 0.6 G"]
            for mark in setter.marks(sheet):
                if isinstance(mark, Lettering):
                    drawn.append(self._text(mark.x, mark.baseline, [(mark.text, mark.style)], mark.size))
                else:
                    drawn.append(f"{self._rectangle(*mark[:4])} {'f' if mark.filled else 'S'}")
            self.file.add_page("\n".join(drawn))
        return self._typefaces.warnings() + setter.warnings()

    def drawn(self, page: Page) -> Iterator[str]:
        for x, y, (height, marks) in page.rows:
            left, top = self._left + x, self._top + y
            for mark in marks:
                if isinstance(mark, Mark):
                    yield self._text(left + mark.x, top + height * 0.77, mark.runs)
                elif mark.bar and mark.length:
                    bar = self._rectangle(left + mark.x, top + height * 0.25, mark.length, height * 0.58)
                    yield f"0.33 0.45 0.6 rg {bar} f 0 g"
                elif not mark.bar:
                    yield f"{self._rectangle(left + mark.x, top + height * 0.35, mark.length, 0.45)} f"

    def _rectangle(self, x: float, top: float, width: float, height: float) -> str:
        return f"{x:.3f} {self._height - top - height:.3f} {width:.3f} {height:.3f} re"

    def _text(self, x: float, baseline: float, runs: Iterable[Run], size: float = 0) -> str:
        shown = [
            f"{self.file.font_name(face)} {size or _SIZES.get(style, _BODY):.2f} Tf<{part.translate(face)}>Tj"
            for text, style in runs
            for face, part in self._typefaces.drawn(text, style)
            if part
        ]
        return f"BT {x:.2f} {self._height - baseline:.2f} Td{''.join(shown)} ET" if shown else ""
