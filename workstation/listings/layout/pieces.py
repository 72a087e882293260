"""Where the lines and bars of a sheet of cards or labels go, in points, for PDF and HTML alike."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from workstation.language import _
from workstation.listings.layout.fonts import Typefaces
from workstation.listings.layout.stock import origin, padding
from workstation.listings.model import Piece, Span, Stock, spans
from workstation.record.text import printable
from workstation.record.wrapping import clip

MM = 72 / 25.4

_LEADING = 1.2
_LARGEST = {"code": 9.0, "sans": 12.0}
_TEXT_SIZE = 9.0
_BESIDE_BARS = 7.5
_ON_A_CARD = 11.0
_QUIET_MODULES = 10
_WIDEST_MODULE = 0.4 * MM
_NARROWEST_MODULE = 0.17 * MM
_TALLEST_BARS = 13 * MM
_MOST_NAMED = 8


class Lettering(NamedTuple):
    x: float
    baseline: float
    """From the top of the page."""
    text: str
    style: str
    size: float


class Box(NamedTuple):
    x: float
    top: float
    width: float
    height: float
    filled: bool = True


def code128(text: str) -> list[int]:
    """The widths, in modules, of bar, space, bar… for a text in ASCII."""
    from reportlab.graphics.barcode.code128 import Code128Auto

    symbol = Code128Auto(text)
    symbol.validate()
    symbol.encode()
    return [ord(element) - ord("a") + 1 for element in symbol.decompose().lower()]


class SheetSetter:
    def __init__(self, stock: Stock, typefaces: Typefaces) -> None:
        self._stock, self._width = stock, typefaces.width
        self._beside_bars = _ON_A_CARD if stock.cut else _BESIDE_BARS
        self._unbarred: list[str] = []
        self._unbarred_count = 0

    def marks(self, sheet: Sequence[Piece]) -> Iterator[Lettering | Box]:
        (width, height), (side, top) = self._stock.size, padding(self._stock)
        for place, piece in enumerate(sheet):
            x, y = origin(self._stock, place)
            if self._stock.cut:
                yield Box(x * MM, y * MM, width * MM, height * MM, filled=False)
            area = Box((x + side) * MM, (y + top) * MM, (width - 2 * side) * MM, (height - 2 * top) * MM)
            lines = [next(spans(line), line) for line in piece.lines]
            yield from (
                self._barcode(lines, piece.barcode, area) if piece.barcode else self._lines(lines, area)
            )

    def warnings(self) -> list[str]:
        if not self._unbarred:
            return []
        message = _(
            "Labels left without bars, as the code is not ASCII or is too long for them: {count} ({codes})."
        )
        return [message.format(count=self._unbarred_count, codes=", ".join(self._unbarred))]

    def _lines(self, lines: Sequence[Span], area: Box) -> Iterator[Lettering]:
        """A call number or a card's line is never cut: it is set smaller. Other lines are cut."""
        sizes = [_LARGEST.get(style, _TEXT_SIZE) for _text, style in lines]
        scale = min(1.0, area.height / (sum(sizes) * _LEADING or 1))
        y = area.top
        for (text, style), largest in zip(lines, sizes, strict=True):
            size = largest * scale
            y += size * _LEADING
            baseline = y - size * 0.3
            if style in _LARGEST:
                size = min(size, area.width / (self._width(text, style) or 1))
            else:
                text = clip(text, style, self._width, area.width / size)
            yield Lettering(area.x, baseline, text, style, size)

    def _barcode(self, lines: Sequence[Span], code: str, area: Box) -> Iterator[Lettering | Box]:
        step = self._beside_bars * _LEADING
        lines = lines[: max(0, int((area.height * 0.6) // step) - 1)]
        bars = min(area.height - step * (len(lines) + 1) - 2, _TALLEST_BARS)
        y = area.top + (area.height - bars - step * (len(lines) + 1) - 2) / 2
        for text, style in lines:
            y += step
            yield self._centred(
                clip(text, style, self._width, area.width / self._beside_bars),
                style,
                area,
                y - (5 if self._stock.cut else 2),
            )
        yield from self._bars(code, area._replace(top=y + 1, height=bars))
        yield self._centred(printable(code), "code", area, y + bars + step)

    def _centred(self, text: str, style: str, area: Box, baseline: float) -> Lettering:
        size = min(self._beside_bars, area.width / (self._width(text, style) or 1))
        return Lettering(
            area.x + (area.width - size * self._width(text, style)) / 2, baseline, text, style, size
        )

    def _bars(self, code: str, area: Box) -> Iterator[Box]:
        widths = code128(code) if code.isascii() and code.isprintable() else []
        # The quiet zone may lie in the label's own margin.
        whole = self._stock.size[0] * MM / (sum(widths) + 2 * _QUIET_MODULES)
        module = min(_WIDEST_MODULE, whole, area.width / (sum(widths) or 1))
        if not widths or module < _NARROWEST_MODULE:
            self._unbarred_count += 1
            self._unbarred = [*self._unbarred, printable(code)][:_MOST_NAMED]
            return
        x = area.x + (area.width - module * sum(widths)) / 2
        for place, modules in enumerate(widths):
            if place % 2 == 0:
                yield area._replace(x=x, width=modules * module)
            x += modules * module
